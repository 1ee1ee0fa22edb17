import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { buildWith, checkout, folderCache } from '../support/cache.js';
import { runJava } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const MODES = [{}, { fork: true }];

/** Builds twice, and checks that the first build equals a clean one and that the second has nothing to do. */
async function build(p, options, flags) {
  expect((await logged(() => p.compile(options))).updated).toBe(true);
  if (flags) expect(p.tree()).toEqual(p.clean(['-g:none', ...flags]));
  expect((await p.compile(options)).compiled).toEqual([]);
  return runJava(['-cp', ['out', options.classpath].join(path.delimiter), 'p.Main'], p.dir);
}

test.each(MODES)('Lombok, and its lombok.config (%j)', async (mode) => {
  const lombok = artifact('org.projectlombok:lombok:1.18.48');
  const bean = (fields) => `package p; @lombok.Data class Bean { ${fields} }`;
  const p = project({
    'src/p/Bean.java': bean('int size;'),
    'src/p/Main.java':
      'package p; public class Main { public static void main(String[] a) { System.out.print(new Bean()); } }',
  });
  const options = { ...mode, classpath: lombok, compilerarg: ['-processorpath', lombok] };
  const flags = ['-cp', lombok, '-processorpath', lombok];
  expect(await build(p, options, flags)).toBe('Bean(size=0)');
  // Lombok replaces the Filer's file manager, which must not hide that nobody reads a bundler's file.
  expect((await p.write({ 'out/static/main.js': '' }).compile(options)).compiled).toEqual([]);
  await p.write({ 'out/application.yml': 'one' }).compile(options);
  expect((await p.write({ 'out/application.yml': 'two' }).compile(options)).compiled).toEqual([]);
  ['out/static', 'out/application.yml'].forEach(p.remove);
  expect(await build(p.write({ 'lombok.config': 'lombok.toString.includeFieldNames = false\n' }), options, flags)).toBe(
    'Bean(0)',
  );
  // With a byte order mark the source is compiled from a copy, which the settings must still reach.
  expect(await build(p.write({ 'src/p/Bean.java': `\uFEFF${bean('int size; long more;')}` }), options)).toBe(
    'Bean(0, 0)',
  );
});

test.each(MODES)('MapStruct follows a bean, and leaves nothing behind (%j)', async (mode) => {
  const [api, tool] = ['mapstruct', 'mapstruct-processor'].map((name) => artifact(`org.mapstruct:${name}:1.6.3`));
  const main = (expression) => ({
    'src/p/Main.java': `package p; public class Main { public static void main(String[] a) { System.out.print(${expression}); } }`,
  });
  const p = project({
    'src/p/From.java': 'package p; public class From { public int a = 1, b = 2; }',
    'src/p/To.java': 'package p; public class To { public int a; public String toString() { return "" + a; } }',
    'src/p/Copier.java': 'package p; @org.mapstruct.Mapper public interface Copier { To copy(From from); }',
    ...main('new CopierImpl().copy(new From())'),
  });
  const compilerarg = [
    '-processorpath',
    [tool, api].join(path.delimiter),
    '-Amapstruct.suppressGeneratorTimestamp=true',
  ];
  const [options, flags] = [{ ...mode, classpath: api, compilerarg }, ['-cp', api, ...compilerarg]];
  expect(await build(p, options, flags)).toBe('1');
  p.write({
    'src/p/To.java': 'package p; public class To { public int a, b; public String toString() { return a + " " + b; } }',
  });
  expect(await build(p, options, flags)).toBe('1 2');
  p.remove('src/p/Copier.java');
  await build(p.write(main('0')), options, flags);
  expect(p.list()).toEqual(['p/From.class', 'p/Main.class', 'p/To.class']);
});

test.each(MODES)("Spring's hand-written metadata in destdir is merged, and followed (%j)", async (mode) => {
  const [api, tool] = ['spring-boot', 'spring-boot-configuration-processor'].map((name) =>
    artifact(`org.springframework.boot:${name}:3.5.16`),
  );
  const extra = (name) => ({
    'out/META-INF/additional-spring-configuration-metadata.json': JSON.stringify({
      properties: [{ name, type: 'java.lang.String' }],
    }),
  });
  const p = project({
    'src/p/Shop.java': `package p; @org.springframework.boot.context.properties.ConfigurationProperties("shop")
      public class Shop { public void setName(String name) {} public String getName() { return ""; } }`,
  });
  const properties = async (files) => {
    await logged(() => p.write(files).compile({ ...mode, classpath: api, compilerarg: ['-processorpath', tool] }));
    return JSON.parse(p.read('out/META-INF/spring-configuration-metadata.json')).properties.map(({ name }) => name);
  };
  expect(await properties(extra('shop.a'))).toEqual(['shop.a', 'shop.name']);
  expect(await properties(extra('shop.b'))).toEqual(['shop.b', 'shop.name']);
});

