// With `gradle`, the classes must be those that the real Gradle makes of a fresh copy of the project.
import fs from 'node:fs';
import path from 'node:path';
import { classpath } from 'gulp-ant-javac';
import { expect, test } from 'vitest';
import { checkout, folderCache } from '../support/cache.js';
import {
  build,
  expectGradlesOutputs,
  gradle,
  NOTHING,
  otherJdk,
  outputsOf,
  settings,
  useGradle,
} from '../support/gradle.js';
import { jdk, skipUnless } from '../support/jdks.js';
import { edit } from '../support/maven.js';
import { project } from '../support/project.js';
import { stream } from '../support/stream.js';

useGradle();

const LANG = 'org.apache.commons:commons-lang3:3.17.0';
const majorOf = (p, file) => p.read(file).readUInt16BE(6) - 44;

test('several projects, with a catalog, test fixtures, buildSrc and an included build', async () => {
  const p = project({
    'settings.gradle': `${settings('lib', 'tools:plain', 'app', 'docs')}includeBuild 'outer'
      project(':app').buildFileName = 'app.gradle'`,
    'gradle.properties': 'org.gradle.configuration-cache=true\norg.gradle.parallel=true\norg.gradle.warning.mode=fail',
    'gradle/libs.versions.toml': `[libraries]\nlang = "${LANG}"`,
    'build.gradle': `project(':tools:plain') { apply plugin: 'java'; compileJava.options.debug = false }`,
    'buildSrc/build.gradle': `plugins { id 'java' }`,
    'buildSrc/src/main/java/Levels.java': 'public class Levels { public static int release() { return 11; } }',
    'docs/': '',
    'outer/settings.gradle': `include 'used', 'unused'`,
    'outer/build.gradle': `subprojects { apply plugin: 'java-library'; group = 'outer' }`,
    'outer/used/src/main/java/outer/Hidden.java':
      'package outer; public class Hidden { public static int one() { return 1; } }',
    'outer/used/src/test/java/HiddenTest.java': 'not Java',
    'outer/unused/src/main/java/Unused.java': 'not Java',
    'tools/plain/src/main/java/plain/Plain.java': 'package plain; public class Plain { int f(int a) { return a; } }',
    'lib/build.gradle': `plugins { id 'java-library'; id 'java-test-fixtures' }
      dependencies { api libs.lang; implementation 'outer:used' }
      compileJava.options.release = Levels.release()
      compileJava.options.debugOptions.debugLevel = 'source,lines'
      java.disableAutoTargetJvm()
      sourceSets.main.java.exclude '**/Old*'`,
    'lib/src/main/java/lib/package-info.java': 'package lib;',
    'lib/src/main/java/lib/OldOne.java': 'not Java',
    'lib/src/main/java/lib/Lib.java':
      'package lib; public class Lib { public static String text() { return "one" + outer.Hidden.one(); } }',
    'lib/src/testFixtures/java/lib/Fixture.java': 'package lib; public class Fixture { Lib lib; }',
    'app/app.gradle': `plugins { id 'application' }
      sourceSets { shared; spare; main { compileClasspath += shared.output; runtimeClasspath += shared.output + spare.output } }
      dependencies { implementation project(':lib'), project(':tools:plain'); testImplementation testFixtures(project(':lib')) }
      compileJava { options.encoding = 'ISO-8859-1'; options.compilerArgs << '-parameters' }`,
    'app/src/shared/java/Shared.java': 'public class Shared {}',
    'app/src/spare/java/Spare.java': 'not Java',
    'app/src/main/java/App.java': Buffer.from(
      'class App extends plain.Plain { Shared s; String f(String a) { return org.apache.commons.lang3.StringUtils.trim("é" + lib.Lib.text()); } native void g(); }',
      'latin1',
    ),
    'app/src/test/java/AppTest.java': 'class AppTest extends lib.Fixture { App app; }',
  });
  const first = await build(p);
  expect(first).toMatchObject({
    started: [expect.stringMatching(/^Asking Gradle about build.gradle\./)],
    log: { warn: [] },
  });
  expect(p.has('lib/build/classes/java/testFixtures')).toBe(false);
  expect(majorOf(p, 'lib/build/classes/java/main/lib/Lib.class')).toBe(11);
  expect(await build(p, { scope: 'test' })).toMatchObject({ started: [], log: { warn: [] } });
  await expectGradlesOutputs(p, 'testClasses');
  expect(await build(p, { scope: 'test' })).toMatchObject(NOTHING);

  edit(p, 'lib/src/main/java/lib/Lib.java', '"one"', '"two"');
  expect(p.names((await build(p, { scope: 'test' })).compiled)).toEqual(['lib/src/main/java/lib/Lib.java']);

  // What a sibling has by "implementation" is there to run, but not to compile against.
  const entries = async (scope) =>
    (await classpath({ basedir: p.dir, gradle: 'app/app.gradle', scope })).map((entry) =>
      entry.endsWith('.jar') ? path.basename(entry) : p.names([entry])[0].replace('/build/', ' '),
    );
  const both = (name, set = 'main') => [`${name} classes/java/${set}`, `${name} resources/${set}`];
  const compileEntries = await entries('compile');
  expect(compileEntries).toEqual(expect.arrayContaining(['lib classes/java/main', 'commons-lang3-3.17.0.jar']));
  expect(compileEntries.join()).not.toContain('outer');
  expect(await entries('runtime')).toEqual([
    ...[...both('app'), ...both('lib'), ...both('tools/plain'), 'commons-lang3-3.17.0.jar'],
    ...[...both('outer/used'), ...both('app', 'shared'), ...both('app', 'spare')],
  ]);
  expect((await entries('test')).slice(0, 4)).toEqual([...both('app', 'test'), ...both('app')]);
  expect(await entries('test')).toEqual(expect.arrayContaining(both('lib', 'testFixtures')));
  p.write({ 'app/src/main/java/Leak.java': 'class Leak { outer.Hidden hidden; }' });
  await expect(build(p, { gradle: 'app' })).rejects.toThrow(/package outer does not exist/);
  p.remove('app/src/main/java/Leak.java');

  // A stream stands for one source set, and does not build the others.
  edit(p, 'app/src/test/java/AppTest.java', 'App app;', 'App other;');
  const streamed = await stream(p, 'app/src/test/java/*.java', { gradle: 'app', scope: 'test' });
  expect(streamed).toMatchObject({ error: undefined, emitted: ['AppTest.class'] });
  expect((await stream(p, 'app/src/main/java/*.java', { gradle: '.' })).error.message).toMatch(
    /does not apply the plugin "java".*compile\(\{ gradle \}\)/,
  );
  p.remove('lib/build');
  await expect(build(p, { gradle: 'app' })).rejects.toThrow(
    /needs the main classes of the module "lib".*\n.*gradle: 'build.gradle'/,
  );

  edit(p, 'buildSrc/src/main/java/Levels.java', '11', '17');
  expect((await build(p)).started).toEqual([expect.stringContaining('as buildSrc/src/main/java/Levels.java changed')]);
  expect(majorOf(p, 'lib/build/classes/java/main/lib/Lib.class')).toBe(17);
});

