// Maven and Gradle, through their batch files.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { classpath, compile } from 'gulp-ant-javac';
import which from 'which';
import { endWithProcesses, start } from '../support/gulp.js';
import { listFiles, project } from '../support/project.js';
import { BEYOND, dependencies, holdOpen, keepsPercentSigns, namesOf, outputOf, pom, test } from './support.js';

/** An argument's value with each sign that cmd.exe could take for its own. */
const SIGNS = `a b&c|d^e"f"g;h,i=j(k)${keepsPercentSigns() ? '%PATH%' : ''}`;

const SOURCES = {
  'src/main/java/A.java': 'class A {}',
  'src/main/java/B.java': 'class B {}',
  'src/main/resources/filtered.txt': '${said}',
  'src/main/resources/plain.css': 'one',
};

/** Builds `SOURCES`, edits them, and checks what arrives in the `resources` folder. */
async function preparesAndFollowsEdits(p, options, resources) {
  const build = () => compile({ basedir: p.dir, prepare: true, ...options });
  assert.equal(namesOf((await build()).written), 'A.class B.class filtered.txt plain.css');
  assert.equal(String(p.read(`${resources}/filtered.txt`)), SIGNS);
  p.write({ 'src/main/java/B.java': 'class B { int x; }', 'src/main/resources/plain.css': 'two' });
  assert.equal(namesOf((await build()).written), 'B.class plain.css');
}

test('mvn.cmd is asked and runs steps in a folder beyond the code page, with its arguments as they are', async () => {
  const filtered =
    '<build><resources><resource><directory>src/main/resources</directory><filtering>true</filtering></resource></resources></build>';
  const p = project({ ...SOURCES, 'pom.xml': pom(dependencies('org.slf4j:slf4j-api:2.0.17') + filtered) }, BEYOND);
  const options = { pom: 'pom.xml', mavenargs: `-Dsaid=${SIGNS}` };
  await preparesAndFollowsEdits(p, options, 'target/classes');
  assert.equal(namesOf(await classpath({ basedir: p.dir, ...options })), 'classes slf4j-api-2.0.17.jar');
});

test('gradlew.bat is asked and runs steps, with its arguments as they are', async () => {
  const p = project(
    {
      ...SOURCES,
      'settings.gradle': '',
      'gradle.properties': 'org.gradle.vfs.watch=false\norg.gradle.jvmargs=-XX:TieredStopAtLevel=1',
      'build.gradle': `plugins { id 'java' }\nprocessResources.filesMatching('*.txt') { expand(said: findProperty('said')) }`,
    },
    'my (gradle) project',
  );
  // This home has only the daemons of this test. It stays, so that the distribution is unpacked only once.
  const home = (process.env.GRADLE_USER_HOME = path.join(os.tmpdir(), 'gulp-ant-javac-tests-gradle'));
  const batch = (line) =>
    start(process.env.ComSpec, ['/d', '/c', line], { cwd: p.dir, windowsVerbatimArguments: true });
  await outputOf(batch(`gradle --no-daemon wrapper --gradle-distribution-url ${pathToFileURL(distributionIn(home))}`));
  endWithProcesses(() => batch(String.raw`.\gradlew.bat --stop`).ended);

  const options = { gradle: '.', gradleargs: `-Psaid=${SIGNS}` };
  await preparesAndFollowsEdits(p, options, 'build/resources/main');
  assert.ok(fs.existsSync(path.join(home, 'wrapper/dists')));

  await holdOpen(p.at('build/resources/main/plain.css'));
  p.write({ 'src/main/resources/plain.css': 'three' });
  await compile({ basedir: p.dir, prepare: true, ...options });
  assert.equal(String(p.read('build/resources/main/plain.css')), 'three');
});

/** Returns an archive of the Gradle on PATH, from which a wrapper can install it without the network. */
function distributionIn(folder) {
  const installation = path.resolve(fs.realpathSync(which.sync('gradle')), '../..');
  const archive = path.join(folder, `${path.basename(installation)}.zip`);
  if (fs.existsSync(archive)) return archive;
  const entries = listFiles(installation).map((name) => [
    `gradle/${name}`,
    fs.readFileSync(path.join(installation, name)),
  ]);
  const folders = entries.map(([name]) => [`${path.posix.dirname(name)}/`, new Uint8Array()]);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(archive, zipSync(Object.fromEntries([...folders, ...entries]), { level: 0 }));
  return archive;
}