test('a body edit in a Lombok class compiles nothing downstream, and a new field only its users', async () => {
  const [lombok, api, tool] = [
    'org.projectlombok:lombok:1.18.48',
    'org.mapstruct:mapstruct:1.6.3',
    'org.mapstruct:mapstruct-processor:1.6.3',
  ].map(artifact);
  const bean = (rest) => ({
    'src/p/Bean.java': `package p; @lombok.Data public class Bean { private int size; ${rest} }`,
  });
  const p = project({
    ...bean('int f() { return 1; }'),
    'test/t/Copier.java': 'package t; @org.mapstruct.Mapper interface Copier { p.Bean copy(p.Bean from); }',
    'test/t/Other.java': 'package t; @lombok.Value class Other { int n; }',
  });
  const build = async (files) => {
    const options = { classpath: [lombok, api, 'out'], processorpath: [lombok, tool, api] };
    const main = await p.write(files).compile(options);
    const tests = await p.compile({ ...options, srcdir: 'test', destdir: 'test-out' });
    return [p.names([...main.compiled, ...tests.compiled]), tests.updated];
  };
  await build({});
  const edit = { ...bean('int f() { Runnable r = () -> {}; return 2; }'), 'out/static/main.js': '' };
  expect(await build(edit)).toEqual([['src/p/Bean.java'], false]);
  expect(await build(bean('private int more;'))).toEqual([['src/p/Bean.java', 'test/t/Copier.java'], true]);
  expect(String(p.read('test-out/t/CopierImpl.java'))).toContain('getMore');
});

test("Spring's hand-written metadata in Gradle's layout is merged, and followed", async () => {
  const [api, tool] = ['spring-boot', 'spring-boot-configuration-processor'].map((name) =>
    artifact(`org.springframework.boot:${name}:3.5.16`),
  );
  const file = 'build/resources/main/META-INF/additional-spring-configuration-metadata.json';
  const extra = (name) => ({ [file]: JSON.stringify({ properties: [{ name, type: 'java.lang.String' }] }) });
  const p = project({
    'src/p/Shop.java':
      'package p; @org.springframework.boot.context.properties.ConfigurationProperties("shop") public record Shop(int port) {}',
  });
  const cache = folderCache();
  const options = { destdir: 'build/classes/java/main', classpath: api, processorpath: tool };
  const build = async (folder) => {
    const { updated } = await buildWith(folder, cache.option, options);
    const { properties } = JSON.parse(folder.read(`${options.destdir}/META-INF/spring-configuration-metadata.json`));
    return [updated, ...properties.map(({ name }) => name)];
  };
  expect(await build(p)).toEqual([true, 'shop.port']);
  const fresh = checkout(p, extra('shop.c'));
  fresh.remove('build/classes');
  expect(await build(fresh)).toEqual([true, 'shop.c', 'shop.port']);
  expect(await build(p.write(extra('shop.a')))).toEqual([true, 'shop.a', 'shop.port']);
  expect(await build(p.write(extra('shop.b')))).toEqual([true, 'shop.b', 'shop.port']);
  expect(await build(p.write({ 'build/resources/main/application.yml': '' }))).toEqual([false, 'shop.b', 'shop.port']);
  p.remove(file);
  expect(await build(p)).toEqual([true, 'shop.port']);
});

