// The scenarios show which sources a jar concerns. These tests are about the log, the cost, and processors.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { runGulp, withGulp } from '../support/gulp.js';
import { jdk, skipUnless } from '../support/jdks.js';
import { buildLibrary, processor } from '../support/library.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const SOURCES = { 'src/A.java': 'class A { int k = L.K; }', 'src/B.java': 'class B {}' };
const library = (p, name, value, more = {}) =>
  buildLibrary(p.write({ [`lib/${name}/L.java`]: `class L { static final int K = ${value}; }`, ...more }), name);
const FROM_CLASSPATH = jdk.version >= 23 ? ['-proc:full'] : [];

test('the log names the jar, and the state of the old classpath goes', async () => {
  const p = project(SOURCES);
  for (const version of [1, 2]) library(p, `l-${version}`, version);
  await p.compile({ classpath: 'dist/l-1.jar' });
  const { log } = await logged(() => p.compile({ classpath: 'dist/l-2.jar', listfiles: true }));
  const cause = `${p.at('dist/l-2.jar')}, without ${p.at('dist/l-1.jar')}`;
  expect(log.info.slice(0, 2)).toEqual([
    `Compared the classes in use, as the classpath changed: ${cause}`,
    `${p.at('src/A.java')} (uses L, which changed: ${cause})`,
  ]);
  expect(p.list('.gulp-ant-javac').filter((name) => /state-\w+$/.test(name))).toHaveLength(1);
  expect((await logged(() => p.compile({ classpath: 'dist/l-2.jar' }))).log.info).toEqual([
    expect.stringMatching(/^Compiled 0 /),
  ]);
});

test('a task that shares its state does not take it along to another classpath', async () => {
  const p = project({ 'a/A.java': SOURCES['src/A.java'], 'b/B.java': 'class B { int k = L.K; }' });
  for (const version of [1, 2]) library(p, `l-${version}`, version);
  for (const srcdir of ['a', 'b']) await p.compile({ srcdir, classpath: 'dist/l-1.jar' });
  const before = p.tree();
  await p.compile({ srcdir: 'a', classpath: 'dist/l-2.jar' });
  expect(p.tree()['B.class']).toBe(before['B.class']);
  expect(p.tree()['A.class']).not.toBe(before['A.class']);
});

test('a build with nothing to do makes one stat of each jar, source and class, and lists each folder once', async () => {
  const jars = Object.fromEntries([1, 2, 3].map((n) => [`dist/${n}.jar`, zipSync({ [`${n}.txt`]: Buffer.from('x') })]));
  const p = project({ ...jars, 'src/p/A.java': 'package p; class A {}', 'src/p/B.java': 'package p; class B {}' });
  const options = { srcdir: 'src', destdir: 'out', classpath: Object.keys(jars) };
  withGulp(p, `exports.default = () => javac.compile(${JSON.stringify(options)});`).write({
    'spy.cjs': `const fs = require('fs'), calls = [];
      for (const name of ['statSync', 'lstatSync', 'existsSync', 'openSync', 'readFileSync', 'readdirSync']) {
        const real = fs[name];
        fs[name] = (...args) => (calls.push(name + ' ' + args[0]), real(...args));
      }
      process.on('exit', () => fs.writeFileSync('calls', calls.join('\\n')));`,
  });
  await p.compile(options);
  await sleep(100);
  await p.compile(options);
  await runGulp(p, [], { env: { NODE_OPTIONS: '--require ./spy.cjs' } });
  const calls = String(p.read('calls')).split('\n');
  const callsOn = (file) => calls.filter((call) => call.endsWith(` ${p.at(file)}`)).map((call) => call.split(' ')[0]);
  for (const file of [...Object.keys(jars), 'src/p/A.java']) expect(callsOn(file), file).toEqual(['statSync']);
  for (const folder of ['src/p', 'out/p']) expect(callsOn(folder), folder).toEqual(['readdirSync']);
  expect(callsOn('out/p/B.class')).toEqual(['statSync']);
});

