// Poms that use the compiler plugin in less usual ways. Each is built by the real Maven too.
import { expect, test } from 'vitest';
import { jdk, jdkFrom, skipUnless } from '../support/jdks.js';
import {
  ANTLR_RUNTIME,
  build,
  builtByMaven,
  classesOf,
  dependencies,
  dependency,
  edit,
  execution,
  gav,
  modules,
  mvn,
  outputsOf,
  plugin,
  pom,
} from '../support/maven.js';
import { useMaven } from '../support/other-maven.js';
import { project } from '../support/project.js';

const CART = {
  'src/main/java/shop/Cart.java': 'package shop; public class Cart { int size(int extra) { return extra; } }',
};
const MAPSTRUCT = dependencies('org.mapstruct:mapstruct:1.6.3');
const WITH_MAPSTRUCT = `<annotationProcessorPaths><path>${gav('org.mapstruct:mapstruct-processor:1.6.3')}</path></annotationProcessorPaths>`;
const MAPPER = {
  'src/main/java/module-info.java': 'module app { requires org.mapstruct; requires java.compiler; }',
  'src/main/java/shop/Row.java': 'package shop; public class Row { public int id; }',
  'src/main/java/shop/View.java': 'package shop; public class View { public int id; }',
  'src/main/java/shop/Views.java': 'package shop; @org.mapstruct.Mapper public interface Views { View of(Row row); }',
};
const LOG4J = dependencies('org.apache.logging.log4j:log4j-core:2.24.3');
const INDEX_ONLY = `<proc>only</proc><annotationProcessors>
  <name>org.apache.logging.log4j.core.config.plugins.processor.PluginProcessor</name></annotationProcessors>`;
const LOG4J_PLUGIN = {
  'src/main/java/logs/Sink.java':
    'package logs; @org.apache.logging.log4j.core.config.plugins.Plugin(name = "Sink", category = "Core") public class Sink {}',
};
const compiling = (id, configuration, more = '') => execution('compile', configuration, `<id>${id}</id>${more}`);
const rootIn = (folder) => `<compileSourceRoots><root>\${project.basedir}/${folder}</root></compileSourceRoots>`;
const args = (...items) => `<compilerArgs>${items.map((item) => `<arg>${item}</arg>`).join('')}</compilerArgs>`;

