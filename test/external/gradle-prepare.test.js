// With `prepare`, the output folders must become what the real Gradle makes of a fresh copy, at the least cost.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { build, expectGradlesOutputs, gradle, NOTHING, settings, useGradle } from '../support/gradle.js';
import { until } from '../support/gulp.js';
import { edit } from '../support/maven.js';
import { app, ask, programFor, SERVER, watching } from '../support/programs.js';
import { project } from '../support/project.js';
import { freePort } from '../support/servers.js';
import { stream } from '../support/stream.js';

useGradle();

const prepare = (p, options) => build(p, { prepare: true, ...options });
const text = (p, file) => String(p.read(file));
const running = (pattern) => [expect.stringMatching(new RegExp(`Running ${pattern}`))];
const OUT = 'build/resources/main';

test("resources are copied, only a file that a filter changes starts Gradle, and others' files stay", async () => {
  const p = project({
    'settings.gradle': '',
    'gradle.properties': 'version=1',
    'build.gradle': `plugins { id 'java' }
      sourceSets.main.resources { srcDir 'src/main/java'; exclude '/drafts/' }
      processResources {
        filesMatching(['**/app*.yml', 'banner.txt']) { expand(version: version) }
        from('conf') { into 'moved' }
        from('NOTICE') { into 'META-INF' }
        from('pages') { into 'static'; include '*.html'; filter(org.apache.tools.ant.filters.ReplaceTokens, tokens: [v: version]) }
      }`,
    NOTICE: 'notice',
    'pages/a.html': '@v@',
    'pages/b.html': 'plain',
    'pages/c.txt': '',
    'src/main/java/A.java': 'class A {}',
    'src/main/java/beside.xml': '',
    'src/main/resources/config/application.yml': 'version: ${version}',
    'src/main/resources/page.html': '${user}',
    'src/main/resources/page.html~': '',
    'src/main/resources/drafts/x': '',
    'src/test/resources/one.json': '1',
    [`${OUT}/static/bundle.js`]: 'by the front end',
  });
  const again = () => prepare(p, { scope: 'test' });
  expect(p.names((await again()).added)).toEqual(
    expect.arrayContaining([`${OUT}/META-INF/NOTICE`, `${OUT}/static/a.html`]),
  );
  expect(text(p, `${OUT}/static/bundle.js`)).toBe('by the front end');
  p.remove(`${OUT}/static/bundle.js`);
  expect(await again()).toMatchObject(NOTHING);

  p.write({
    'src/main/resources/page.html': '${other}',
    'src/main/resources/new.css': '$',
    'pages/b.html': 'still plain',
  });
  p.remove('src/test/resources/one.json');
  const copied = await again();
  expect(copied).toMatchObject({ started: [], removed: [p.at('build/resources/test/one.json')] });
  expect(copied.written).toHaveLength(3);

  p.write({ 'src/main/resources/banner.txt': 'v${version}' });
  expect((await again()).started).toEqual(
    running(':processResources in Gradle, as src/main/resources/banner.txt needs filtering'),
  );
  p.write({ 'conf/banner.txt': 'v${version}' });
  await again();
  expect(text(p, `${OUT}/moved/banner.txt`)).toBe('v1');
  p.write({ 'gradle.properties': 'version=2' });
  await again();
  expect(text(p, `${OUT}/banner.txt`)).toBe('v2');
  await expectGradlesOutputs(p, 'testClasses');
});

test('resources that the build renames are left to Gradle', async () => {
  const p = project({
    'settings.gradle': '',
    'build.gradle': `plugins { id 'java' }\nprocessResources { rename '(.*)[.]in', '$1.out' }`,
    'src/main/resources/a.in': 'a',
    'src/main/resources/b.in': 'b',
  });
  expect(p.names((await prepare(p)).added)).toEqual([`${OUT}/a.out`, `${OUT}/b.out`]);
  expect(await prepare(p)).toMatchObject(NOTHING);
  p.write({ 'src/main/resources/a.in': 'new' }).remove('src/main/resources/b.in');
  expect(await prepare(p)).toMatchObject({ changed: [p.at(OUT, 'a.out')], removed: [p.at(OUT, 'b.out')] });
  await expectGradlesOutputs(p);
  p.remove('src/main/resources/a.in');
  expect((await prepare(p)).removed).toEqual([p.at(OUT, 'a.out')]);
  expect(await prepare(p)).toMatchObject(NOTHING);
});