test("a jar with a processor's code counts whole, and one that it only reads runs it", async () => {
  const p = project(SOURCES);
  const helper = (value) => ({
    'lib/helper/Helper.java': `public class Helper { public String toString() { return "${value}"; } }`,
  });
  processor(
    p,
    `try { resource("code", Class.forName("Helper").getConstructor().newInstance()); } catch (ReflectiveOperationException e) { throw new IOException(e); }
    resource("text", filer.getResource(StandardLocation.CLASS_PATH, "", "text.txt").getCharContent(true));
    resource("members", processingEnv.getElementUtils().getTypeElement("r.Read.Inner").getEnclosedElements());`,
    { isDeclared: true },
  );
  const read = (member) => ({
    'lib/read/r/Read.java': `package r; public class Read { public static class Inner { ${member} } }`,
  });
  buildLibrary(p.write(helper('one')), 'helper');
  buildLibrary(p.write(read('')), 'read');
  library(p, 'l', 1, { 'lib/l/text.txt': 'one' });
  const options = {
    classpath: ['tool', 'helper', 'read', 'l'].map((name) => `dist/${name}.jar`),
    compilerarg: FROM_CLASSPATH,
  };
  const build = async () => (await logged(() => p.compile({ ...options, verify: true }))).compiled.length;
  await build();

  buildLibrary(p.write(helper('two')), 'helper');
  expect([await build(), String(p.read('out/code'))]).toEqual([2, 'two']);
  library(p, 'l', 1, { 'lib/l/text.txt': 'two' });
  expect([await build(), String(p.read('out/text'))]).toEqual([0, 'two']);
  buildLibrary(p.write(read('public int added;')), 'read');
  expect([await build(), String(p.read('out/members'))]).toEqual([0, expect.stringContaining('added')]);
  library(p, 'l', 2);
  expect(await build()).toBe(1);
  options.classpath.reverse();
  expect(await build()).toBe(2);
});

test('with a classpath in a raw argument, or a source in a jar and no source path, jars count whole', async () => {
  const p = project(SOURCES);
  const sourceJar = (value) => zipSync({ 'L.java': Buffer.from(`class L { static final int K = ${value}; }`) });
  for (const value of [1, 2]) {
    library(p, 'l', value);
    library(p, 'decoy', 9);
    fs.writeFileSync(p.at('dist/sources.jar'), sourceJar(value));
    for (const options of [
      { destdir: 'a', classpath: 'dist/decoy.jar', compilerarg: ['-cp', 'dist/l.jar'] },
      { destdir: 'b', classpath: 'dist/sources.jar', sourcepath: '' },
    ])
      expect((await logged(() => p.compile({ ...options, verify: true }))).compiled).toHaveLength(2);
  }
});

test('a file that is no jar fails the build, though no source needs it', async () => {
  const p = project({ 'src/B.java': 'class B {}', 'dist/': '' });
  await p.compile({ classpath: 'dist/*' });
  p.write({ 'dist/broken.jar': 'not a zip file at all, by any means' });
  await expect(p.compile({ classpath: 'dist/*' })).rejects.toThrow('A jar cannot be read');
});

const jarOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)])));
const manifestJar = (text) => jarOf({ 'META-INF/MANIFEST.MF': text });

/** Changes the constant in dist/new.jar, which javac reads rather than dist/old.jar, and compares with plain javac. */
async function followsNewJar(p, first) {
  const classpath = [...first, 'dist/new.jar'].map((entry) => p.at(entry));
  library(p, 'old', 1);
  for (const value of [2, 3]) {
    library(p, 'new', value);
    await p.compile({ classpath });
    expect(p.tree()).toEqual(p.clean(['-g:none', '-cp', classpath.join(path.delimiter)]));
  }
}

test.each([
  ['on a line with no end', manifestJar('Manifest-Version: 1.0\nClass-Path: old.jar')],
  ['in a manifest whose name starts with a slash', jarOf({ '/META-INF/MANIFEST.MF': 'Class-Path: old.jar\n' })],
])('a Class-Path %s hides no later jar', (_name, bytes) =>
  followsNewJar(project({ ...SOURCES, 'dist/first.jar': bytes }), ['dist/first.jar']),
);

test('nor does that of a jar which was met before through a link', (context) => {
  skipUnless(context, process.platform !== 'win32', 'it needs a symbolic link');
  const p = project({ ...SOURCES, 'dist/first.jar': manifestJar('Class-Path: old.jar\n') });
  fs.symlinkSync(p.at('dist/first.jar'), p.at('link.jar'));
  return followsNewJar(p, ['link.jar', 'dist/first.jar']);
});

