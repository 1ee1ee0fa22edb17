// With `prepare`, the class folders must become what the real Maven makes of a fresh copy, at the least cost.
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { startGulp, until, withGulp } from '../support/gulp.js';
import {
  ANTLR,
  ANTLR_RUNTIME,
  BOOT,
  build,
  builtByMaven,
  dependencies,
  edit,
  execution,
  FILTERED,
  modules,
  mvn,
  outputsOf,
  plugin,
  pom,
} from '../support/maven.js';
import { project } from '../support/project.js';
import { stream } from '../support/stream.js';

const HELPER = 'org.codehaus.mojo:build-helper-maven-plugin:3.6.0';
const IN_SOURCES = '<phase>generate-sources</phase>';
const prepare = (p, options) => build(p, { prepare: true, ...options });
const text = (p, file) => String(p.read(file));
const executing = (coordinates, ...executions) =>
  plugin(coordinates, `<executions>${executions.join('')}</executions>`);
const addingRoot = (folder) =>
  executing(HELPER, execution('add-source', `<sources><source>${folder}</source></sources>`));
const NOTHING = { asked: 0, ran: [], compiled: [], written: [], removed: [] };

function expectMavensOutputs(p) {
  expect(outputsOf(p.dir)).not.toEqual({});
  expect(outputsOf(p.dir)).toEqual(outputsOf(builtByMaven(p)));
}

describe('resources', () => {
  test("are those of each module's pom, and only a file that filtering changes starts Maven", async () => {
    const folders = `<resources>
        <resource><directory>src/main/resources</directory><filtering>true</filtering><excludes><exclude>raw/**</exclude></excludes></resource>
        <resource><directory>../docs</directory><targetPath>META-INF</targetPath><includes><include>*.txt</include></includes></resource>
      </resources><filters><filter>values.properties</filter></filters>`;
    const p = project({
      'pom.xml': pom('all', modules('lib', 'app')),
      'docs/NOTICE.txt': '${project.version}',
      'docs/deep/other.txt': '',
      'lib/pom.xml': pom('lib', '', { build: folders }),
      'lib/values.properties': 'colour=red',
      'lib/src/main/resources/about.txt': '${project.version} ${colour} ${env.JAVAC_TEST_NAME}',
      'lib/src/main/resources/page.html': '<p th:text="${customer.name}">a@b.c</p>',
      'lib/src/main/resources/logo.png': '${project.version}',
      'lib/src/main/resources/page.html~': '',
      'lib/src/main/resources/raw/left-out': '',
      'app/pom.xml': pom('app', BOOT + dependencies(':lib:1.0')),
      'app/src/main/java/App.java': 'class App {}',
      'app/src/main/resources/application.properties': 'version=@project.version@\nhome=${user.home}',
      'app/src/main/resources/templates/index.html': '@project.version@',
      'app/src/test/resources/data/one.json': '1',
    });
    const again = () => prepare(p, { scope: 'test' });
    vi.stubEnv('JAVAC_TEST_NAME', 'first');
    expect(p.names((await again()).added)).toContain('app/target/test-classes/data/one.json');
    expect(text(p, 'lib/target/classes/about.txt')).toBe('1.0 red first');
    expectMavensOutputs(p);
    expect(await again()).toMatchObject(NOTHING);

    edit(p, 'lib/src/main/resources/page.html', 'name', 'title');
    edit(p, 'app/src/main/resources/templates/index.html', '@', '!@');
    p.remove('app/src/test/resources/data');
    const edited = await again();
    expect([
      edited.ran,
      p.names(edited.changed),
      p.names(edited.removed),
      p.has('app/target/test-classes/data'),
    ]).toEqual([
      [],
      ['app/target/classes/templates/index.html', 'lib/target/classes/page.html'],
      ['app/target/test-classes/data/one.json'],
      false,
    ]);

    vi.stubEnv('JAVAC_TEST_NAME', 'second');
    expect((await again()).ran).toEqual([
      expect.stringMatching(/^maven-resources-plugin .* lib.*about.txt needs filtering$/),
    ]);
    p.write({ 'lib/values.properties': 'colour=green' });
    // This is what an IDE's own copying does to a filtered file.
    p.write({ 'app/target/classes/application.properties': 'version=@project.version@' });
    await again();
    expect(text(p, 'lib/target/classes/about.txt')).toBe('1.0 green second');
    expectMavensOutputs(p);
  }, 300_000);

  test("leave others' files alone, also in a stream and in a copy of the project", async () => {
    const p = project({
      'pom.xml': pom('app'),
      'src/main/java/A.java': 'class A {}',
      'src/main/resources/static/index.html': 'ours',
      'src/main/resources/taken.txt': 'ours',
      'target/classes/static/bundle.js': 'theirs',
    });
    await stream(p, 'src/main/java/**/*.java', { pom: 'pom.xml', prepare: true });
    const copy = project();
    fs.cpSync(p.dir, copy.dir, { recursive: true });
    copy.write({ 'target/classes/taken.txt': 'theirs' }).remove('src/main/resources');
    await prepare(copy);
    expect(copy.list('target/classes')).toEqual(['A.class', 'static/bundle.js', 'taken.txt']);
    expect(p.list('target/classes')).toEqual(['A.class', 'static/bundle.js', 'static/index.html', 'taken.txt']);
  });

  test('are there for processors, which may merge into one', async () => {
    const list = 'META-INF/services/java.lang.Runnable';
    const p = project({
      'pom.xml': pom('app', dependencies('com.google.auto.service:auto-service:1.1.1'), {
        compiler: '<proc>full</proc>',
      }),
      'src/main/java/A.java':
        '@com.google.auto.service.AutoService(Runnable.class) public class A implements Runnable { public void run() {} }',
      [`src/main/resources/${list}`]: 'ByHand\n',
    });
    const services = async () => (await prepare(p)) && text(p, `target/classes/${list}`).trim().split(/\s+/).sort();
    expect(await services()).toEqual(['A', 'ByHand']);
    expect(await prepare(p)).toMatchObject(NOTHING);
    p.write({ [`src/main/resources/${list}`]: 'Other\n' });
    expect(await services()).toEqual(['A', 'Other']);
    p.remove(`src/main/resources/${list}`);
    expect(await services()).toEqual(['A']);
  });

  test("follow build-helper's folders and values, and a later execution that copies over them", async () => {
    const folder = (name) => `<resources><resource><directory>${name}</directory></resource></resources>`;
    const plugins =
      executing(
        HELPER,
        execution('add-resource', folder('more'), '<id>more</id>'),
        execution('parse-version', '', '<id>parse</id>'),
      ) +
      executing(
        'org.apache.maven.plugins:maven-resources-plugin:3.3.1',
        execution(
          'copy-resources',
          `${folder('dev')}<outputDirectory>\${project.build.outputDirectory}</outputDirectory><overwrite>true</overwrite>`,
          '<id>dev</id><phase>process-resources</phase>',
        ),
      );
    const p = project({
      'pom.xml': pom('app', '', { plugins, build: FILTERED }),
      'src/main/resources/major': '${parsedVersion.majorVersion}',
      'src/main/resources/mode': 'production',
      'dev/mode': 'development',
      'more/extra': '',
    });
    await prepare(p);
    expect([text(p, 'target/classes/major'), text(p, 'target/classes/mode')]).toEqual(['1', 'development']);
    expectMavensOutputs(p);
    expect(await prepare(p)).toMatchObject(NOTHING);
    edit(p, 'src/main/resources/major', '$', 'v$');
    await prepare(p);
    expect([text(p, 'target/classes/major'), text(p, 'target/classes/mode')]).toEqual(['v1', 'development']);
  });
});

