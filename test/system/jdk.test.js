import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { jdk, skipUnless } from '../support/jdks.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const A = { 'src/A.java': 'class A {}' };
const needsScripts = (context) => skipUnless(context, process.platform !== 'win32', 'it needs a shell script');
const script = (p, file, line) => fs.chmodSync(p.write({ [file]: `#!/bin/sh\n${line}\n` }).at(file), 0o755);

test.each([
  ['gone', /JAVA_HOME is ".*gone", which is not a folder.\nInstall a JDK/],
  ['jre', /is a Java runtime \(JRE\), not a JDK/],
  ['src', /is not a JDK: it has no bin\/javac/],
  [path.join(jdk.home, 'bin'), `Set it to "${jdk.home}"`],
])('a JAVA_HOME of %s is an error, whatever PATH and failonerror say', async (home, message) => {
  const p = project({ ...A, 'jre/bin/java': '', 'jre/bin/java.exe': '' });
  vi.stubEnv('JAVA_HOME', path.resolve(p.dir, home));
  await expect(p.compile({ failonerror: false })).rejects.toThrow(message);
});

test('javaHome beats JAVA_HOME, and is named when wrong', async () => {
  vi.stubEnv('JAVA_HOME', 'nowhere');
  expect((await project(A).compile({ javaHome: jdk.home })).updated).toBe(true);
  await expect(project(A).compile({ javaHome: 'gone' })).rejects.toThrow('The option "javaHome" is');
});

test('JAVA_HOME may have quotes and a trailing slash', async () => {
  vi.stubEnv('JAVA_HOME', `"${jdk.home}${path.sep}"`);
  expect((await project(A).compile()).updated).toBe(true);
});

test('no JDK at all', async () => {
  const p = project({ ...A, 'bin/java': '' });
  vi.stubEnv('JAVA_HOME', '').stubEnv('PATH', p.at('bin'));
  await expect(p.compile()).rejects.toThrow(/No JDK was found.*\(JRE\) cannot compile.\nInstall a JDK/);
});

test("a version manager's script on PATH leads to its JDK", async (context) => {
  needsScripts(context);
  const p = project(A);
  script(p, 'bin/javac', `exec "${jdk.javac}" "$@"`);
  vi.stubEnv('JAVA_HOME', '').stubEnv('PATH', p.at('bin'));
  expect((await p.compile()).updated).toBe(true);
});

test.each([{}, { fork: true }])('a JVM that cannot start (%j)', async (mode) => {
  const failure = project(A).compile({ ...mode, failonerror: false, compilerarg: ['-J-XX:+NoSuchFlag'] });
  await expect(failure).rejects.toThrow(/could not start:\n.*NoSuchFlag[^]*Check "memoryInitialSize"/);
});

test('a JDK that says it is 8 is forked, with the flags of its day', async (context) => {
  needsScripts(context);
  const p = project({ ...A, 'old/release': 'JAVA_VERSION="1.8.0_402"' });
  script(p, 'old/bin/javac', `exec "${jdk.javac}" "$@"`);
  const { log } = await logged(() => p.compile({ javaHome: 'old', release: 8 }));
  expect(log.warn).toEqual(['The javac of JDK 1.8 ignores the option "release".']);
  expect(p.list()).toEqual(['A.class']);
  expect((await p.compile({ javaHome: 'old', release: 8 })).compiled).toEqual([]);
});