test.each([
  ['a malformed manifest', manifestJar('Class-Path:old.jar\n')],
  ['a Class-Path that is no URL', manifestJar('Class-Path: lib\\old.jar\n')],
])('a jar with %s fails the build, though no source needs it', async (_name, bytes) => {
  const p = project({ 'src/B.java': 'class B {}', 'a.jar': manifestJar('') });
  await p.compile({ classpath: 'a.jar' });
  expect(p.write({ 'a.jar': bytes }).clean(['-cp', p.at('a.jar')])).toBeUndefined();
  await expect(p.compile({ classpath: 'a.jar' })).rejects.toThrow();
});

test.each([
  ['k/List.class', 'import k.*;'],
  ['k/Kit$List.class', 'import k.Kit.*;'],
  ['k/Kit$List.class', 'import static k.Kit.*;'],
])('damage to %s, which javac rejects after `%s`, counts as in a clean build', async (damaged, imports) => {
  const p = project({
    'src/A.java': `${imports} import java.util.*; class A { List<String> list; }`,
    'lib/kit/k/Kit.java': 'package k; public class Kit { static class List {} } class List {}',
  });
  buildLibrary(p, 'kit');
  const files = Object.fromEntries(p.list('dist/kit').map((name) => [name, p.read(`dist/kit/${name}`)]));
  await p.compile({ classpath: 'dist/kit.jar' });
  p.write({ 'dist/kit.jar': jarOf({ ...files, [damaged]: 'damaged' }) });
  const built = await p.compile({ classpath: 'dist/kit.jar' }).then(
    () => p.tree(),
    () => undefined,
  );
  expect(built).toEqual(p.clean(['-g:none', '-cp', p.at('dist/kit.jar')]));
});

test('two jars with the same source change places', async () => {
  const sourceJar = (value) => jarOf({ 'L.java': `class L { static final int K = ${value}; }` });
  const p = project({ ...SOURCES, '1.jar': sourceJar(1), '2.jar': sourceJar(2) });
  const jars = [p.at('1.jar'), p.at('2.jar')];
  for (const classpath of [jars, jars.toReversed()]) {
    await p.compile({ classpath, sourcepath: '' });
    expect(p.tree()).toEqual(p.clean(['-g:none', '-cp', classpath.join(path.delimiter)]));
  }
});

test('what the resident JVM remembers of a jar holds only for that very file and release', async () => {
  const p = project({ 'src/A.java': 'import p.*; import q.*; class A { int k = L.K; }' });
  const classOf = async (pkg, value) => {
    const other = project({ 'src/L.java': `package ${pkg}; public class L { public static final int K = ${value}; }` });
    await other.compile({ release: 11 });
    return other.read(`out/${pkg}/L.class`);
  };
  const [inP, inQ, versioned] = [await classOf('p', 1), await classOf('q', 2), await classOf('q', 3)];
  const manifest = { 'META-INF/MANIFEST.MF': Buffer.from('Multi-Release: true\n') };
  // Both versions have the same size, date and folders. Only the folder that holds the class differs.
  const writeJar = (entries) => {
    p.write({ 'lib.jar': zipSync({ ...manifest, p: {}, q: {}, ...entries }, { level: 0 }) }).date('lib.jar', 0);
  };
  p.write({ 'more/p/P.java': 'package p; class P {}', 'more/q/Q.java': 'package q; class Q {}' });
  const check = async (jar, release) => {
    const options = { classpath: jar, sourcepath: 'more', release };
    // The second compile meets what the first has remembered.
    for (const round of [1, 2]) {
      fs.rmSync(p.at('out'), { recursive: true, force: true });
      await p.compile(options);
      const flags = ['-g:none', '--release', String(release), '-cp', p.at(jar), '-sourcepath', p.at('more')];
      expect(p.tree(), `round ${round}`).toEqual(p.clean(flags));
    }
  };
  writeJar({ 'p/L.class': inP });
  p.write({ 'multi.jar': zipSync({ ...manifest, 'META-INF/versions/17/q/L.class': versioned }) });
  // Nothing is remembered of a file that is so new that it could change again unseen.
  await sleep(2200);
  await check('lib.jar', 11);
  await expect(check('multi.jar', 11)).rejects.toThrow('cannot find symbol');
  await check('multi.jar', 17);
  writeJar({ 'q/L.class': inQ });
  await sleep(2200);
  await check('lib.jar', 11);
});