describe('generators', () => {
  const withSibling = () =>
    project({
      'pom.xml': pom('all', modules('core', 'query')),
      'core/pom.xml': pom('core', '', { plugins: ANTLR }),
      'core/src/main/java/shop/Item.java': 'package shop; public class Item {}',
      'query/pom.xml': pom('query', dependencies(':core:1.0', ANTLR_RUNTIME), {
        plugins:
          ANTLR + executing('com.github.eirslett:frontend-maven-plugin:1.15.0', execution('npm', '', IN_SOURCES)),
      }),
      'query/src/main/antlr4/shop/Query.g4': 'grammar Query; query: WORD; WORD: [a-z]+;',
      'query/src/main/antlr4/shop/Spare.g4': "grammar Spare; spare: 'a';",
      'query/src/main/java/shop/Search.java':
        'package shop; class Search { Item item; QueryParser.QueryContext query; }',
    });
  const withoutFrontEnd = (p) =>
    p.write({ 'query/pom.xml': text(p, 'query/pom.xml').replace(/<plugin><groupId>com.github.*?<\/plugin>/s, '') });

  test('ANTLR runs in a module that needs a sibling, when a grammar changes or goes, and no front-end plugin does', async () => {
    const p = withSibling();
    expect((await prepare(p, { mavenargs: ['-T2'] })).ran).toEqual([
      'antlr4-maven-plugin in Maven, as it has not run yet',
    ]);
    withoutFrontEnd(p);
    edit(p, 'core/src/main/java/shop/Item.java', '{}', '{ int size; }');
    p.write({ 'query/src/main/antlr4/shop/Query.g4': p.read('query/src/main/antlr4/shop/Query.g4') });
    expect((await prepare(p)).ran).toEqual([]);
    expect(await prepare(p)).toMatchObject(NOTHING);

    edit(p, 'query/src/main/antlr4/shop/Query.g4', 'query: WORD;', 'query: WORD; pair: WORD WORD;');
    p.remove('query/src/main/antlr4/shop/Spare.g4');
    const { ran, removed } = await prepare(p);
    expect(ran).toEqual([expect.stringMatching(/as query.src.main.antlr4.shop.Query.g4 changed$/)]);
    expect(p.names(removed)).toContain('query/target/classes/shop/SpareParser.class');
    expectMavensOutputs(p);

    const classes = outputsOf(p.dir);
    edit(p, 'query/src/main/antlr4/shop/Query.g4', 'pair: WORD', 'pair: missing');
    await expect(prepare(p)).rejects.toThrow(/could not run antlr4-maven-plugin for .*\n[^]*undefined rule: missing/);
    expect(outputsOf(p.dir)).toEqual(classes);
    edit(p, 'query/src/main/antlr4/shop/Query.g4', 'pair: missing', 'pair: WORD');
    expect((await prepare(p)).ran).toEqual([expect.stringContaining('its last run did not finish')]);
    expect(outputsOf(p.dir)).toEqual(classes);
  }, 300_000);

  test('without prepare, a warning names the input, and gives a command that works', async () => {
    const p = withoutFrontEnd(withSibling());
    const warnings = async () => (await build(p, { failonerror: false })).log.warn;
    const [first] = await warnings();
    expect(first).toMatch(
      /antlr4-maven-plugin is due in query.pom.xml: it has not run for query.*g4.\n.*"prepare": true/,
    );
    mvn(p.dir, /^Run this first: mvn (.*)$/m.exec(first)[1]);
    expect(await build(p)).toMatchObject({ failed: false, log: { warn: [] } });
    edit(p, 'query/src/main/antlr4/shop/Spare.g4', "'a'", "'b'");
    expect(await warnings()).toEqual([expect.stringContaining('Spare.g4 changed')]);
    mvn(p.dir, 'compile');
    expect(await warnings()).toEqual([]);
  });

  test('OpenAPI follows a file that its specification refers to, and not the resources beside it', async () => {
    const configuration = `<inputSpec>\${project.basedir}/src/main/resources/api.yaml</inputSpec><generatorName>jaxrs-spec</generatorName>
      <modelPackage>shop</modelPackage><generateApis>false</generateApis><generateSupportingFiles>false</generateSupportingFiles>
      <configOptions><sourceFolder>src/main/java</sourceFolder><useSwaggerAnnotations>false</useSwaggerAnnotations>
      <useBeanValidation>false</useBeanValidation><useJakartaEe>true</useJakartaEe></configOptions>`;
    const libraries = [
      'com.fasterxml.jackson.core:jackson-annotations:2.18.2',
      'jakarta.annotation:jakarta.annotation-api:2.1.1',
    ];
    const p = project({
      'pom.xml': pom('app', dependencies(...libraries), {
        plugins: executing(
          'org.openapitools:openapi-generator-maven-plugin:7.14.0',
          execution('generate', configuration),
        ),
      }),
      'src/main/resources/api.yaml': `openapi: 3.0.0\ninfo: { title: Shop, version: '1' }\npaths: {}\ncomponents:\n  schemas:\n    Pet: { $ref: './parts/Pet.yaml' }\n`,
      'src/main/resources/parts/Pet.yaml': 'type: object\nproperties:\n  name: { type: string }\n',
      'src/main/resources/page.html': 'one',
      'src/main/java/shop/App.java': 'package shop; class App { String name = new Pet().getName(); }',
    });
    await prepare(p);
    p.write({ 'src/main/resources/page.html': 'two' });
    edit(p, 'src/main/java/shop/App.java', 'String name', 'Object name');
    expect((await prepare(p)).ran).toEqual([]);
    edit(p, 'src/main/resources/parts/Pet.yaml', 'properties:', 'properties:\n  age: { type: integer }');
    expect((await prepare(p)).ran).toEqual([expect.stringContaining('Pet.yaml changed')]);
    expect(text(p, 'target/classes/shop/Pet.class')).toContain('getAge');
    expectMavensOutputs(p);
  }, 300_000);

  test('JAXB generates again though it keeps notes of its own, and its output goes with its plugin', async () => {
    const schema = (type) => `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:shop">
      <complexType name="${type}"><attribute name="id" type="int"/></complexType></schema>`;
    const jaxb = executing(
      'org.jvnet.jaxb:jaxb-maven-plugin:4.0.16',
      execution('generate', '<schemaDirectory>src/main/xsd</schemaDirectory><noFileHeader>true</noFileHeader>'),
    );
    const p = project({
      'pom.xml': pom('app', dependencies('jakarta.xml.bind:jakarta.xml.bind-api:4.0.2'), { plugins: jaxb }),
      'src/main/xsd/shop.xsd': schema('Order'),
      'src/main/java/App.java': 'class App {}',
    });
    // The outputs of an earlier run of Maven are taken over.
    mvn(p.dir, 'generate-sources');
    await prepare(p);
    p.write({ 'src/main/xsd/shop.xsd': schema('Invoice') });
    await prepare(p);
    expect(p.list('target/classes')).toEqual(
      expect.arrayContaining(['META-INF/sun-jaxb.episode', 'shop/Invoice.class']),
    );
    expectMavensOutputs(p);
    edit(p, 'pom.xml', jaxb, '');
    await prepare(p);
    expect([p.list('target/classes'), p.list('target/generated-sources')]).toEqual([['App.class'], []]);
  }, 300_000);
});