describe('lombok.config', () => {
  const [FLUENT, PLAIN] = [true, false].map((value) => `lombok.accessors.fluent = ${value}\n`);
  const STOP = 'config.stopBubbling = true\n';
  const bean = (name) => `@lombok.Getter class ${name} { int size; }`;
  const isFluent = (p, name) => !p.read(`out/${name}.class`).includes('getSize');
  const withLombok = () => {
    const lombok = artifact('org.projectlombok:lombok:1.18.48');
    return { classpath: lombok, processorpath: lombok };
  };
  const setVariable = (value) => {
    vi.stubEnv('TEAM', value.replaceAll(path.sep, '/'));
    onTestFinished(() => vi.unstubAllEnvs());
  };

  test.each([
    ['<TEAM>/a.config', 'team/a.config'],
    ['~/a.config', 'home/a.config'],
    ['my%20team/a%21.config', 'my team/a!.config'],
    ['team/all.jar!in/a.config', 'team/all.jar', 'in/a.config'],
    ['team/all.zip', 'team/all.zip', 'lombok.config'],
  ])('follows "import %s" as the file comes, changes and goes', async (name, file, entry = undefined) => {
    const p = project({ 'src/A.java': bean('A'), 'lombok.config': `\timport  ${name} \r\n` });
    if (name.includes('<')) setVariable(p.at('team'));
    const compilerarg = name.includes('~') ? [`-J-Duser.home=${p.at('home')}`] : [];
    const build = async (text) => {
      if (text) p.write({ [file]: entry ? zipSync({ [entry]: Buffer.from(text) }) : text });
      await logged(() => p.compile({ ...withLombok(), compilerarg }));
      return isFluent(p, 'A');
    };
    expect([await build(), await build(FLUENT), await build(PLAIN), await build(FLUENT)]).toEqual([
      false,
      true,
      false,
      true,
    ]);
    p.remove(file);
    expect(await build()).toBe(false);
  });

  test('follows a variable whose value changes while the JVM lives', async () => {
    const p = project({ 'src/A.java': bean('A'), 'lombok.config': 'import <TEAM>\n', a: FLUENT, b: PLAIN });
    for (const name of ['a', 'b']) {
      setVariable(p.at(name));
      await p.compile(withLombok());
      expect(isFluent(p, 'A')).toBe(name === 'a');
    }
  });

  // A byte order mark has the source compiled from a copy, and the processor generates a third class.
  const threeKinds = (files, name, links = {}) => {
    const p = project({ 'src/A.java': bean('A'), 'src/Copy.java': `\uFEFF${bean('Copy')}`, ...files }, name);
    const { classpath } = withLombok();
    const { compilerarg } = processor(
      p,
      `try (Writer w = filer.createSourceFile("Made").openWriter()) { w.write("${bean('Made')}"); }`,
    );
    const options = { classpath, processorpath: [compilerarg[1], classpath], cachedir: '../state/cache' };
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(p.at(target), p.at(link), 'junction');
    return async (changes = {}, more = {}) => {
      await logged(() => p.write(changes).compile({ ...options, ...more }));
      return ['A', 'Copy', 'Made'].map((kind) => isFluent(p, kind));
    };
  };

  test.each([
    [
      'a stop in an import',
      false,
      { 'lombok.config': 'import etc/base\n', 'etc/base': STOP, '../lombok.config': FLUENT },
    ],
    [
      'a stop that is cleared',
      true,
      { 'lombok.config': `${STOP}clear config.stopBubbling\n`, '../lombok.config': FLUENT },
    ],
    ['a stop with a comment', true, { 'lombok.config': `${STOP.trim()} # no\n`, '../lombok.config': FLUENT }],
    ['imports from above', true, { 'lombok.config': 'import ../a\nimport ../b\n', '../a': PLAIN, '../b': FLUENT }],
    ['a file above cachedir', false, { '../state/lombok.config': FLUENT }],
    ['an odd path', true, { 'lombok.config': 'import etc/base\n', 'etc/base': FLUENT }, 'a b%20#c!d'],
  ])(
    'gives copies and generated sources their own settings, with %s',
    async (_what, expected, files, name = undefined) => {
      expect(await threeKinds(files, name)()).toEqual([expected, expected, expected]);
    },
  );

  test('is followed above the target of an output folder that is a link', async () => {
    const build = threeKinds({ '../disk/classes/': '' }, 'project', { out: '../disk/classes' });
    expect(await build({ 'lombok.config': FLUENT })).toEqual([true, true, false]);
    expect(await build({ '../disk/lombok.config': FLUENT })).toEqual([true, true, true]);
  });

  test('is followed above and in the folder of generated sources', async () => {
    const build = threeKinds({ 'etc/plain': PLAIN });
    const options = { generatedsourcesdir: 'build/gen' };
    expect(await build({}, options)).toEqual([false, false, false]);
    expect(await build({ 'build/lombok.config': FLUENT }, options)).toEqual([false, false, true]);
    const inside = { 'build/gen/lombok.config': 'import ../../etc/plain\n' };
    expect(await build(inside, options)).toEqual([false, false, false]);
    expect(await build({ 'etc/plain': FLUENT }, options)).toEqual([false, false, true]);
  });
});
