// watch() and program() on Maven projects.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { compile } from 'gulp-ant-javac';
import { expect, test } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { until } from '../support/gulp.js';
import * as maven from '../support/maven.js';
import { app, ask, programFor, SERVER, watching } from '../support/programs.js';
import { project } from '../support/project.js';
import { freePort } from '../support/servers.js';

const { ANTLR, ANTLR_RUNTIME, builtByMaven, dependencies, edit, modules, outputsOf, plugin, pom } = maven;
const PROJECT = { pom: 'pom.xml', prepare: true };
const TEXT = 'public class Text { public static String get() { return "one"; } }';

/** Waits until the listener has got a result in which this file was written or removed. */
const touches = (p, file) => (result) => [...result.written, ...result.removed].includes(p.at(file));

async function staysQuiet({ results, log }) {
  const counts = () => [results.length, log.error.length, log.info.length];
  const before = counts();
  await sleep(1000);
  expect(counts()).toEqual(before);
}

test('it follows the modules, resources and poms of a reactor, into the running program', async () => {
  const p = project({
    'pom.xml': pom('top', modules('lib', 'app')),
    'lib/pom.xml': pom('lib'),
    'lib/src/main/java/Text.java': TEXT,
    'app/pom.xml': pom('app', dependencies(':lib:1.0')),
    'app/src/main/java/Server.java': SERVER,
    'app/src/main/java/App.java': app({
      answer: 'return line.isEmpty() ? Text.get() : System.getProperty("java.class.path");',
    }),
  });
  const port = await freePort();
  const { update } = programFor({ basedir: p.dir, ...PROJECT, args: [port], ready: port });
  const updates = [];
  const w = watching(p, PROJECT, async () => updates.push(await update()));
  const updateAfter = async (change) => {
    const count = updates.length;
    change();
    await until(
      () => updates.length > count,
      () => JSON.stringify(w.log),
    );
    return updates.at(-1);
  };
  expect(await updateAfter(() => {})).toBe('started');
  await staysQuiet(w);
  expect(await updateAfter(() => edit(p, 'lib/src/main/java/Text.java', 'one', 'two'))).toBe('swapped');
  expect(await ask(port)).toBe('two');
  expect(await updateAfter(() => p.write({ 'app/src/main/resources/static/a.css': '' }))).toBe('unchanged');
  expect(await updateAfter(() => p.write({ 'lib/src/main/resources/a.properties': '' }))).toBe('restarted');
  p.write({ 'app/src/test/java/Test.java': 'class Test {}', 'app/notes.txt': '' });
  await staysQuiet(w);

  // A broken pom changes nothing, and a new module is watched from then on.
  await w.failsAfter(() => edit(p, 'lib/pom.xml', '</project>', ''), /Maven could not work out/);
  expect(await ask(port)).toBe('two');
  const withExtra = { 'extra/pom.xml': pom('extra'), 'pom.xml': pom('top', modules('lib', 'app', 'extra')) };
  expect(await updateAfter(() => p.write({ ...withExtra, 'lib/pom.xml': pom('lib') }))).toBe('unchanged');
  const extra = { 'extra/src/main/java/Extra.java': 'class Extra {}' };
  expect(await updateAfter(() => p.write(extra))).toBe('unchanged');
  expect(p.has('extra/target/classes/Extra.class')).toBe(true);
  expect(await ask(port, 'classpath')).toBe(['app', 'lib'].map((name) => p.at(name, 'target/classes')).join(':'));
  const withRuntime = dependencies(':lib:1.0', maven.dependency(ANTLR_RUNTIME, '<scope>runtime</scope>'));
  expect(await updateAfter(() => p.write({ 'app/pom.xml': pom('app', withRuntime) }))).toBe('restarted');
  expect(await ask(port, 'classpath')).toContain('antlr4-runtime');

  expect(await updateAfter(() => ['app', 'lib'].forEach((name) => p.remove(`${name}/target`)))).toBe('unchanged');
  await staysQuiet(w);
  p.remove('app/src/test');
  expect(outputsOf(p.dir)).toEqual(outputsOf(builtByMaven(p)));
});

