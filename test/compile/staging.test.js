import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { buildWith, checkout, folderCache } from '../support/cache.js';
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

describe('a processor that derives paths from the class folder', () => {
  const OUT = 'Path out = Path.of(filer.getResource(StandardLocation.CLASS_OUTPUT, "", "x").toUri()).getParent();';
  const TOP = `${OUT} Path top = out.getParent().getParent();`;
  const FILES = { ...A, 'pom.xml': 'pom', 'src/main/resources/a.txt': 'one', 'target/old.txt': 'old' };
  const destdir = 'target/classes';

  test.each([...RESIDENT_AND_FORKED, { cachedir: '../state' }, { cachedir: 'tools/state' }, { verify: true }])(
    'finds the project, and follows its resources (%j)',
    async (mode) => {
      const p = project(FILES);
      const options = processor(
        p,
        `${TOP} resource("seen", top.getFileName() + " " + Files.readString(top.resolve("pom.xml")) + " "
          + Files.readString(top.resolve("src/main/resources/a.txt")) + " " + Files.exists(top.resolve("tools/state")));`,
      );
      const build = async (files) => {
        const { updated } = await logged(() => p.write(files).compile({ ...options, ...mode, destdir }));
        return [updated, String(p.read('target/classes/seen'))];
      };
      expect(await build({})).toEqual([true, 'project pom one false']);
      expect(await build({})).toEqual([false, 'project pom one false']);
      expect(await build({ 'src/main/resources/a.txt': 'two' })).toEqual([true, 'project pom two false']);
      expect(p.list('target')).toEqual(['classes/A.class', 'classes/seen', 'old.txt']);
    },
  );

  test('finds what lies beside an output folder outside the project', async () => {
    const [p, other] = [project(A), project({ 'build/resources/main/a.txt': 'one' })];
    const options = processor(
      p,
      `${TOP} resource("seen", Files.readString(top.resolveSibling("resources/main/a.txt")));`,
    );
    for (const text of ['one', 'two']) {
      other.write({ 'build/resources/main/a.txt': text });
      await p.compile({ ...options, destdir: other.at('build/classes/java/main') });
      expect(String(other.read('build/classes/java/main/seen'))).toBe(text);
    }
  });

  test('has its resources in the key of the build cache', async () => {
    const [p, cache] = [project(FILES), folderCache()];
    const { compilerarg } = processor(
      p,
      `${TOP} resource("seen", Files.readString(top.resolve("src/main/resources/a.txt")));`,
    );
    const options = { destdir, processorpath: path.relative(p.dir, compilerarg[1]) };
    await buildWith(p, cache.option, options);
    expect((await buildWith(checkout(p), cache.option, options)).compiled).toEqual([]);
    const edited = checkout(p, { 'src/main/resources/a.txt': 'two' });
    await buildWith(edited, cache.option, options);
    expect(String(edited.read('target/classes/seen'))).toBe('two');
  });

  test.each([true, false])('writes beside the class folder (links can be made: %s)', async (canLink) => {
    const p = project(FILES);
    const options = processor(
      p,
      `${TOP} Files.writeString(Files.createDirectories(out.resolveSibling("site/api")).resolve("index"), "new");
      Files.writeString(out.resolveSibling("old.txt"), " more", StandardOpenOption.APPEND);
      Files.delete(top.resolve("pom.xml")); Files.writeString(top.resolve("pom.xml"), "replaced");`,
    );
    if (!canLink) {
      const link = vi.spyOn(fs, 'symlinkSync').mockImplementation(() => {
        throw new Error('EPERM');
      });
      onTestFinished(() => link.mockRestore());
    }
    await p.compile({ ...options, destdir });
    const texts = ['target/site/api/index', 'target/old.txt', 'pom.xml'].map((file) => String(p.read(file)));
    expect(texts).toEqual(['new', 'old more', 'replaced']);
  });

  test('does not replace a file that it could not see', async () => {
    const p = project({ ...FILES, '../notes': 'mine' });
    const options = processor(p, `${TOP} Files.writeString(top.resolveSibling("notes"), "its own");`);
    const { log } = await logged(() => p.compile({ ...options, destdir }));
    expect(String(p.read('../notes'))).toBe('mine');
    expect(String(log.warn)).toContain('could not be written');
  });

  test('leaves real paths in messages and texts, and draws a warning for a class', async () => {
    const p = project(FILES, 'my project');
    const options = processor(
      p,
      `${TOP} resource("paths", out + "|" + top.resolve("pom.xml") + "|" + out.resolve("x").toUri().getRawPath());
      processingEnv.getMessager().printMessage(Diagnostic.Kind.NOTE, "in " + out + " of " + top);
      try (Writer w = filer.createSourceFile("G").openWriter()) { w.write("class G { String s = \\"" + out.toUri() + "\\"; }"); }`,
    );
    const { diagnostics } = await logged(() => p.compile({ ...options, destdir }));
    const [out, pom, uri] = String(p.read('target/classes/paths')).split('|');
    expect([out, pom]).toEqual([p.at(destdir), p.at('pom.xml')]);
    expect(uri).toMatch(/javac-test-\w+\/my%20project\/target\/classes\/x$/);
    expect(uri).not.toContain('staging');
    expect(diagnostics.map(({ message }) => message)).toEqual([
      `in ${p.at(destdir)} of ${p.dir}`,
      expect.stringContaining(`${p.at(destdir, 'G.class')} holds the path of a temporary folder`),
    ]);
  });

  test.each([
    ['out', 'out/gen'],
    ['gen/out', 'gen'],
  ])('writes into nested folders (%s, %s)', async (classes, generatedsourcesdir) => {
    const p = project(A);
    const options = {
      ...processor(p, 'try (Writer w = filer.createSourceFile("G").openWriter()) { w.write("class G {}"); }'),
      destdir: classes,
      generatedsourcesdir,
    };
    const expected = [`${classes}/A.class`, `${classes}/G.class`, `${generatedsourcesdir}/G.java`].sort();
    expect(p.names((await p.compile(options)).written)).toEqual(expected);
    expect((await p.compile(options)).updated).toBe(false);
  });

  test("leaves the user's files alone, also when a killed build's links are cleared away", async () => {
    const p = project(FILES);
    const options = { ...processor(p, ''), destdir };
    const remove = fs.rmSync;
    const skipCleanUp = vi.spyOn(fs, 'rmSync').mockImplementation((file, flags) => {
      if (!String(file).includes('scratch') || !flags?.recursive) remove(file, flags);
    });
    onTestFinished(() => skipCleanUp.mockRestore());
    const stamps = () => Object.keys(FILES).map((file) => fs.statSync(p.at(file)).ctimeMs);
    const before = stamps();
    await p.compile(options);
    skipCleanUp.mockRestore();
    const store = fs.readdirSync(p.at('.gulp-ant-javac')).find((name) => p.has(`.gulp-ant-javac/${name}/scratch`));
    const leftovers = () => fs.readdirSync(p.at('.gulp-ant-javac', store, 'scratch'));
    expect(leftovers()).toHaveLength(1);
    await p.write({ 'src/B.java': 'class B {}' }).compile(options);
    expect(leftovers()).toEqual([]);
    expect(stamps()).toEqual(before);
  });
});
