// Some processors stay idle while others run, and generated sources that come out the same are not compiled.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkout } from '../support/cache.js';
import { processor } from '../support/library.js';
import { RESIDENT_AND_FORKED } from '../support/modes.js';
import { generating, withProcessors } from '../support/processors.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const LEFT = 'src/l/Left.java';
const RIGHT = 'src/r/Right.java';
const SOURCES = {
  'src/m/A.java': 'package m; public @interface A {}',
  'src/m/B.java': 'package m; public @interface B {}',
  'src/k/Limit.java': 'package k; public class Limit { public static final int MOST = 1; }',
  [LEFT]: 'package l; @m.A public class Left { }',
  [RIGHT]: 'package r; @m.B public class Right { }',
};

const ELEMENTS = 'processingEnv.getElementUtils()';
/** A processor that runs `code` for each `it` that has an annotation of the package m, with the number of its `members`. */
const forEach = (mark, code, traits) => ({
  supports: `m.${mark}`,
  isDeclared: true,
  body: `for (Element it : round.getElementsAnnotatedWith(${ELEMENTS}.getTypeElement("m.${mark}"))) {
    int members = it.getEnclosedElements().size(); ${code} }`,
  ...traits,
});
const companion = (home, head = '', member = '"int members = " + members + ";"') =>
  generating(
    `"${home}." + it.getSimpleName() + "Made"`,
    `"package ${home}; ${head} public class " + it.getSimpleName() + "Made {" + ${member} + "}"`,
  );
const PAIR = {
  one: forEach('A', `${companion('ga')} resource("one.txt", members);`),
  two: forEach('B', `${companion('gb')} resource("two.txt", members);`),
};
const addField = ({ edit }, file, name = 'more') => edit(file, '{ ', `{ int ${name}; `);

test.each([...RESIDENT_AND_FORKED, { generatedsourcesdir: 'out' }])(
  'only the processor that read a change runs, and the files of the other stay, with %j',
  async (mode) => {
    const built = await withProcessors(SOURCES, PAIR, mode);
    const result = await addField(built, LEFT);
    expect(result).toMatchObject({ ran: ['one'], compiled: ['Left'], generated: 1, removed: [] });
    expect(built.p.names(result.written).filter((file) => /Right|two/.test(file))).toEqual([]);
    expect(await addField(built, RIGHT)).toMatchObject({ ran: ['two'], generated: 1 });
    expect(await built.edit(LEFT, 'int more', 'long more')).toMatchObject({ ran: ['one'], generated: 0 });
    expect((await built.edit(RIGHT, '@m.B', '')).removed).toHaveLength(3);
  },
);

test("an idle processor's files come from the build cache too", async () => {
  const buildcache = { dir: project().dir };
  const { p } = await withProcessors(SOURCES, PAIR, { buildcache });
  const twin = checkout(p).write({ [LEFT]: SOURCES[LEFT].replace('{ ', '{ int more; ') });
  const compilerarg = [
    '-processorpath',
    ['one', 'two'].map((name) => twin.at(`dist/${name}.jar`)).join(path.delimiter),
  ];
  const { diagnostics, restored } = await logged(() => twin.compile({ buildcache, compilerarg }));
  expect([diagnostics.map(({ message }) => message), restored.length]).toEqual([['ran one'], 4]);
  expect(twin.tree()).toEqual(twin.clean(['-g:none', ...compilerarg]));
});

test('a generated source that uses a changed class is compiled again, with no processor running', async () => {
  const one = forEach('A', companion('ga', '', '"int most = k.Limit.MOST;"'));
  const { edit } = await withProcessors(SOURCES, { ...PAIR, one });
  expect(await edit('src/k/Limit.java', '= 1', '= 2')).toMatchObject({ ran: [], generated: 1 });
  expect((await edit('src/k/Limit.java', 'MOST', 'LEAST')).failed).toBe(true);
});

test("a generated source that comes out the same is compiled when another's constant changes", async () => {
  const built = await withProcessors(SOURCES, {
    one: forEach('A', companion('ga', '', '"public static final int N = " + members + ";"')),
    two: forEach('B', companion('gb', '', '"int copy = ga.LeftMade.N;"')),
  });
  expect(await addField(built, LEFT)).toMatchObject({ ran: ['one'], generated: 2 });
});