test('a pom that is broken or missing from the start is watched', async () => {
  const p = project({ 'lib/pom.xml': '<project>', 'lib/src/main/java/Text.java': TEXT });
  const w = watching(p, PROJECT);
  await w.failsAfter(() => {}, /pom.xml, which is not a file/);
  await w.failsAfter(() => p.write({ 'pom.xml': pom('top', modules('lib')) }), /Maven could not work out/);
  await staysQuiet(w);
  await w.after(() => p.write({ 'lib/pom.xml': pom('lib') }), touches(p, 'lib/target/classes/Text.class'));
});

test("it follows a generator's inputs, and not its outputs, even when it fails", async () => {
  const GRAMMAR = 'src/main/antlr4/Words.g4';
  const p = project({
    'pom.xml': pom('words', dependencies(ANTLR_RUNTIME), { plugins: ANTLR }),
    [GRAMMAR]: "grammar Words; first: 'a';",
  });
  const w = watching(p, PROJECT);
  await w.after();
  await staysQuiet(w);
  await w.after(
    () => edit(p, GRAMMAR, 'first', 'second'),
    touches(p, 'target/classes/WordsParser$SecondContext.class'),
  );
  await staysQuiet(w);
  await w.failsAfter(() => edit(p, GRAMMAR, "'a';", "'a'; ;"), /Words.g4/);
  await staysQuiet(w);
  await w.after(() => edit(p, GRAMMAR, '; ;', ';'));
  await w.after(() => p.remove('target/generated-sources/antlr4/WordsLexer.java'));
  await staysQuiet(w);
  expect(w.results.length).toBe(4);
  expect(outputsOf(p.dir)).toEqual(outputsOf(builtByMaven(p)));
});

test('without "prepare", it builds what the user has had Maven generate', async () => {
  const p = project({
    'pom.xml': pom('words', dependencies(ANTLR_RUNTIME), { plugins: ANTLR }),
    'src/main/antlr4/Words.g4': "grammar Words; first: 'a';",
  });
  const w = watching(p, { pom: 'pom.xml' });
  await w.after();
  await w.after(() => maven.mvn(p.dir, 'generate-sources'), touches(p, 'target/classes/WordsParser.class'));
});

test('it follows a lombok.config that comes, and the file that it imports', async () => {
  const lombok = artifact('org.projectlombok:lombok:1.18.48');
  const p = project({ 'src/A.java': '@lombok.Getter class A { int size; }', '../company.config': '' });
  const w = watching(p, { srcdir: 'src', destdir: 'out', classpath: lombok, processorpath: lombok });
  await w.after();
  await w.after(() => p.write({ 'lombok.config': 'import ../company.config\n' }));
  await w.after(() => p.write({ '../company.config': 'lombok.accessors.fluent = true\n' }), touches(p, 'out/A.class'));
  expect(String(p.read('out/A.class'))).not.toContain('getSize');
  await staysQuiet(w);
});

test("the main class is the one that a pom names, and runs on its module's classpath", async () => {
  const says = (name) =>
    `public class ${name} { public static void main(String[] args) throws Exception {
      java.nio.file.Files.writeString(java.nio.file.Path.of("said"), "${name} " + System.getProperty("java.class.path")); } }`;
  const inManifest = plugin(
    'org.apache.maven.plugins:maven-jar-plugin:3.4.2',
    '<configuration><archive><manifest><mainClass>B</mainClass></manifest></archive></configuration>',
  );
  const p = project({
    'pom.xml': pom('top', modules('a', 'b')),
    'a/pom.xml': pom('a'),
    'a/src/main/java/A.java': says('A'),
    'b/pom.xml': pom('b', '', { plugins: inManifest }),
    'b/src/main/java/B.java': says('B'),
  });
  const options = { basedir: p.dir, pom: 'pom.xml' };
  await compile(options);
  const said = (more) =>
    programFor({ ...options, ...more })
      .run()
      .then(() => fs.readFileSync(p.at('said'), 'utf8'));
  expect(await said()).toBe(`B ${p.at('b/target/classes')}`);
  expect(await said({ main: 'A' })).toBe(`A ${p.at('a/target/classes')}`);
  edit(p, 'a/pom.xml', '<properties>', '<properties><start-class>A</start-class>');
  await expect(said()).rejects.toThrow('There are several main classes:\n  A\n  B');
});
