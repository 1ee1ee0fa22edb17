// Each project is built by the plugin and by the real Maven, and the classes are compared.
import fs from 'node:fs';
import path from 'node:path';
import { classpath } from 'gulp-ant-javac';
import { describe, expect, test } from 'vitest';
import { jdk, runJava } from '../support/jdks.js';
import { meeting } from '../support/library.js';
import {
  BOOT,
  build,
  classesOf,
  dependencies,
  dependency,
  edit,
  execution,
  gav,
  mavensClasses,
  modules,
  mvn,
  plugin,
  pom,
  SPRING_PROCESSORS,
} from '../support/maven.js';
import { project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

const LANG = 'org.apache.commons:commons-lang3:3.20.0';
const JUNIT = dependency('junit:junit:4.13.2', '<scope>test</scope>');
const HELPER = 'org.codehaus.mojo:build-helper-maven-plugin:3.6.0';

async function expectMavensClasses(p, options = {}) {
  const result = await build(p, { scope: 'test', ...options });
  const classes = classesOf(p.dir);
  expect(classes).not.toEqual({});
  expect(classes).toEqual(mavensClasses(p, ...(options.mavenargs ?? [])));
  return result;
}

describe('a Spring Boot project, with processors whose versions come from a BOM', () => {
  const files = {
    'pom.xml': pom(
      'app',
      BOOT +
        dependencies(
          'org.springframework.boot:spring-boot-starter',
          'org.mapstruct:mapstruct:1.6.3',
          dependency('org.projectlombok:lombok', '<scope>provided</scope>'),
          JUNIT,
        ),
      {
        properties: '<java.version>17</java.version>',
        compiler: `${SPRING_PROCESSORS}
          <compilerArgs><arg>-Amapstruct.defaultComponentModel=spring</arg></compilerArgs>`,
      },
    ),
    'src/main/java/app/package-info.java': 'package app;',
    'src/main/java/app/Shop.java': `package app; @lombok.Data
      @org.springframework.boot.context.properties.ConfigurationProperties("shop")
      public class Shop { /** Its name. */ String name = "Café"; int size() { return 1; } }`,
    'src/main/java/app/Sign.java': 'package app; public record Sign(String name) {}',
    'src/main/java/app/Signs.java': 'package app; @org.mapstruct.Mapper public interface Signs { Sign of(Shop shop); }',
    'src/test/java/app/SignsTest.java':
      'package app; public class SignsTest { @org.junit.Test public void maps() { new SignsImpl().of(new Shop()).name(); } }',
  };

  test('streams give the classes and the metadata of Maven, which is asked once', async () => {
    const p = project(files);
    const { log, main, tests } = await logged(async () => ({
      main: await stream(p, 'src/main/java/**/*.java', { pom: 'pom.xml' }),
      tests: await stream(p, 'src/test/java/**/*.java', { pom: 'pom.xml', scope: 'test' }),
    }));
    expect(log.info.filter((line) => line.includes('Maven'))).toEqual([
      'Asking Maven about pom.xml. It may have to download dependencies.',
    ]);
    expect(log.warn.filter((line) => !line.includes('options were not recognized'))).toEqual([]);
    expect(main.emitted).toEqual(expect.arrayContaining(['app/SignsImpl.class', 'app/package-info.class']));
    expect(tests.emitted).toEqual(['app/SignsTest.class']);
    expect(p.list('target/generated-sources')).toEqual(['annotations/app/SignsImpl.java']);
    expect(String(p.read('target/classes/META-INF/spring-configuration-metadata.json'))).toContain('Its name.');
    expect(classesOf(p.dir)).toEqual(mavensClasses(p));

    edit(p, 'src/main/java/app/Shop.java', 'return 1', 'return 2');
    const next = await build(p, { scope: 'test' });
    expect([next.asked, p.names(next.compiled)]).toEqual([0, ['src/main/java/app/Shop.java']]);
  });

  test('Maven and the plugin can take turns in one target folder', async () => {
    const p = project(files);
    mvn(p.dir, 'test-compile');
    edit(p, 'src/main/java/app/Sign.java', 'String name', 'String name, int width');
    await expectMavensClasses(p, { verify: true });
    p.remove('src/main/java/app/Signs.java');
    p.write({ 'src/test/java/app/SignsTest.java': 'package app; class SignsTest {}' });
    await build(p, { scope: 'test' });
    expect(p.list('target').filter((name) => name.includes('SignsImpl'))).toEqual([]);
    edit(p, 'src/main/java/app/Shop.java', 'return 1', 'return 2');
    mvn(p.dir, 'test-compile');
    edit(p, 'src/main/java/app/Shop.java', 'return 2', 'return 1');
    await expectMavensClasses(p, { verify: true });
  });
});

test.each(['3.8.1', '3.16.0'])('a profile, and the settings of compiler plugin %s', async (version) => {
  const profile = `<profiles><profile><id>lang</id>${dependencies(LANG)}
    <properties><maven.compiler.debug>false</maven.compiler.debug></properties></profile></profiles>`;
  const p = project({
    'pom.xml': pom('app', profile, {
      version,
      properties: '<maven.compiler.source>11</maven.compiler.source><maven.compiler.target>11</maven.compiler.target>',
      compiler: `<encoding>ISO-8859-1</encoding><parameters>true</parameters><testSource>17</testSource><testTarget>17</testTarget>
        <excludes><exclude>**/Broken*.java</exclude></excludes><testIncludes><include>**/*Test.java</include></testIncludes>
        <compilerArgs><arg>-XDstringConcat=inline</arg></compilerArgs>
        <annotationProcessorPaths><path>${gav('org.projectlombok:lombok:1.18.48')}</path></annotationProcessorPaths>`,
    }),
    'src/main/java/A.java': Buffer.from(
      'class A { String f(String é) { return org.apache.commons.lang3.StringUtils.trim(é) + "é"; } }',
      'latin1',
    ),
    'src/main/java/Broken.java': 'nonsense',
    'src/test/java/ATest.java': 'record ATest(A a) {}',
    'src/test/java/Other.java': 'nonsense',
  });
  await expectMavensClasses(p, { mavenargs: ['-Plang'] });
  await expect(build(p)).rejects.toThrow('org.apache.commons.lang3 does not exist');
});

describe('a reactor', () => {
  const files = {
    // Listed out of order, and with a processor that only a processor path asks for.
    'pom.xml': pom('all', modules('web', 'core', 'services', 'empty')),
    'services/pom.xml': pom('services', modules('orders')),
    'empty/pom.xml': pom('empty'),
    'core/pom.xml': pom('core', dependencies(LANG, JUNIT)),
    'core/src/main/java/core/Core.java':
      'package core; public class Core { public static final int N = 1; public static int f() { return 1; } }',
    'core/src/test/java/core/Fixture.java': 'package core; public class Fixture { public static final int M = 5; }',
    'services/orders/pom.xml': pom('orders', dependencies(':core:1.0')),
    'services/orders/src/main/java/orders/Order.java':
      'package orders; public class Order { public int n = core.Core.f(); }',
    'web/pom.xml': pom(
      'web',
      dependencies(
        ':orders:1.0',
        dependency(':core:1.0', '<type>test-jar</type><scope>test</scope>'),
        dependency('commons-io:commons-io:2.20.0', '<scope>runtime</scope>'),
        dependency('org.jspecify:jspecify:1.0.0', '<scope>provided</scope>'),
        JUNIT,
      ),
    ),
    'web/src/main/java/web/Web.java': `package web; public class Web { public static void main(String[] a) {
      System.out.println(org.apache.commons.lang3.StringUtils.repeat("x", core.Core.N + new orders.Order().n)); } }`,
    'web/src/test/java/web/WebTest.java': 'package web; class WebTest { int m = core.Fixture.M; Web web; }',
  };

  test('is built in order, with a test jar, and an edit reaches only what it concerns', async () => {
    const p = project(files);
    const first = await expectMavensClasses(p, { jobs: 1 });
    expect(first).toMatchObject({ asked: 1, updated: true, failed: false });
    expect(first.compiled).toHaveLength(5);
    expect(first.log.info.flatMap((line) => /^(.*): Compiled/.exec(line)?.[1] ?? [])).toEqual([
      ...['core', 'orders', 'web'],
      ...['core tests', 'web tests'],
    ]);
    expect(['target', 'empty/target', 'services/orders/target/test-classes'].filter(p.has)).toEqual([]);

    const compiledAfter = async (...change) => {
      edit(p, ...change);
      return p.names((await build(p, { scope: 'test' })).compiled).map((name) => path.basename(name));
    };
    const core = 'core/src/main/java/core/Core.java';
    expect(await compiledAfter(core, 'return 1', 'return 2')).toEqual(['Core.java']);
    expect(await compiledAfter(core, 'N = 1', 'N = 3')).toEqual(expect.arrayContaining(['Core.java', 'Web.java']));
    expect(await compiledAfter('core/src/test/java/core/Fixture.java', '5', '6')).toEqual([
      'Fixture.java',
      'WebTest.java',
    ]);
    const runtime = await classpath({ basedir: p.dir, pom: 'web/pom.xml', scope: 'runtime' });
    expect(runJava(['-cp', runtime.join(path.delimiter), 'web.Web'])).toBe('xxxxx');

    p.remove('web/src/test');
    expect(p.names((await build(p, { scope: 'test' })).removed)).toEqual(['web/target/test-classes/web/WebTest.class']);

    edit(p, core, 'return 2', 'return');
    const failed = await build(p, { failonerror: false });
    expect(failed).toMatchObject({ failed: true, updated: false, diagnostics: [{ file: p.at(core) }] });
    expect(failed.log.info.join()).not.toContain('orders');
  });

  test("classpath() gives each scope in Maven's order, and writes nothing into the project", async () => {
    const p = project(files);
    const entries = async (options) =>
      (await classpath({ basedir: p.dir, pom: 'web', ...options })).map((entry) =>
        entry.endsWith('.jar') && fs.existsSync(entry) ? path.basename(entry) : p.names([entry])[0],
      );
    const upstream = ['services/orders/target/classes', 'core/target/classes', 'commons-lang3-3.20.0.jar'];
    expect(await entries()).toEqual(['web/target/classes', ...upstream, 'jspecify-1.0.0.jar']);
    expect(await entries({ scope: 'runtime', classpath: 'more' })).toEqual([
      ...['web/target/classes', ...upstream, 'commons-io-2.20.0.jar', 'more'],
    ]);
    expect(await entries({ scope: 'test' })).toEqual([
      ...['web/target/test-classes', 'web/target/classes', ...upstream.toSpliced(2, 0, 'core/target/test-classes')],
      ...['commons-io-2.20.0.jar', 'jspecify-1.0.0.jar', 'junit-4.13.2.jar', 'hamcrest-core-1.3.jar'],
    ]);
    expect((await entries({ pom: 'services' })).slice(0, 2)).toEqual(upstream.slice(0, 2));
    expect(p.list('.').filter((name) => !name.startsWith('.gulp-ant-javac/'))).toEqual(Object.keys(files).sort());
    expect(p.has('web/target')).toBe(false);
    expect(String(p.read('.gulp-ant-javac/.gitignore'))).toBe('*\n');
  });

  test("a module's own pom finds its siblings, and says when they are not built", async () => {
    const p = project(files);
    const orders = () => stream(p, 'services/orders/src/main/java/**/*.java', { pom: 'services/orders/pom.xml' });
    expect((await orders()).error.message).toMatch(
      /"orders" needs the main classes of the module "core".*\n.*compile\(\{ pom: 'pom.xml' \}\)/,
    );
    expect(p.names((await build(p, { pom: 'core/pom.xml' })).compiled)).toEqual(['core/src/main/java/core/Core.java']);
    expect((await orders()).emitted).toEqual(['orders/Order.class']);

    expect((await stream(p, 'core/src/**/*.java', { pom: 'core/pom.xml' })).error.message).toMatch(
      /Fixture.java is a test source.*scope: 'test'/,
    );
    expect((await stream(p, 'core/src/main/**/*.java', { pom: 'pom.xml' })).error.message).toMatch(/packaging "pom"/);
    await expect(build(p, { destdir: 'out' })).rejects.toThrow('"destdir" is for one module');
    expect((await build(p, { mavenargs: ['-pl', 'core'] })).log.info.at(-1)).toMatch(/^Compiled 0 of 1 source/);
  });

  test('a module that only an inactive profile lists, and one whose processor is a sibling', async () => {
    const extra = '<profiles><profile><id>extra</id><modules><module>../extra</module></modules></profile></profiles>';
    const parent = `<parent>${gav(':all:1.0')}<relativePath>../parent</relativePath></parent>`;
    const p = project({
      'parent/pom.xml': pom('all', modules('../app', '../maker') + extra),
      'maker/pom.xml': pom('maker', '', { compiler: '<proc>none</proc>' }),
      'maker/src/main/resources/META-INF/services/javax.annotation.processing.Processor': 'Maker',
      'maker/src/main/java/Maker.java': `import javax.annotation.processing.*; import javax.lang.model.element.*;
        @SupportedAnnotationTypes("*") @SupportedSourceVersion(javax.lang.model.SourceVersion.RELEASE_17)
        public class Maker extends AbstractProcessor { boolean done;
          public boolean process(java.util.Set<? extends TypeElement> types, RoundEnvironment round) {
            if (!done) try (var out = processingEnv.getFiler().createSourceFile("Made").openWriter()) {
              out.write("public class Made {}"); } catch (java.io.IOException e) { throw new RuntimeException(e); }
            done = true; return false; } }`,
      'app/pom.xml': pom('app', parent, {
        compiler: `<annotationProcessorPaths><path>${gav(':maker:1.0')}</path></annotationProcessorPaths>`,
      }),
      'app/src/main/java/App.java': 'public class App extends Made {}',
      'extra/pom.xml': pom('extra', parent + dependencies(':app:1.0')),
      'extra/src/main/java/Extra.java': 'class Extra extends App {}',
    });
    await build(p, { pom: 'parent' });
    expect([p.list('app/target/classes'), p.has('extra/target')]).toEqual([['App.class', 'Made.class'], false]);
    await build(p, { pom: 'extra' });
    expect(p.list('extra/target/classes')).toEqual(['Extra.class']);
  });
});

describe('Java modules', () => {
  const files = {
    'pom.xml': pom('all', modules('lib', 'app')),
    // Hamcrest's two jars share a package, so they cannot both go on the module path.
    'lib/pom.xml': pom(
      'lib',
      dependencies(
        LANG,
        'org.hamcrest:hamcrest-core:1.3',
        dependency('org.hamcrest:hamcrest-library:1.3', '<optional>true</optional>'),
        'org.jspecify:jspecify:1.0.0',
        JUNIT,
      ),
    ),
    'lib/src/main/java/module-info.java': `@SuppressWarnings({"module"}) module the.lib {
      requires transitive org.apache.commons.lang3; requires static org.jspecify; requires hamcrest.core; exports lib; }`,
    'lib/src/main/java/lib/Lib.java':
      'package lib; public class Lib { public static int f() { return 1; } static org.hamcrest.Matcher<?> hidden; }',
    'lib/src/test/java/lib/LibTest.java':
      'package lib; public class LibTest { @org.junit.Test public void f() { Object o = Lib.hidden; new Helper(); } }',
    'lib/src/test/java/lib/Helper.java': 'package lib; class Helper { int g() { return 1; } }',
    'app/pom.xml': pom('app', dependencies(':lib:1.0', 'org.junit.jupiter:junit-jupiter-api:5.13.4')),
    'app/src/main/java/module-info.java': 'module app { requires the.lib; exports app; }',
    'app/src/main/java/app/App.java':
      'package app; public class App { String s = org.apache.commons.lang3.StringUtils.repeat("x", lib.Lib.f()); }',
    'app/src/test/java/module-info.java': 'open module app.test { requires app; requires org.junit.jupiter.api; }',
    'app/src/test/java/checks/AppTest.java':
      'package checks; class AppTest { @org.junit.jupiter.api.Test void f() { new app.App(); } }',
  };

  test('with tests inside and outside the main module', async () => {
    const p = project(files);
    await expectMavensClasses(p);
    edit(p, 'lib/src/main/java/lib/Lib.java', 'return 1', 'return 2');
    edit(p, 'lib/src/test/java/lib/LibTest.java', 'Object o', 'Object other');
    expect(p.names((await expectMavensClasses(p, { verify: true })).compiled)).toEqual([
      'lib/src/main/java/lib/Lib.java',
      'lib/src/test/java/lib/LibTest.java',
    ]);

    // Such a source is compiled from a copy.
    edit(p, 'lib/src/test/java/lib/Helper.java', 'package', '\uFEFFpackage');
    expect(await build(p, { scope: 'test', verify: true })).toMatchObject({ failed: false });

    p.remove('lib/src/test/java/lib/Helper.java');
    await expect(build(p, { scope: 'test' })).rejects.toThrow('cannot find symbol');
  });

  test('a library for Java 8 with a descriptor, and with classes for a later release', async () => {
    const later = `<release>11</release><multiReleaseOutput>true</multiReleaseOutput>
      <compileSourceRoots><root>\${project.basedir}/src/main/java11</root></compileSourceRoots>`;
    const p = project({
      'pom.xml': pom('lib', '', {
        version: '3.16.0',
        properties: '<maven.compiler.release>8</maven.compiler.release>',
        executions:
          execution('compile', '<release>11</release>', '<id>default-compile</id>') +
          execution('compile', '<excludes><exclude>module-info.java</exclude></excludes>', '<id>base</id>') +
          execution('compile', later, '<id>later</id>'),
      }),
      'src/main/java/module-info.java': 'module lib { exports lib; }',
      'src/main/java/lib/A.java': 'package lib; public class A { static int n; }',
      'src/main/java/lib/B.java': 'package lib; class B {}',
      'src/main/java11/lib/B.java': 'package lib; class B { void f() { var n = A.n; } }',
    });
    await expectMavensClasses(p);
    await build(p);
    expect((await build(p)).compiled).toEqual([]);
    const { log } = await logged(() => stream(p, 'src/main/java/**/*.java', { pom: 'pom.xml' }));
    expect(log.warn).toEqual([expect.stringContaining('leaves out the execution "default-compile" and "later"')]);
  });
});

describe("other plugins' work", () => {
  test("build-helper's folders and a generator's output are compiled, once the generator has run", async () => {
    const add = (goal, folder) =>
      execution(
        goal,
        `<sources><source>${folder}</source></sources>`,
        `<id>${goal}</id><phase>generate-sources</phase>`,
      );
    const p = project({
      'pom.xml': pom('app', dependencies('org.antlr:antlr4-runtime:4.13.2'), {
        plugins:
          plugin(
            HELPER,
            `<executions>${add('add-source', 'src/more')}${add('add-test-source', 'src/it')}</executions>`,
          ) + plugin('org.antlr:antlr4-maven-plugin:4.13.2', `<executions>${execution('antlr4')}</executions>`),
      }),
      'src/main/antlr4/calc/Sum.g4': "grammar Sum; sum: N '+' N; N: [0-9]+;",
      'src/main/java/app/App.java': 'package app; class App { calc.SumParser.SumContext sum; }',
      'src/more/more/Unused.java': 'package more; class Unused {}',
      'src/it/app/AppIT.java': 'package app; class AppIT { App app; }',
    });
    await expect(build(p, { mavenargs: ['-Ddb.password=hush'] })).rejects.toThrow(
      /comes from antlr4-maven-plugin.*run this first: mvn -Ddb.password=... generate-sources$/,
    );
    expect(p.list('.').filter((name) => name.startsWith('target'))).toEqual([]);
    mvn(p.dir, 'generate-sources');
    const { emitted } = await stream(p, 'src/main/java/**/*.java', { pom: 'pom.xml' });
    expect(emitted).toEqual(expect.arrayContaining(['more/Unused.class', 'calc/SumLexer.class']));
    expect(p.names((await expectMavensClasses(p)).compiled)).toEqual(['src/it/app/AppIT.java']);

    edit(p, 'src/main/antlr4/calc/Sum.g4', 'sum:', 'total:');
    edit(p, 'src/main/java/app/App.java', 'SumContext', 'TotalContext');
    await expect(build(p)).rejects.toThrow(/comes from antlr4-maven-plugin.*run this first: mvn generate-sources$/);
    mvn(p.dir, 'generate-sources');
    await expectMavensClasses(p);
  });

  test('a generator with nothing to read is no obstacle, no plugin runs, and what no plugin adds is not compiled', async () => {
    const echo = '<target><echo file="${project.basedir}/ran">ran</echo></target>';
    const p = project({
      'pom.xml': pom('app', '', {
        plugins:
          plugin('org.antlr:antlr4-maven-plugin:4.13.2', `<executions>${execution('antlr4')}</executions>`) +
          plugin(
            'org.apache.maven.plugins:maven-antrun-plugin:3.1.0',
            `<executions>${execution('run', echo, '<phase>validate</phase>')}</executions>`,
          ),
      }),
      'src/main/java/A.java': 'class A {}',
      'target/generated-sources/left-over/deep/B.java': 'nonsense',
      'target/generated-sources/annotations/Old.java': 'nonsense',
    });
    await build(p, { mavenargs: ['validate'] });
    expect([p.list('target/classes'), p.has('ran')]).toEqual([['A.class'], false]);
  });

  test('another compiler must have run', async () => {
    const groovy = `<executions>${execution('compile', '<targetBytecode>17</targetBytecode>', '<phase>process-resources</phase>')}</executions>`;
    const p = project({
      'pom.xml': pom('app', dependencies('org.apache.groovy:groovy:4.0.28'), {
        plugins: plugin('org.codehaus.gmavenplus:gmavenplus-plugin:4.2.1', groovy),
      }),
      'src/main/groovy/G.groovy': 'class G {}',
      'src/main/java/A.java': 'class A { G g; }',
    });
    await expect(build(p)).rejects.toThrow(/gmavenplus-plugin, which has not run.*\nRun this first: mvn compile$/);
    mvn(p.dir, 'compile');
    expect(await build(p)).toMatchObject({ failed: false, log: { warn: [] } });

    p.write({ 'pom.xml': pom('app', '', { compiler: '<compilerId>eclipse</compilerId>' }) });
    await expect(build(p)).rejects.toThrow('compiles with "eclipse", which only Maven can run: mvn compile');
  });
});

test('an option that is given wins, while classpath and compilerarg add', async () => {
  const p = project({
    'pom.xml': pom('app', dependencies(LANG), { compiler: '<parameters>true</parameters>' }),
    'src/main/java/A.java': 'class A { void f(org.apache.commons.lang3.StringUtils a, Lib b) { Object c = a + ""; } }',
    'src/Lib.java': 'public class Lib {}',
  });
  await p.compile({ includes: 'Lib.java', destdir: 'lib', release: 11 });
  const options = { classpath: 'lib', compilerarg: '-XDstringConcat=inline', destdir: 'out', debug: false };
  await build(p, { ...options, release: 11 });
  const entries = (await classpath({ basedir: p.dir, pom: 'pom.xml', ...options })).join(path.delimiter);
  const flags = ['-g:none', '-parameters', '-XDstringConcat=inline', '-cp', entries];
  expect(p.tree()).toEqual(p.clean([...flags, '--release', '11'], { folder: 'src/main' }));
  await build(p, { ...options, target: 11 });
  expect(p.tree()).toEqual(p.clean([...flags, '-source', '11', '-target', '11'], { folder: 'src/main' }));
  expect(p.has('target/classes')).toBe(false);
});

test.each([
  ['<maven.compiler.release>11</maven.compiler.release>', 11],
  ['', jdk.version],
])("Java 5, the default of Maven 3.8's own plugin, gives way: %s", async (properties, version) => {
  const p = project({
    'pom.xml': pom('app', '', { version: '3.1', properties }),
    'src/main/java/A.java': 'class A {}',
  });
  await build(p);
  expect(p.read('target/classes/A.class').readUInt16BE(6) - 44).toBe(version);
});

test('independent modules are compiled at the same time', async () => {
  const p = project({
    'a/src/main/java/A.java': 'public class A {}',
    'b/src/main/java/B.java': 'public class B {}',
    'c/src/main/java/C.java': 'class C { A a; B b; }',
    'pom.xml': pom('all', modules('c', 'a', 'b')),
    'a/pom.xml': pom('a'),
    'b/pom.xml': pom('b'),
    'c/pom.xml': pom('c', dependencies(':a:1.0', ':b:1.0')),
  });
  await build(p, { ...meeting(p, 2), jobs: 2 });
  expect(['a', 'b', 'c'].map((name) => String(p.read(`${name}/target/classes/met`)))).toEqual(['true', 'true', 'true']);
});