test("Spring Boot's plugin with Lombok and MapStruct, in Kotlin's language, and through the build cache", async () => {
  const p = project({
    'settings.gradle.kts': settings(),
    'build.gradle.kts': `plugins { java; id("org.springframework.boot") version "3.5.16" }
      dependencies {
        val boot = platform(org.springframework.boot.gradle.plugin.SpringBootPlugin.BOM_COORDINATES)
        listOf("implementation", "annotationProcessor", "developmentOnly").forEach { add(it, boot) }
        implementation("org.springframework.boot:spring-boot")
        implementation("org.mapstruct:mapstruct:1.6.3")
        developmentOnly("${LANG}")
        compileOnly("org.projectlombok:lombok")
        annotationProcessor("org.projectlombok:lombok")
        annotationProcessor("org.projectlombok:lombok-mapstruct-binding:0.2.0")
        annotationProcessor("org.mapstruct:mapstruct-processor:1.6.3")
        annotationProcessor("org.springframework.boot:spring-boot-configuration-processor")
      }
      version = "1.2"
      tasks.compileJava { options.compilerArgs.addAll(listOf("Timestamp", "VersionInfoComment").map { "-Amapstruct.suppressGenerator$it=true" }) }
      tasks.processResources { filesMatching("application*.properties") { expand("version" to project.version) } }`,
    'src/main/resources/application.properties': 'version=${version}',
    'src/main/resources/META-INF/additional-spring-configuration-metadata.json':
      '{ "properties": [{ "name": "by.hand", "type": "java.lang.String" }] }',
    'src/main/java/a/Shop.java':
      'package a; @lombok.Data @org.springframework.boot.context.properties.ConfigurationProperties("shop") public class Shop { String name; }',
    'src/main/java/a/View.java': 'package a; @lombok.Data public class View { String name; }',
    'src/main/java/a/Shops.java': 'package a; @org.mapstruct.Mapper public interface Shops { View view(Shop shop); }',
    'src/main/java/a/Main.java': 'package a; class Main { int add(int one) { return one + 1; } }',
  });
  const other = checkout(p);
  const options = { prepare: true, buildcache: folderCache().option };
  expect((await build(p, options)).log.warn).toEqual([]);
  await expectGradlesOutputs(p);
  expect(String(p.read('build/classes/java/main/META-INF/spring-configuration-metadata.json'))).toContain('by.hand');
  expect((await classpath({ basedir: p.dir, gradle: '.', scope: 'runtime' })).join()).toContain('commons-lang3');

  const restored = await build(other, options);
  expect([restored.compiled.length, restored.restored.length]).toEqual([0, 4]);
  expect(outputsOf(other.dir)).toEqual(outputsOf(p.dir));

  edit(p, 'src/main/java/a/Main.java', '+ 1', '+ 2');
  expect(await build(p, options)).toMatchObject({ started: [], compiled: [p.at('src/main/java/a/Main.java')] });

  // What Gradle's run of the processors has written goes when its source does.
  edit(p, 'src/main/java/a/Shop.java', 'String name;', 'String name; int size;');
  edit(p, 'src/main/java/a/View.java', 'String name;', 'String name; int size;');
  await gradle(p.dir, 'classes');
  ['Shop', 'Shops'].forEach((name) => p.remove(`src/main/java/a/${name}.java`));
  await build(p, options);
  await expectGradlesOutputs(p);
});