test('each generator runs just when it is due, and no other task does', async () => {
  const GRAMMAR = 'src/main/antlr/Words.g4';
  const p = project({
    'settings.gradle': settings('tool'),
    'gradle.properties': 'version=1',
    'build.gradle': `plugins { id 'java'; id 'antlr' }
      configurations { tool }
      dependencies { antlr 'org.antlr:antlr4:4.13.2'; tool project(':tool') }
      def inBuild = { layout.buildDirectory.dir(it).get().asFile }
      def names = tasks.register('names', Copy) { from(fileTree(projectDir) { include '*.name' }); into inBuild('names') }
      def byTool = tasks.register('byTool', JavaExec) {
        classpath = configurations.tool
        mainClass = 'Tool'
        inputs.files names
        outputs.dir inBuild('by-tool')
        args inBuild('names'), inBuild('by-tool')
      }
      def stamp = "class Stamp { static final int V = $version; }"
      def undeclared = tasks.register('undeclared') { doLast { inBuild('stamp').mkdirs(); new File(inBuild('stamp'), 'Stamp.java').text = stamp } }
      sourceSets.main.java.srcDirs byTool, inBuild('stamp')
      def npmBuild = tasks.register('bundle', Exec) { commandLine 'node', '-e', 'process.exit(1)'; outputs.dir 'web/dist' }
      compileJava.dependsOn undeclared
      processResources { from(npmBuild) { into 'static' } }
      tasks.register('announce', Delete) { delete 'announced' }
      classes.dependsOn 'announce'`,
    announced: '',
    'tool/build.gradle': "plugins { id 'java' }",
    'tool/src/main/java/Tool.java': `import java.nio.file.*; public class Tool { public static void main(String[] args) throws Exception {
      for (var file : new java.io.File(args[0]).listFiles()) {
        String name = Files.readString(file.toPath());
        if (name.isEmpty()) throw new Exception("no name in " + file.getName());
        Files.writeString(Path.of(args[1], name + ".java"), "class " + name + " { int one; }");
      } } }`,
    'a.name': 'Alpha',
    'b.name': 'Beta',
    [GRAMMAR]: 'lexer grammar Words; WORD: [a-z]+;',
    'src/main/java/A.java': 'class A { Words words; Alpha alpha; int v = Stamp.V; }',
    'web/dist/app.js': 'built by gulp',
  });
  const first = await prepare(p);
  expect(first.log.info.filter((line) => line.includes('does not run'))).toEqual([
    expect.stringContaining(':bundle'),
    expect.stringContaining(':announce'),
  ]);
  expect([p.has('announced'), text(p, `${OUT}/static/app.js`)]).toEqual([true, 'built by gulp']);
  p.write({ 'notes.txt': 'is no input' });
  expect(await prepare(p)).toMatchObject(NOTHING);

  edit(p, GRAMMAR, 'a-z', 'a-y');
  expect((await prepare(p)).started).toEqual(running(`:generateGrammarSource in Gradle, as ${GRAMMAR} changed`));
  p.remove('b.name');
  const removal = await prepare(p);
  expect(removal).toMatchObject({
    started: running(':names and :byTool in Gradle'),
    removed: [p.at('build/classes/java/main/Beta.class')],
  });
  edit(p, 'tool/src/main/java/Tool.java', 'int one', 'int two');
  expect((await prepare(p)).started).toEqual(
    running(':byTool in Gradle, as tool/build/classes/java/main/Tool.class changed'),
  );

  p.write({ 'a.name': '' });
  await expect(prepare(p)).rejects.toThrow(/Gradle could not run :names and :byTool[^]*no name in a.name/);
  expect(p.has('build/classes/java/main/Alpha.class')).toBe(true);
  p.write({ 'a.name': 'Alpha', 'gradle.properties': 'version=2' });
  const streamed = await stream(p, 'src/main/java/*.java', { gradle: '.', prepare: true });
  expect(streamed.emitted).toEqual(expect.arrayContaining(['A.class', 'Stamp.class']));
  await expectGradlesOutputs(p, 'classes', '-x', 'bundle');

  // Without `prepare`, the warning has a command that works, and that ends the warning.
  await build(p);
  edit(p, GRAMMAR, 'a-y', 'a-x');
  const { log, started } = await build(p);
  expect(started).toEqual([]);
  expect(log.warn).toEqual([expect.stringContaining(`${GRAMMAR} changed`)]);
  await gradle(p.dir, .../Run this first: gradle (.*)/.exec(log.warn[0])[1].split(' '));
  expect(await build(p)).toMatchObject({ log: { warn: [] }, changed: [p.at('build/classes/java/main/Words.class')] });
});

