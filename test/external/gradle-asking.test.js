// When Gradle is asked, which Gradle that is, and what the user is told when it cannot answer.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { classpath } from 'gulp-ant-javac';
import { expect, test, vi } from 'vitest';
import { GRADLE_HOME, gradleBin } from '../support/gradle-home.js';
import { build, gradle, GRADLE_VERSION, NOTHING, outputsOf, settings, useGradle } from '../support/gradle.js';
import { edit } from '../support/maven.js';
import { listFiles, project } from '../support/project.js';

useGradle();

const JAVA = "plugins { id 'java' }\n";
const SOURCE = { 'src/main/java/A.java': 'class A {}' };
const answerOf = (p) => `.gulp-ant-javac/gradle/${fs.readdirSync(p.at('.gulp-ant-javac/gradle'))[0]}/answer`;

test('Gradle is asked again when something changes that the build read, and the log says what', async () => {
  const p = project({
    'settings.gradle': `pluginManagement { includeBuild 'build-logic' }
      file('modules').eachDir { include "modules:$it.name" }`,
    'build-logic/settings.gradle': '',
    'build-logic/build.gradle': `plugins { id 'java-gradle-plugin' }
      gradlePlugin.plugins.create('own') { id = 'own'; implementationClass = 'Own' }`,
    'build-logic/src/main/java/Own.java': `import org.gradle.api.*;
      public class Own implements Plugin<Project> { public void apply(Project project) {
        System.getenv("JAVAC_" + "BY_PLUGIN");
        project.getProviders().environmentVariable("JAVAC_" + "BY_PROVIDER").getOrNull();
        project.file("opt" + "ional").exists();
      } }`,
    'build.gradle': `plugins { id 'java'; id 'own' }
      apply from: "gradle/" + "more.gradle"
      new groovy.json.JsonSlurper().parse(file('package.json'))
      version = file('VER' + 'SION').text
      dependencies { implementation fileTree('libs'), files('later.jar') }`,
    'gradle/more.gradle': '',
    'package.json': '{}',
    VERSION: '1',
    'modules/': '',
    'notes.txt': '',
    ...SOURCE,
  });
  const entries = () => classpath({ basedir: p.dir, gradle: '.' });
  await entries();
  expect(p.has('build')).toBe(false);
  expect((await build(p)).started).toEqual([]);
  p.write({ 'notes.txt': 'other', 'gradle/more.gradle': '', 'modules/.DS_Store': '' });
  vi.stubEnv('JAVAC_UNREAD', '1');
  expect(await build(p)).toMatchObject(NOTHING);

  const jar = zipSync({});
  const changes = {
    'gradle/more.gradle': () => p.write({ 'gradle/more.gradle': '// more' }),
    'package.json': () => p.write({ 'package.json': '{ }' }),
    VERSION: () => p.write({ VERSION: '2' }),
    optional: () => p.write({ optional: '' }),
    modules: () => p.write({ 'modules/new/': '' }),
    'modules/new/build.gradle': () => p.write({ 'modules/new/build.gradle': JAVA }),
    libs: () => p.write({ 'libs/a.jar': jar }),
    'later.jar': () => p.write({ 'later.jar': jar }),
    'gradle.properties': () => p.write({ 'gradle.properties': 'a=b' }),
    'gradle/libs.versions.toml': () => p.write({ 'gradle/libs.versions.toml': '' }),
    'build-logic/src/main/java': () => p.write({ 'build-logic/src/main/java/More.java': 'class More {}' }),
    JAVAC_BY_PLUGIN: () => vi.stubEnv('JAVAC_BY_PLUGIN', '1'),
    JAVAC_BY_PROVIDER: () => vi.stubEnv('JAVAC_BY_PROVIDER', '1'),
    'ORG_GRADLE_PROJECT_*': () => vi.stubEnv('ORG_GRADLE_PROJECT_colour', 'red'),
  };
  for (const [name, change] of Object.entries(changes)) {
    change();
    expect((await build(p)).started, name).toEqual([expect.stringContaining(`, as ${name} changed.`)]);
  }
  expect(await entries()).toEqual(expect.arrayContaining([p.at('libs/a.jar'), p.at('later.jar')]));
  expect(await build(p)).toMatchObject(NOTHING);
  expect(String(p.read(answerOf(p)))).toContain(JSON.stringify(path.join(GRADLE_HOME, 'gradle.properties')));

  p.write({ [answerOf(p)]: p.read(answerOf(p)).subarray(0, 200) });
  expect((await build(p)).started).toEqual([expect.stringContaining('damaged, or from another release')]);
});

test("a failure has Gradle's words, is not remembered, and leaves the classes alone", async () => {
  const p = project({ 'settings.gradle': settings(), 'build.gradle': JAVA, ...SOURCE });
  await build(p);
  const before = outputsOf(p.dir);
  edit(p, 'src/main/java/A.java', '{}', '{ int a; }');

  p.write({ 'build.gradle': `${JAVA}nonsense()` });
  const broken = await build(p).catch((error) => error.message);
  expect(broken).toMatch(
    /build.gradle' line: 2[^]*Could not find method nonsense\(\)[^]*To try Gradle by itself: gradle classes/,
  );
  expect(broken).not.toMatch(/--stacktrace|BUILD FAILED/);

  const repository = `repositories { maven { url = uri('repository') } }\n`;
  p.write({
    'build.gradle': `${JAVA}${repository}dependencies { implementation 'a:b:1'; testImplementation 'a:c:1' }`,
  });
  await expect(build(p)).rejects.toThrow(/Could not find a:b:1[^]*Check its name and version/);
  await expect(build(p, { gradleargs: '--nonsense' })).rejects.toThrow(
    /Unknown command-line option '--nonsense'.*\n.*Check "gradleargs"/,
  );
  expect(outputsOf(p.dir)).toEqual(before);

  // The dependency turns up, though no script changes. That of the tests does not hold up the main sources.
  p.write({
    'repository/a/b/1/b-1.jar': zipSync({}),
    'repository/a/b/1/b-1.pom': '<project><groupId>a</groupId><artifactId>b</artifactId><version>1</version></project>',
  });
  expect((await build(p)).compiled).toHaveLength(1);
  await expect(build(p, { scope: 'test' })).rejects.toThrow(/Could not find a:c:1/);
  expect(await build(p)).toMatchObject(NOTHING);
});