test('a generated superclass that comes out the same keeps its code', async () => {
  const one = forEach(
    'A',
    companion('ga', '', '"int f() { return 7; } Runnable r = new Runnable() { public void run() {} };"'),
  );
  const files = { ...SOURCES, [RIGHT]: 'package r; @m.B public class Right extends ga.LeftMade { }' };
  expect(await addField(await withProcessors(files, { ...PAIR, one }), RIGHT)).toMatchObject({
    ran: ['two'],
    generated: 1,
  });
});

test.each(['out/gb/RightMade.class', 'out/gb/RightMade.java', 'out/two.txt'])(
  'a damaged %s is not reused',
  async (file) => {
    const built = await withProcessors(SOURCES, PAIR);
    built.p.write({ [file]: 'damaged' });
    expect((await addField(built, LEFT)).ran).toEqual(['one', 'two']);
  },
);

describe('a processor runs after all when the other', () => {
  const writing = (expression) =>
    forEach('B', `resource(it.getSimpleName() + ".txt", ${expression});`, { isRepeated: true });

  test('generates a class with its annotation', async () => {
    const built = await withProcessors(SOURCES, {
      one: forEach('A', companion('ga', '" + (members > 1 ? "@m.B" : "") + "')),
      two: writing('members'),
    });
    await addField(built, LEFT);
    expect(built.p.has('out/LeftMade.txt')).toBe(true);
  });

  test('changes a body in a generated class whose tree it reads', async () => {
    const built = await withProcessors(SOURCES, {
      one: forEach('A', companion('ga', '@m.B', '"int f() { return " + members + "; }"')),
      two: writing('com.sun.source.util.Trees.instance(processingEnv).getTree(it)'),
    });
    await addField(built, LEFT);
    expect(String(built.p.read('out/LeftMade.txt'))).toContain('return 2');
  });

  test('generates a class that both looked for in vain', async () => {
    const search = `${ELEMENTS}.getTypeElement("far.away.LeftMade")`;
    const one = forEach(
      'A',
      `Object found = ${search}; if (members > 1) ${companion('far.away')} else ${companion('ga')}`,
    );
    const two = { ...writing('0'), body: `if (round.processingOver()) resource("seen", ${search});` };
    const built = await withProcessors(SOURCES, {
      one: { ...one, body: `${search}; ${one.body}`, isRepeated: true },
      two,
    });
    await addField(built, LEFT);
    expect(String(built.p.read('out/seen'))).toBe('far.away.LeftMade');
  });

  test('causes another round', async () => {
    const two = { ...writing('0'), body: 'runs++; if (round.processingOver()) resource("rounds", runs);' };
    const built = await withProcessors(SOURCES, { one: forEach('A', `if (members > 1) ${companion('ga')}`), two });
    await addField(built, LEFT);
    expect(String(built.p.read('out/rounds'))).toBe('3');
  });

  test('generates a class in another round', async () => {
    const late = generating('"ga.Late"', '"package ga; @m.B class Late {}"');
    const filler = generating('"ga.Filler" + runs', '"package ga; class Filler" + runs + " {}"');
    const when = `${ELEMENTS}.getTypeElement("l.Left").getEnclosedElements().size()`;
    const one = {
      ...forEach('A', ''),
      isRepeated: true,
      body: `if (++runs <= 2) ${filler} if (runs == ${when}) ${late}`,
    };
    const two = writing('runs');
    const built = await withProcessors(SOURCES, { one, two: { ...two, body: `runs++; ${two.body}` } });
    await addField(built, LEFT);
    expect(String(built.p.read('out/Late.txt'))).toBe('3');
  });

  test('comes to claim its annotation', async () => {
    const claims = `${ELEMENTS}.getTypeElement("l.Left").getEnclosedElements().size() > 1`;
    const built = await withProcessors(SOURCES, {
      one: forEach('A', '', { supports: 'm.*', claims }),
      two: writing('members'),
    });
    await addField(built, LEFT);
    expect(built.p.has('out/Right.txt')).toBe(false);
  });

  test('takes the name of its file', async () => {
    const built = await withProcessors(SOURCES, {
      one: forEach('A', 'if (members > 1) resource("mine", "one");'),
      two: forEach('B', 'try { resource("mine", "two"); } catch (FilerException taken) { resource("other", "two"); }'),
    });
    await addField(built, LEFT);
    expect(built.p.has('out/other')).toBe(true);
  });

  test('writes a file that it reads by its path', async () => {
    const place =
      'Path.of(filer.getResource(StandardLocation.CLASS_OUTPUT, "", "anchor").toUri()).resolveSibling("by-path")';
    const built = await withProcessors(SOURCES, {
      one: forEach('A', `if (members > 1) Files.writeString(${place}, "" + members);`),
      two: writing(`Files.exists(${place}) ? Files.readString(${place}) : "none"`),
    });
    await addField(built, LEFT);
    await addField(built, LEFT, 'evenMore');
    expect(String(built.p.read('out/Right.txt'))).toBe('3');
    // The file is not in any record, so its processor cannot be idle either.
    expect((await addField(built, RIGHT)).ran).toEqual(['one', 'two']);
  });

  test('writes a file that it has opened', async () => {
    const two = {
      ...writing('0'),
      body: `runs++;
        try { filer.getResource(StandardLocation.CLASS_OUTPUT, "", "note"); if (runs == 1) resource("seen", "free"); }
        catch (FilerException taken) { if (runs == 1) resource("seen", "taken"); }`,
    };
    const built = await withProcessors(SOURCES, { one: forEach('A', 'if (members > 1) resource("note", 1);'), two });
    await addField(built, LEFT);
    expect(String(built.p.read('out/seen'))).toBe('taken');
  });

  test('has made javac load a package that it lists', async () => {
    const files = { ...SOURCES, 'lib/far/far/Away.java': 'package far; public class Away {}' };
    const one = forEach('A', `${ELEMENTS}.getTypeElement("far.Away");`);
    const two = writing(
      `${ELEMENTS}.getModuleOf(it).getEnclosedElements().stream().map(String::valueOf).sorted().toList()`,
    );
    const compilerarg = (p) => ['-classpath', p.at('dist/far.jar')];
    const built = await withProcessors(files, { one, two }, { library: 'far', compilerarg });
    await addField(built, RIGHT);
    expect(String(built.p.read('out/Right.txt'))).toContain('far');
  });

  test('leaves it a system property', async () => {
    const built = await withProcessors(SOURCES, {
      one: forEach('A', 'System.setProperty("members", "" + members);'),
      two: writing('System.getProperty("members")'),
    });
    await addField(built, LEFT);
    expect(String(built.p.read('out/Right.txt'))).toBe('2');
    await addField(built, RIGHT);
    expect(String(built.p.read('out/Right.txt'))).toBe('2');
  });

  test.each([true, false])('leaves it a static field in a library of both, if declared is %s', async (isDeclared) => {
    const board = { 'lib/board/board/Board.java': 'package board; public class Board { public static int members; }' };
    const built = await withProcessors(
      { ...SOURCES, ...board },
      {
        one: forEach('A', 'board.Board.members = members;', { isDeclared }),
        two: { ...writing('board.Board.members'), isDeclared },
      },
      { library: 'board' },
    );
    await addField(built, LEFT);
    await addField(built, RIGHT);
    expect(String(built.p.read('out/Right.txt'))).toBe('2');
  });
});