/** Each is a module of one reactor, so that one run of Maven builds them all. */
const MODULES = {
  'index-after-classes': {
    body: LOG4J,
    executions: compiling('default-compile', '<proc>none</proc>') + compiling('index', INDEX_ONLY),
    files: LOG4J_PLUGIN,
  },
  'index-in-later-phase': {
    body: LOG4J,
    compiler: '<proc>none</proc>',
    executions: compiling('index', INDEX_ONLY, '<phase>process-classes</phase>'),
    files: LOG4J_PLUGIN,
  },
  'repeated-without-processors': {
    body: MAPSTRUCT,
    executions:
      compiling('default-compile', WITH_MAPSTRUCT) +
      compiling(
        'older',
        '<release>8</release><proc>none</proc><excludes><exclude>module-info.java</exclude></excludes>',
      ),
    files: MAPPER,
  },
  'own-output-folder': {
    executions: compiling(
      'newer',
      `${rootIn('src/main/java17')}<outputDirectory>target/classes/META-INF/versions/17</outputDirectory>`,
    ),
    files: { ...CART, 'src/main/java17/shop/Till.java': 'package shop; class Till { Cart cart; }' },
  },
  'own-processor': {
    executions:
      compiling('default-compile', '<proc>none</proc><includes><include>gen/**</include></includes>') +
      compiling('rest', '<annotationProcessors><name>gen.Gen</name></annotationProcessors>'),
    files: {
      'src/main/java/gen/Gen.java': `package gen; import java.util.*; import javax.annotation.processing.*; import javax.lang.model.*;
        @SupportedAnnotationTypes("*") public class Gen extends AbstractProcessor {
          boolean done;
          public SourceVersion getSupportedSourceVersion() { return SourceVersion.latest(); }
          public boolean process(Set<? extends javax.lang.model.element.TypeElement> found, RoundEnvironment round) {
            if (done) return false;
            try (var out = processingEnv.getFiler().createSourceFile("shop.Made").openWriter()) {
              out.write("package shop; class Made { static final int N = 1; }");
            } catch (java.io.IOException e) { throw new IllegalStateException(e); }
            return !(done = true);
          }
        }`,
      'src/main/java/shop/Cart.java': 'package shop; class Cart { int n = Made.N; }',
    },
  },
  'test-module-with-generated': {
    body: MAPSTRUCT,
    compiler: WITH_MAPSTRUCT,
    files: {
      ...MAPPER,
      'src/test/java/module-info.java': 'open module app { requires org.mapstruct; requires java.compiler; }',
      'src/test/java/shop/ViewsTest.java': 'package shop; class ViewsTest { Views views = new ViewsImpl(); }',
    },
  },
  'tests-of-multi-release': {
    version: '3.16.0',
    properties:
      '<maven.compiler.release>8</maven.compiler.release><maven.compiler.testRelease>11</maven.compiler.testRelease>',
    executions: compiling(
      'java11',
      `<release>11</release><multiReleaseOutput>true</multiReleaseOutput>${rootIn('src/main/java11')}`,
    ),
    files: {
      ...CART,
      'src/main/java11/module-info.java': 'module shop { exports shop; }',
      'src/main/java11/shop/Till.java': 'package shop; class Till { Cart cart; }',
      'src/test/java/shop/TillTest.java': 'package shop; class TillTest { Till till; }',
    },
  },
  'empty-test-release': {
    properties: `<maven.compiler.release>8</maven.compiler.release><maven.compiler.testRelease></maven.compiler.testRelease>
      <maven.compiler.testSource>17</maven.compiler.testSource><maven.compiler.testTarget>17</maven.compiler.testTarget>`,
    files: {
      ...CART,
      'src/test/java/shop/CartTest.java': 'package shop; class CartTest { Object all = java.util.List.of(); }',
    },
  },
  patterns: {
    compiler:
      '<excludes><exclude>%regex[.*(Draft|Old)\\w+\\.java]</exclude><exclude>%ant[**/Gone.java]</exclude></excludes>',
    files: { ...CART, 'src/main/java/shop/DraftCart.java': 'nonsense', 'src/main/java/shop/Gone.java': 'nonsense' },
  },
  'no-module-version': { version: '3.8.0', files: { ...CART, 'src/main/java/module-info.java': 'module shop {}' } },
  'split-argument': {
    compiler: '<fork>true</fork><compilerArgument>-parameters" "-Xlint:-path</compilerArgument>',
    files: CART,
  },
  'unforked-jvm-argument': { compiler: args('-J--add-modules=java.xml.bind'), files: CART },
  'missing-manifest-entries': {
    body: dependencies('xalan:serializer:2.7.2'),
    compiler: args('-Xlint:all', '-Werror'),
    files: CART,
  },
  'stray-byte': {
    files: {
      'src/main/java/Menu.java': Buffer.from('/** By André. */ class Menu { String name = "café"; }', 'latin1'),
    },
  },
  'left-over-sources': { files: { ...CART, 'target/generated-sources/antlr4/Old.java': 'nonsense' } },
};

function reactorOf(entries) {
  const files = entries.flatMap(([name, { body, files: own, ...settings }]) => [
    [`${name}/pom.xml`, pom(name, body, settings)],
    ...Object.entries(own).map(([file, contents]) => [`${name}/${file}`, contents]),
  ]);
  return project({ 'pom.xml': pom('all', modules(...entries.map(([name]) => name))), ...Object.fromEntries(files) });
}