test("modules, with a sibling's processor, and a sibling that is an automatic module", async () => {
  const p = project({
    'settings.gradle': settings('api', 'auto', 'processor', 'app'),
    'build.gradle': `subprojects { apply plugin: 'java-library' }
      project(':auto').jar.manifest.attributes('Automatic-Module-Name': 'by.manifest')
      subprojects { compileJava.options.javaModuleVersion = '3.1' }
      project(':app').dependencies {
        implementation project(':api'), project(':auto'), '${LANG}', 'javax.inject:javax.inject:1'
        annotationProcessor project(':processor')
      }`,
    'api/src/main/java/module-info.java': 'module api { exports api; }',
    'api/src/main/java/api/Api.java': 'package api; public class Api {}',
    'auto/src/main/java/auto/Auto.java': 'package auto; public class Auto { public static final int SIZE = 1; }',
    'processor/src/main/resources/META-INF/services/javax.annotation.processing.Processor': 'Maker',
    'processor/src/main/java/Maker.java': `import java.util.*; import javax.annotation.processing.*; import javax.lang.model.element.*;
      @SupportedAnnotationTypes("*") public class Maker extends AbstractProcessor {
        boolean done;
        public javax.lang.model.SourceVersion getSupportedSourceVersion() { return javax.lang.model.SourceVersion.latest(); }
        public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
          if (!done) try (var out = processingEnv.getFiler().createSourceFile("app.Made").openWriter()) {
            out.write("package app; class Made {}");
          } catch (java.io.IOException e) { throw new RuntimeException(e); }
          return !(done = true);
        }
      }`,
    'app/src/main/java/module-info.java':
      'module app { requires api; requires by.manifest; requires org.apache.commons.lang3; }',
    'app/src/main/java/app/App.java':
      'package app; class App extends api.Api { Made made; int size = auto.Auto.SIZE; }',
    'app/src/test/java/app/AppTest.java': 'package app; class AppTest { App app; @javax.inject.Inject api.Api api; }',
  });
  const options = { prepare: true, scope: 'test' };
  await build(p, options);
  expect(await build(p, options)).toMatchObject(NOTHING);
  edit(p, 'auto/src/main/java/auto/Auto.java', '1', '2');
  expect((await build(p, options)).started).toEqual([expect.stringContaining('Running :auto:jar in Gradle')]);
  await expectGradlesOutputs(p, 'testClasses');
});

test('a toolchain is followed, unless javaHome is given', async (context) => {
  skipUnless(context, otherJdk, 'needs a second JDK');
  const toolchain = (version) =>
    `plugins { id 'java' }\njava.toolchain.languageVersion = JavaLanguageVersion.of(${version})`;
  const p = project({
    'settings.gradle': '',
    'gradle.properties': `org.gradle.java.installations.paths=${otherJdk.home.replaceAll('\\', '/')}`,
    'build.gradle': toolchain(otherJdk.version),
    'src/main/java/A.java': 'class A { String f(int a) { return "a" + a; } }',
  });
  const CLASS = 'build/classes/java/main/A.class';
  await build(p);
  expect(majorOf(p, CLASS)).toBe(otherJdk.version);
  await expectGradlesOutputs(p);
  await build(p, { javaHome: jdk.home });
  expect(majorOf(p, CLASS)).toBe(jdk.version);

  p.write({ 'build.gradle': toolchain(14) }).remove(CLASS);
  await expect(build(p)).rejects.toThrow(/languageVersion=14[^]*choose another with "javaHome"/);
  await build(p, { javaHome: jdk.home });
  expect(majorOf(p, CLASS)).toBe(jdk.version);
  await expect(build(p)).rejects.toThrow(/languageVersion=14/);
});

