import path from 'node:path';
import { expect, test } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { runJava } from '../support/jdks.js';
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
