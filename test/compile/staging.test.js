import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { buildLibrary, processor } from '../support/library.js';
import { RESIDENT_AND_FORKED } from '../support/modes.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const A = { 'src/A.java': 'class A {}' };
const reading = (location, name) =>
  `String text = "none"; try { text = filer.getResource(StandardLocation.${location}, "", "${name}").getCharContent(true).toString(); } catch (IOException absent) {}`;

describe.each(RESIDENT_AND_FORKED)('with %j', (mode) => {
  test.each([
    ['CLASS_OUTPUT', 'out', 'META-INF/extra.json', {}],
    ['CLASS_OUTPUT', 'out', 'page.html', { includeDestClasses: false }],
    ['SOURCE_OUTPUT', 'gen', 'page.html', {}],
  ])("a processor follows others' files in %s (%s/%s, %j)", async (location, folder, name, more) => {
    const p = project({ ...A, 'gen/': '' });
    const { compilerarg } = processor(p, `${reading(location, name)} resource("seen", text);`);
    const build = async () => {
      const { updated } = await p.compile({ ...mode, ...more, compilerarg: [...compilerarg, '-s', 'gen'] });
      return [updated, String(p.read('out/seen'))];
    };
    expect(await build()).toEqual([true, 'none']);
    p.write({ [`${folder}/${name}`]: 'one' });
    expect(await build()).toEqual([true, 'one']);
    p.write({ [`${folder}/static/main.js`]: 'from a bundler' });
    expect(await build()).toEqual([false, 'one']);
    p.write({ [`${folder}/${name}`]: 'two' });
    expect(await build()).toEqual([true, 'two']);
    p.remove(`${folder}/${name}`);
    expect(await build()).toEqual([true, 'none']);
  });
});

describe('a processor that adds to a list in destdir', () => {
  const APPEND = `${reading('CLASS_OUTPUT', 'list')} if (processingEnv.getElementUtils().getTypeElement("B") != null) resource("list", text + " +B");`;
  const B = { 'src/B.java': 'class B {}' };

  test('never sees its own old list', async () => {
    const p = project({ ...A, ...B });
    const options = processor(p, APPEND);
    await p.compile(options);
    await p.write({ 'src/A.java': 'class A { int a; }' }).compile(options);
    expect(String(p.read('out/list'))).toBe('none +B');
  });

  test('sees a hand-written one in each build, which comes back in the end', async () => {
    const p = project({ ...A, ...B, 'out/list': 'mine' });
    const options = processor(p, APPEND);
    const listAfter = async (files) => (await p.write(files).compile(options)) && String(p.read('out/list'));
    expect(await listAfter({})).toBe('mine +B');
    expect(await listAfter({ 'src/A.java': 'class A { int a; }' })).toBe('mine +B');
    expect(await listAfter({ 'out/list': 'copied again' })).toBe('copied again +B');
    p.remove('src/B.java');
    expect(await listAfter({})).toBe('copied again');
  });

  test('leaves a file that replaced its list, when it no longer writes one', async () => {
    const p = project({ ...A, ...B });
    const options = processor(p, APPEND);
    await p.compile(options);
    p.write({ 'out/list': 'mine' }).remove('src/B.java');
    await logged(() => p.compile(options));
    expect(String(p.read('out/list'))).toBe('mine');
  });
});

test.each([(folder) => folder, (folder) => `other,${folder}`])(
  'the folders that an -A option names are inputs (%#)',
  async (value) => {
    const p = project({ ...A, 'settings/deep/colour': 'red' });
    const { compilerarg } = processor(
      p,
      `resource("seen", Files.readString(Path.of(${JSON.stringify(p.at('settings/deep/colour'))})));`,
    );
    const options = { compilerarg: [...compilerarg, `-Asettings=${value(p.at('settings'))}`, '-Aprefix=/'] };
    await logged(() => p.compile(options));
    expect((await p.compile(options)).compiled).toEqual([]);
    await logged(() => p.write({ 'settings/deep/colour': 'green' }).compile(options));
    expect(String(p.read('out/seen'))).toBe('green');
  },
);

test('while no processor asks for a resource, editing one compiles nothing', async () => {
  const p = project({ ...A, 'out/application.yml': 'one' });
  const options = processor(p, 'resource("made", 1);');
  await p.compile(options);
  expect((await p.write({ 'out/application.yml': 'two' }).compile(options)).compiled).toEqual([]);
});

test.each([
  ['on the classpath', reading('CLASS_PATH', 'extra.txt')],
  [
    'beside another',
    'Path file = Path.of(filer.getResource(StandardLocation.CLASS_OUTPUT, "", "other").toUri()).resolveSibling("extra.txt"); String text = Files.exists(file) ? Files.readString(file) : "none";',
  ],
])('a resource in destdir that a processor looks for %s is followed', async (_how, read) => {
  const p = project(A);
  const options = processor(p, `${read} resource("seen", text);`);
  for (const text of ['none', 'one', 'two']) {
    await p.write(text === 'none' ? {} : { 'out/extra.txt': text }).compile(options);
    expect(String(p.read('out/seen'))).toBe(text);
  }
});

test('two tasks whose generated sources carry a date do not rebuild each other for ever', async () => {
  const p = project({ ...A, 'test/B.java': 'class B {}' });
  const options = processor(
    p,
    'String name = round.getRootElements().iterator().next() + "Impl"; try (Writer w = filer.createSourceFile(name).openWriter()) { w.write("class " + name + " {} // " + System.nanoTime()); }',
  );
  const both = async () => [
    (await p.compile({ ...options, taskname: 'main' })).updated,
    (await p.compile({ ...options, taskname: 'test', srcdir: 'test' })).updated,
  ];
  await both();
  await both();
  expect(await both()).toEqual([false, false]);
});

test.each([
  ['no processor is on a path', () => ({})],
  ['processing is off', (p) => ({ compilerarg: [...processor(p, '').compilerarg, '-proc:none'] })],
])("a full build copies others' classes but not their assets, when %s", async (_why, optionsFor) => {
  const p = project({ 'src/A.java': 'class A { B b; }', 'lib/b/B.java': 'class B {}', 'out/static/logo.png': '' });
  buildLibrary(p, 'b');
  p.write({ 'out/B.class': p.read('dist/b/B.class') });
  const options = optionsFor(p);
  const copyFile = vi.spyOn(fs, 'copyFileSync');
  onTestFinished(() => copyFile.mockRestore());
  await p.compile(options);
  expect(p.names(copyFile.mock.calls.map(([from]) => from))).toEqual(['out/B.class']);
});