test('Error Prone gets its arguments from providers, and its findings fail the build', async () => {
  const opened = ['api', 'code', 'comp', 'file', 'main', 'model', 'parser', 'processing', 'tree', 'util'];
  const p = project({
    'settings.gradle': settings(),
    'build.gradle': `plugins { id 'java' }
      dependencies { annotationProcessor 'com.google.errorprone:error_prone_core:2.42.0' }
      compileJava.options.with {
        compilerArgumentProviders.add({ ['-XDcompilePolicy=simple', '--should-stop=ifError=FLOW', '-Xplugin:ErrorProne -Xep:DeadException:OFF'] } as CommandLineArgumentProvider)
        fork = true
        forkOptions.jvmArgumentProviders.add({ ${JSON.stringify(opened)}.collectMany { ['--add-opens', "jdk.compiler/com.sun.tools.javac.$it=ALL-UNNAMED".toString()] } } as CommandLineArgumentProvider)
      }`,
    'src/main/java/a/A.java': 'package a; class A { void f(String s) { new Error(); } }',
    'src/main/java/a/B.java': 'package a; class B {}',
  });
  await build(p);
  await expectGradlesOutputs(p);
  edit(p, 'src/main/java/a/A.java', 'new Error();', 's.trim();');
  await expect(build(p)).rejects.toThrow(/ReturnValueIgnored/);
});

test("a stream with only some of the sources leaves Gradle's other classes alone", async () => {
  const p = project({
    'settings.gradle': '',
    'build.gradle': "plugins { id 'java' }",
    ...Object.fromEntries(['A', 'B', 'C'].map((name) => [`src/main/java/${name}.java`, `class ${name} {}`])),
  });
  await gradle(p.dir, 'classes');
  p.remove('src/main/java/C.java');
  expect((await stream(p, 'src/main/java/A.java', { gradle: '.' })).removed).toEqual([]);
  await stream(p, 'src/main/java/*.java', { gradle: '.' });
  expect(p.list('build/classes/java/main')).toEqual(['A.class', 'B.class']);
});

test('Gradle and the plugin take turns in one build folder', async () => {
  const p = project({
    'settings.gradle': settings('lib'),
    'gradle.properties': 'org.gradle.configuration-cache=true',
    'build.gradle': `allprojects { apply plugin: 'java-library' }\ndependencies { api project(':lib') }`,
    'lib/src/main/java/Size.java': 'public class Size { public static final int N = 1; }',
    'src/main/java/A.java': 'class A { int n = Size.N; }',
    'src/main/java/B.java': 'class B { class Inner {} }',
    'src/main/java/C.java': 'class C {}',
    'src/main/resources/a.txt': '1',
  });
  const ours = () => build(p, { prepare: true });
  await gradle(p.dir, 'classes');
  edit(p, 'lib/src/main/java/Size.java', '1', '2');
  expect((await ours()).log.warn).toEqual([]);
  const second = outputsOf(p.dir);

  // Gradle has last seen these very sources, and must still notice that its classes were replaced.
  edit(p, 'lib/src/main/java/Size.java', '2', '1');
  p.write({ 'src/main/java/B.java': 'class B { class Other {} }', 'src/main/resources/a.txt': '2' });
  p.write({ 'src/main/java/D.java': 'class D {}' });
  expect(await gradle(p.dir, 'classes')).toContain('Reusing configuration cache');
  await expectGradlesOutputs(p);

  edit(p, 'lib/src/main/java/Size.java', '1', '2');
  p.write({ 'src/main/java/B.java': 'class B { class Inner {} }', 'src/main/resources/a.txt': '1' });
  p.remove('src/main/java/D.java');
  const classes = (...names) => names.map((name) => p.at(`build/classes/java/main/${name}.class`));
  fs.copyFileSync(...classes('D', 'Foreign'));

  // Gradle's classes of code that is gone are hidden from the compiler, and are removed once a build has passed.
  edit(p, 'src/main/java/C.java', '{}', '{ D d; }');
  await expect(ours()).rejects.toThrow(/cannot find symbol/);
  expect(classes('B$Other', 'D').every(fs.existsSync)).toBe(true);
  edit(p, 'src/main/java/C.java', '{ D d; }', '{}');
  expect(await ours()).toMatchObject({ started: [], removed: classes('B$Other', 'D'), log: { warn: [] } });
  fs.rmSync(...classes('Foreign'));
  expect(outputsOf(p.dir)).toEqual(second);

  p.write({ 'src/main/java/B.java': 'class B { class Third {} }' });
  p.remove('src/main/java/C.java');
  await ours();
  p.write({ 'src/main/java/B.java': 'class B { }' });
  await gradle(p.dir, 'classes');
  // Gradle removes no class that it has never seen.
  expect((await ours()).removed).toEqual(classes('B$Third'));
  await expectGradlesOutputs(p);
});
