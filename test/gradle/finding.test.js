// What is decided before Gradle runs. test/external has the tests that run it.
import fs from 'node:fs';
import javac, { classpath, compile } from 'gulp-ant-javac';
import { expect, test, vi } from 'vitest';
import { buildFileIn, locateProject } from '../../lib/gradle/locate.ts';
import { jdk, skipUnless } from '../support/jdks.js';
import { project } from '../support/project.js';

test.each([
  ['a lone build file', ['a/build.gradle'], 'a', 'a', 'a/build.gradle'],
  [
    'settings further up',
    ['settings.gradle.kts', 'a/b/build.gradle.kts'],
    'a/b/build.gradle.kts',
    '',
    'a/b/build.gradle.kts',
  ],
  ['the nearest settings', ['settings.gradle', 'a/settings.gradle', 'a/b/b.gradle'], 'a/b', 'a', 'a/b/b.gradle'],
  ['a settings file', ['settings.gradle', 'build.gradle'], 'settings.gradle', '', 'build.gradle'],
  ['a project without a file', ['settings.gradle', 'a/'], 'a', '', 'a'],
])('the root and the build file are found for %s', (_title, files, option, root, buildFile) => {
  const p = project(Object.fromEntries(files.map((file) => [file, ''])));
  const found = locateProject(p.at(option), p.dir);
  expect(p.names([found.root, buildFileIn(found.folder)])).toEqual([root, buildFile]);
});

test("another user's settings above the project are not run", (context) => {
  skipUnless(context, process.getuid?.() === 0, 'only root can give a file away');
  const p = project({ 'build.gradle': '', '../settings.gradle': '' });
  fs.chownSync(p.at('../settings.gradle'), 12345, 12345);
  expect(() => locateProject(p.dir, p.dir)).toThrow(/belongs to another user/);
});

test.each([
  [{ gradle: '.', pom: 'pom.xml' }, /"pom" and "gradle" cannot be combined/],
  [{ gradleargs: '-q' }, /"gradleargs" needs the option "gradle"/],
  [{ pom: 'pom.xml', gradleargs: '-q' }, /"gradleargs" needs the option "gradle"/],
  [{ gradle: '.', mavenargs: '-q' }, /"mavenargs" needs the option "pom"/],
  [{ prepare: true }, /"prepare" needs the option "pom" or "gradle"/],
  [{ gradle: true }, /"gradle" must be a string/],
])('the options %j are refused', (options, message) => expect(() => javac(options)).toThrow(message));

test.each([
  ['missing', /missing, which does not exist/],
  ['empty', /has no build.gradle or settings.gradle/],
  ['app/pom.xml', /is no build or settings file/],
  ['app', /no "gradlew" in .*app, and no "gradle" on PATH/],
])('gradle: %j gets an error that names the cause', async (gradle, message) => {
  const p = project({ 'empty/': '', 'app/build.gradle': '', 'app/pom.xml': '' });
  vi.stubEnv('PATH', p.at('empty'));
  for (const call of [compile, classpath])
    await expect(call({ basedir: p.dir, gradle, javaHome: jdk.home })).rejects.toThrow(message);
});