test('what is not followed is said, and Android is refused', async () => {
  const p = project({
    'settings.gradle': settings('server', 'phone'),
    // Android's plugin is in no repository that the tests use, so an empty one of its name stands in for it.
    'buildSrc/src/main/java/Android.java':
      'import org.gradle.api.*; public class Android implements Plugin<Project> { public void apply(Project project) {} }',
    'buildSrc/src/main/resources/META-INF/gradle-plugins/com.android.application.properties':
      'implementation-class=Android',
    'phone/build.gradle': "apply plugin: 'com.android.application'",
    'server/build.gradle': `${JAVA}compileJava.doLast { throw new Error() }
      sourceSets.main.java.exclude { it.name.startsWith('Draft') }
      classes.dependsOn tasks.register('compileMore', JavaCompile)
      def everywhere = rootProject.tasks.register('everywhere') { doLast { throw new Error() } }
      rootProject.tasks.configureEach { if (name != 'everywhere') dependsOn everywhere }
      version = providers.exec { commandLine 'java', '--version' }.standardOutput.asText.get().size()`,
    'server/src/main/java/A.java': 'class A {}',
    'server/src/main/java/DraftB.java': 'not Java',
    'stray/build.gradle': JAVA,
  });
  const { log, compiled } = await build(p, { gradle: 'server' });
  expect(compiled).toHaveLength(1);
  expect(log.warn).toEqual([
    expect.stringContaining('selects its sources by more than patterns'),
    expect.stringContaining('has a doFirst or doLast action'),
    expect.stringContaining(':server:compileMore, which belongs to no source set'),
  ]);
  expect(log.info).toContainEqual(expect.stringContaining("The build's scripts run java."));
  expect((await build(p, { gradle: 'server' })).started).toEqual([]);
  await expect(build(p)).rejects.toThrow(/phone.build.gradle:\nIt is an Android project[^]*name a plain Java project/);
  await expect(build(p, { gradle: 'stray' })).rejects.toThrow(/no project of the build in/);
});

test('gradleargs reach Gradle as they are, also in a build with isolated projects', async () => {
  const p = project(
    {
      'settings.gradle': settings('a'),
      'gradle.properties': 'org.gradle.unsafe.isolated-projects=true\norg.gradle.configureondemand=true',
      'a/build.gradle': `${JAVA}sourceSets.main.java.srcDir providers.gradleProperty('root').get()`,
      'a/$x & "y"/A.java': 'class A {}',
      'a/src/test/java/T.java': 'not Java',
    },
    'my prøject',
  );
  const gradleargs = ['-Proot=$x & "y"', '--parallel', '--configuration-cache', '-x', 'compileTestJava'];
  expect(p.names((await build(p, { gradleargs, scope: 'test' })).written)).toEqual([
    'a/build/classes/java/main/A.class',
  ]);
});

test('in a large build, only the projects that are asked about are resolved', async () => {
  const names = Array.from({ length: 41 }, (_, index) => `p${index}`);
  const p = project({
    'settings.gradle': settings(...names),
    'build.gradle': `subprojects { apply plugin: 'java' }
      project(':p1').dependencies { implementation project(':p0') }`,
    ...Object.fromEntries(names.map((name) => [`${name}/`, ''])),
    'p0/src/main/java/A.java': 'public class A {}',
    'p1/src/main/java/B.java': 'class B extends A {}',
  });
  await expect(build(p, { gradle: 'p1' })).rejects.toThrow(/needs the main classes of the module "p0"/);
  expect((await build(p, { gradle: 'p0' })).started).toHaveLength(1);
  expect(await build(p, { gradle: 'p1' })).toMatchObject({ started: [], compiled: [p.at('p1/src/main/java/B.java')] });
});

test("the project's wrapper is used, with no Gradle on PATH", async () => {
  const p = project({ 'settings.gradle': '', 'build.gradle': JAVA, ...SOURCE });
  const distribution = path.join(GRADLE_HOME, `gradle-${GRADLE_VERSION}-bin.zip`);
  if (!fs.existsSync(distribution)) {
    const home = path.resolve(fs.realpathSync(path.join(gradleBin(GRADLE_VERSION), 'gradle')), '../..');
    const entries = listFiles(home).map((name) => [`gradle/${name}`, fs.readFileSync(path.join(home, name))]);
    // The wrapper makes only the folders that the archive lists.
    const folders = entries.map(([name]) => [`${path.posix.dirname(name)}/`, new Uint8Array()]);
    fs.writeFileSync(distribution, zipSync(Object.fromEntries([...folders, ...entries]), { level: 0 }));
  }
  await gradle(p.dir, 'wrapper', '--gradle-distribution-url', pathToFileURL(distribution).href);
  vi.stubEnv('PATH', process.env.PATH.slice(process.env.PATH.indexOf(path.delimiter) + 1));
  expect((await build(p)).compiled).toHaveLength(1);
  expect(await build(p)).toMatchObject(NOTHING);

  edit(p, 'gradle/wrapper/gradle-wrapper.properties', '-bin.zip', '-lost.zip');
  await expect(build(p)).rejects.toThrow(/It ended with status 1[^]*-lost\.zip/);
});