test("a processor that lists the sources meets an idle one's in the same round and order", async () => {
  const lister = {
    ...forEach('B', ''),
    isRepeated: true,
    body: `resource("round" + ++runs, round.getRootElements() + " " + ${ELEMENTS}.getTypeElement("r.Right").getEnclosedElements());
      if (runs == 1) ${generating('"gb.Own"', '"package gb; class Own {}"')}`,
  };
  const built = await withProcessors(SOURCES, {
    before: forEach('A', companion('gc')),
    lister,
    after: forEach('A', companion('ga')),
  });
  expect((await addField(built, RIGHT)).ran).toEqual(['lister']);
  expect(String(built.p.read('out/round2'))).toContain('[gc.LeftMade, gb.Own, ga.LeftMade]');
});

test('a file with the path of an output folder is written by its processor again', async () => {
  const uri = 'filer.getResource(StandardLocation.CLASS_OUTPUT, "", "anchor").toUri()';
  const p = project(SOURCES);
  const jars = Object.entries({ ...PAIR, two: forEach('B', `resource("place", ${uri});`) }).map(
    ([name, { body, ...traits }]) => processor(p, body, { name, ...traits }).compilerarg[1],
  );
  await p.compile({ processorpath: jars });
  await logged(() => p.write({ [LEFT]: SOURCES[LEFT].replace('{ ', '{ int more; ') }).compile({ processorpath: jars }));
  expect([String(p.read('out/one.txt')), String(p.read('out/place'))]).toEqual([
    '2',
    expect.stringContaining('/project/out/anchor'),
  ]);
});