describe('a script', () => {
  const GENERATE = `import fs from 'node:fs';
    fs.mkdirSync('target/made', { recursive: true });
    fs.writeFileSync('target/made/Made.java', 'class Made {}');`;
  const withScript = (script, more = {}) => ({
    'pom.xml': pom('app', '', {
      plugins:
        executing(
          'org.codehaus.mojo:exec-maven-plugin:3.5.0',
          execution(
            'exec',
            `<executable>${process.execPath}</executable><commandlineArgs>make.mjs</commandlineArgs>`,
            IN_SOURCES,
          ),
        ) + addingRoot('target/made'),
    }),
    'make.mjs': script,
    'src/main/java/App.java': 'class App { Made made; }',
    ...more,
  });

  test('runs when its output is missing or the pom changed, and a build that it starts does nothing', async () => {
    const nested = "await (await import('gulp-ant-javac')).compile({ pom: 'pom.xml', prepare: true });";
    const p = withGulp(project(withScript(nested + GENERATE)), '');
    const runs = async () => (await prepare(p)).ran;
    expect(await runs()).toHaveLength(1);
    edit(p, 'make.mjs', 'class Made {}', 'class Made { int size; }');
    expect(await runs()).toEqual([]);
    p.remove('target/made');
    expect(await runs()).toEqual([expect.stringContaining('Made.java is missing')]);
    edit(p, 'pom.xml', '</project>', '<!-- again --></project>');
    expect(await runs()).toEqual([expect.stringContaining('pom.xml changed')]);
  });

  test('never costs the user a source that it has rewritten', async () => {
    const hand = 'src/main/java/gen/Hand.java';
    const p = project(
      withScript(`${GENERATE} fs.appendFileSync('${hand}', '// formatted');`, { [hand]: 'package gen; class Hand {}' }),
    );
    await prepare(p);
    edit(p, 'pom.xml', '</project>', '<!-- again --></project>');
    await prepare(p);
    expect(text(p, hand)).toBe('package gen; class Hand {}// formatted// formatted');
  });

  test('that builds a front end is not run, and the log says so once', async () => {
    const npm = execution(
      'exec',
      '<executable>npm</executable><commandlineArgs>run build</commandlineArgs>',
      IN_SOURCES,
    );
    const p = project({
      'pom.xml': pom('app', '', { plugins: executing('org.codehaus.mojo:exec-maven-plugin:3.5.0', npm) }),
      'src/main/java/App.java': 'class App {}',
    });
    const mentions = async () => (await prepare(p)).log.info.filter((line) => line.includes('exec-maven-plugin'));
    expect([await mentions(), await mentions()]).toEqual([[expect.stringMatching(/^"prepare" does not run/)], []]);
  });

  test('in an earlier phase is run too, if nothing else would fill the root, and fails with its own words', async () => {
    const files = withScript("console.error('No licence for this.'); process.exit(3);");
    const p = project({ ...files, 'pom.xml': files['pom.xml'].replace(IN_SOURCES, '<phase>initialize</phase>') });
    await expect(prepare(p)).rejects.toThrow(/could not run exec-maven-plugin[^]*No licence for this/);
    p.write({ 'make.mjs': GENERATE });
    await prepare(p);
    expect(p.list('target/classes')).toEqual(['App.class', 'Made.class']);
  });

  test('is repeated after gulp was killed, without what it had half written', async () => {
    const hang = `if (!fs.existsSync('started')) {
      fs.writeFileSync('target/made/Half.java', 'class Ha');
      fs.writeFileSync('started', '');
      const parent = process.ppid;
      setInterval(() => process.ppid !== parent && process.exit(), 50);
    }`;
    const p = withGulp(
      project(withScript(GENERATE + hang)),
      "exports.default = () => javac.compile({ pom: 'pom.xml', prepare: true });",
    );
    const gulp = startGulp(p);
    await until(() => p.has('started'));
    await gulp.kill('SIGKILL');
    expect((await prepare(p)).ran).toEqual([expect.stringContaining('its last run did not finish')]);
    expect(p.list('target/classes')).toEqual(['App.class', 'Made.class']);
  });
});