test("a folder of resources may be derived from a generator's output", async () => {
  const p = project({
    'settings.gradle': '',
    'build.gradle': `plugins { id 'java' }
      abstract class Make extends DefaultTask {
        @InputFile abstract RegularFileProperty getSpec()
        @OutputDirectory abstract DirectoryProperty getOut()
        @TaskAction void run() {
          def name = spec.get().asFile.text
          out.get().dir('resources').asFile.mkdirs()
          out.get().file("resources/\${name}.txt").asFile.text = name
        }
      }
      def made = tasks.register('make', Make) { spec = file('name'); out = layout.buildDirectory.dir('made') }.flatMap { it.out }
      sourceSets.main.resources.srcDir made.map { it.dir('resources') }`,
    name: 'One',
    'src/main/java/A.java': 'class A {}',
  });
  expect((await prepare(p)).log.warn).toEqual([]);
  expect(await prepare(p.write({ name: 'Two' }))).toMatchObject({
    started: running(':make in Gradle, as name changed'),
    removed: [p.at(OUT, 'One.txt')],
  });
  await expectGradlesOutputs(p);
});

test("Java is compiled against another language's classes, once Gradle has built them", async () => {
  const p = project({
    'settings.gradle': '',
    'build.gradle': "plugins { id 'groovy' }\ndependencies { implementation localGroovy() }",
    'src/main/java/A.java': 'class A {}',
    'src/main/groovy/G.groovy': 'class G extends A {}',
    'src/test/java/T.java': 'class T { G g; }',
  });
  await expect(prepare(p, { scope: 'test' })).rejects.toThrow(/Run this first: gradle :compileGroovy/);
  await gradle(p.dir, ':compileGroovy');
  expect((await prepare(p, { scope: 'test' })).compiled).toContain(p.at('src/test/java/T.java'));
  edit(p, 'src/main/groovy/G.groovy', '{}', '{ int a }');
  expect((await prepare(p, { scope: 'test' })).log.warn).toEqual([
    expect.stringMatching(/G.groovy changed.\nRun this first: gradle :compileGroovy/),
  ]);
});

test('watch() carries sources, resources and scripts into the running program', async () => {
  const p = project({
    'settings.gradle': settings('lib', 'app'),
    'lib/build.gradle': "plugins { id 'java-library' ",
    'lib/src/main/java/Text.java': 'public class Text { public static String get() { return "one"; } }',
    'app/build.gradle': `plugins { id 'application' }
      application.mainClass = 'Server'
      dependencies { implementation project(':lib') }
      processResources.filesMatching('*.yml') { expand(a: 1) }`,
    'app/src/main/java/Server.java': SERVER,
    'app/src/main/java/Other.java': 'class Other { public static void main(String[] args) {} }',
    'app/src/main/java/App.java': app({
      answer: `try (var in = App.class.getResourceAsStream(line)) { return line.isEmpty() ? Text.get() : new String(in.readAllBytes()); }
        catch (Exception e) { return "none"; }`,
    }),
  });
  const options = { gradle: '.', prepare: true };
  const port = await freePort();
  const { update } = programFor({ basedir: p.dir, ...options, args: [port], ready: port });
  const updates = [];
  const w = watching(p, options, async () => updates.push(await update()));
  const updateAfter = async (change) => {
    const count = updates.length;
    change();
    await until(
      () => updates.length > count,
      () => JSON.stringify(w.log),
    );
    return updates.at(-1);
  };
  const staysQuiet = async () => {
    const before = [w.results.length, w.log.info.length];
    await sleep(1000);
    expect([w.results.length, w.log.info.length]).toEqual(before);
  };
  await w.failsAfter(() => {}, /Gradle could not work out/);
  expect(await updateAfter(() => p.write({ 'lib/build.gradle': "plugins { id 'java-library' }" }))).toBe('started');
  await staysQuiet();
  expect(await updateAfter(() => edit(p, 'lib/src/main/java/Text.java', 'one', 'two'))).toBe('swapped');
  expect(await ask(port)).toBe('two');
  expect(await updateAfter(() => p.write({ 'lib/src/main/resources/static/a.css': 'css' }))).toBe('restarted');
  expect(await ask(port, '/static/a.css')).toBe('css');
  expect(await updateAfter(() => p.write({ 'lib/src/main/resources/static/a.css': 'new' }))).toBe('unchanged');
  expect(await ask(port, '/static/a.css')).toBe('new');
  expect(await updateAfter(() => p.write({ 'app/src/main/resources/a.yml': '$a' }))).toBe('restarted');
  expect(await ask(port, '/a.yml')).toBe('1');
  await staysQuiet();
  expect(await updateAfter(() => edit(p, 'app/build.gradle', 'a: 1', 'a: 2'))).toBe('restarted');
  expect(await ask(port, '/a.yml')).toBe('2');
  await staysQuiet();
});