test("executions, parameters and an unforked javac give Maven's outputs, and stay incremental", async () => {
  const p = reactorOf(Object.entries(MODULES));
  const { log } = await build(p, { scope: 'test' });
  expect(outputsOf(p.dir)).toEqual(outputsOf(builtByMaven(p)));
  expect(log.warn).toContainEqual(expect.stringMatching(/Menu.java is not valid UTF-8/));
  // A descriptor that a later execution puts into the class folder is a new input of the earlier one, once.
  expect(await build(p, { scope: 'test' })).toMatchObject({ written: [], removed: [] });
  expect(await build(p, { scope: 'test' })).toMatchObject({ compiled: [], written: [], removed: [] });

  p.remove('repeated-without-processors/src/main/java/shop/Views.java');
  edit(p, 'own-processor/src/main/java/gen/Gen.java', 'N = 1', 'N = 2');
  const { removed } = await build(p, { scope: 'test' });
  expect(p.names(removed)).toContain('repeated-without-processors/target/classes/shop/ViewsImpl.class');
  expect(outputsOf(p.dir)).toEqual(outputsOf(builtByMaven(p)));
}, 400_000);

test('version 4 of the compiler plugin gives its classes, or names what is not supported', async () => {
  useMaven('4.0.0-rc-5');
  // This Maven compiles tests without the pom's release, so that must be the JDK's own.
  const properties = `<maven.compiler.release>${jdk.version}</maven.compiler.release>`;
  const settings = { version: '4.0.0-beta-3', properties };
  const TEST = {
    'src/test/java/shop/CartTest.java': 'package shop; class CartTest { int of(Cart cart) { return 1; } }',
  };
  const processor = dependency('org.mapstruct:mapstruct-processor:1.6.3', '<type>classpath-processor</type>');
  const { 'src/main/java/module-info.java': descriptor, ...mapper } = MAPPER;
  const p = reactorOf([
    ['plain', { ...settings, files: { ...CART, ...TEST } }],
    ['no-debug', { ...settings, compiler: `<debug>false</debug>${args('-parameters')}`, files: CART }],
    [
      'test-arguments',
      {
        ...settings,
        compiler: '<testCompilerArgs><arg>-parameters</arg></testCompilerArgs>',
        files: { ...CART, ...TEST },
      },
    ],
    [
      'two-in-one',
      {
        ...settings,
        compiler:
          '<compilerArgument>-nowarn -parameters</compilerArgument><excludes><exclude>**/No.java</exclude></excludes>',
        files: { ...CART, 'src/main/java/shop/No.java': 'nonsense' },
      },
    ],
    ['processor', { ...settings, body: dependencies('org.mapstruct:mapstruct:1.6.3', processor), files: mapper }],
    [
      'modular',
      {
        ...settings,
        body: MAPSTRUCT,
        compiler: WITH_MAPSTRUCT,
        files: { ...mapper, ...CART, ...TEST, 'src/main/java/module-info.java': descriptor },
      },
    ],
  ]).write({ '.mvn/': '' });
  expect((await build(p, { scope: 'test' })).log.warn).toEqual([]);
  // This version always takes the JDK's exact version out of a descriptor.
  const comparable = (dir) => ({ ...classesOf(dir), 'modular/target/classes/module-info.class': 'differs' });
  expect(comparable(p.dir)).toEqual(comparable(builtByMaven(p)));

  edit(
    p,
    'plain/pom.xml',
    '<project><modelVersion>4.0.0',
    '<project xmlns="http://maven.apache.org/POM/4.1.0"><modelVersion>4.1.0',
  );
  edit(p, 'plain/pom.xml', '<build>', '<build><sources><source><targetVersion>17</targetVersion></source></sources>');
  await expect(build(p)).rejects.toThrow('a <source> with <targetVersion>, which is not supported');
}, 400_000);

test('a pom without sources is not built in silence', async () => {
  const p = project({ 'pom.xml': pom('app') });
  expect((await build(p)).log.warn).toEqual([expect.stringContaining('no source folder of')]);
  await expect(build(p, { prepare: true, destdir: 'out' })).rejects.toThrow('Remove "destdir"');
});

test('an execution after the phase "compile" runs only on the way to the tests', async () => {
  const p = reactorOf([['app', MODULES['index-in-later-phase']]]);
  await build(p);
  expect(p.list('app/target/classes')).toEqual(['logs/Sink.class']);
});

test('with <failOnError> off, the errors are shown and later modules are built', async () => {
  const broken = {
    compiler: '<failOnError>false</failOnError>',
    files: { 'src/main/java/A.java': 'class A { Missing m; }' },
  };
  const p = reactorOf([
    ['broken', broken],
    ['later', { files: CART }],
  ]);
  const { failed, log } = await build(p, { jobs: 1 });
  expect([failed, log.error, p.has('later/target/classes/shop/Cart.class')]).toEqual([
    true,
    [expect.stringContaining('Missing')],
    true,
  ]);
  await expect(build(p, { failonerror: true })).rejects.toThrow('Missing');
});

test("sources are read in the encoding of Maven's JVM, if the pom has none", async () => {
  const p = project({
    'pom.xml': pom('app').replace(/<project.build.sourceEncoding>.*sourceEncoding>/, ''),
    '.mvn/jvm.config': '-Dfile.encoding=ISO-8859-1',
    'src/main/java/Menu.java': Buffer.from('class Menu { String name = "café"; }', 'latin1'),
  });
  await build(p);
  expect(String(p.read('target/classes/Menu.class'))).toContain('café');
});

test("the pom's toolchain is followed, unless javaHome is set", async (context) => {
  const other = jdkFrom(25);
  skipUnless(context, other, 'it needs JDK 25');
  const toolchains = `<toolchains><toolchain><type>jdk</type><provides><version>25</version></provides>
    <configuration><jdkHome>${other.home}</jdkHome></configuration></toolchain></toolchains>`;
  const properties = '<maven.compiler.release>25</maven.compiler.release>';
  const choosing = `<executions>${execution('toolchain', '<toolchains><jdk><version>25</version></jdk></toolchains>')}</executions>`;
  const p = reactorOf([
    ['own', { properties, compiler: '<jdkToolchain><version>[25,)</version></jdkToolchain>', files: CART }],
    [
      'shared',
      { properties, plugins: plugin('org.apache.maven.plugins:maven-toolchains-plugin:3.2.0', choosing), files: CART },
    ],
  ]).write({ 'toolchains.xml': toolchains });
  const mavenargs = ['-t', p.at('toolchains.xml')];
  const { log } = await build(p, { mavenargs });
  expect(log.warn).toEqual([]);
  expect(outputsOf(p.dir)).toEqual(outputsOf(builtByMaven(p, ...mavenargs)));
  await expect(build(p, { mavenargs, javaHome: p.at('no-jdk') })).rejects.toThrow('no-jdk');
});

test("without prepare, generators' roots are where their parameters say, unless those say that they are none", async () => {
  const lombok = 'org.projectlombok:lombok:1.18.48';
  const delombok = plugin(
    'org.projectlombok:lombok-maven-plugin:1.18.20.0',
    `${dependencies(lombok)}<executions>${execution('delombok', '<sourceDirectory>src/main/java</sourceDirectory><addOutputDirectory>false</addOutputDirectory>')}</executions>`,
  );
  const antlr = plugin(
    'org.antlr:antlr4-maven-plugin:4.13.2',
    `<executions>${execution('antlr4', '<outputDirectory>target/antlr</outputDirectory>')}</executions>`,
  );
  const p = project({
    'pom.xml': pom('app', dependencies(lombok, ANTLR_RUNTIME), {
      plugins: delombok + antlr,
      compiler: '<proc>full</proc>',
    }),
    'src/main/antlr4/Sum.g4': "grammar Sum; sum: 'a';",
    'src/main/java/Order.java': '@lombok.Getter class Order { SumParser parser; }',
  });
  mvn(p.dir, 'compile');
  const expected = outputsOf(p.dir);
  p.remove('target/classes');
  await build(p);
  expect(outputsOf(p.dir)).toEqual(expected);
});
