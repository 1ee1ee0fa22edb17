import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { jdkFrom, skipUnless } from '../support/jdks.js';
import { buildLibrary, processor } from '../support/library.js';
import { RESIDENT_AND_FORKED } from '../support/modes.js';
import { generating } from '../support/processors.js';
import { javac, project } from '../support/project.js';
import { logged } from '../support/stream.js';

const SOURCES = {
  'src/p/Seed.java': 'package p; @Deprecated class Seed { q.Bean bean; int f() { return 1; } }',
  'src/q/Bean.java': 'package q; /** One. */ public class Bean { int f() { return 1; } }',
  'src/r/Plain.java': 'package r; class Plain { int f() { return 1; } }',
};
const DECLARED = { supports: 'java.lang.Deprecated', isDeclared: true };
const eachSeed = (code) => `for (Element seed : round.getElementsAnnotatedWith(Deprecated.class)) { ${code} }`;
const BEAN = '((javax.lang.model.type.DeclaredType) seed.getEnclosedElements().get(1).asType()).asElement()';

/** Builds once. `edit` changes a text in a file, builds, checks against plain javac, and says what was done. */
async function built(body, traits, { files = SOURCES, ...more } = {}) {
  const p = project(files);
  const options = { ...processor(p, body, traits), ...more };
  const build = async () => {
    const result = await logged(() => p.compile(options));
    expect(p.tree()).toEqual(p.clean(['-g:none', ...options.compilerarg]));
    const reasons = result.log.info.filter((line) => /^(Running|Processing|Compiling)/.test(line));
    return { ...result, compiled: result.compiled.map((file) => path.basename(file, '.java')), reasons };
  };
  const edit = (file, from, to) => p.write({ [file]: String(p.read(file)).replace(from, to) }) && build();
  return { p, options, first: await build(), build, edit };
}

describe.each(RESIDENT_AND_FORKED)('with %j', (mode) => {
  test('a processor runs only for what it has read', async () => {
    const describeBean = `Element bean = ${BEAN}; resource("seen", "" + bean.getEnclosedElements());`;
    const { edit } = await built(eachSeed(describeBean), DECLARED, mode);
    expect(await edit('src/r/Plain.java', 'int f', 'long f')).toMatchObject({ compiled: ['Plain'], reasons: [] });
    expect(await edit('src/q/Bean.java', 'return 1', 'return 2')).toMatchObject({ compiled: ['Bean'], reasons: [] });
    expect(await edit('src/q/Bean.java', '{ int', '{ private int hidden; int')).toMatchObject({
      compiled: ['Bean'],
      reasons: [
        expect.stringMatching(/^Running the processors: tool.Tool reads .*Bean.java, whose declarations changed/),
      ],
    });
  });
});

test('a long chain of classes that a processor comes to read compiles none of them', async () => {
  const links = [...Array(9).keys()].map((n) => [
    `src/c${n}/Link.java`,
    `package c${n}; public class Link { ${n < 8 ? `c${n + 1}.Link next;` : '/** End. */ int end;'} }`,
  ]);
  const follow = `Element at = seed;
    for (List<VariableElement> fields; !(fields = javax.lang.model.util.ElementFilter.fieldsIn(at.getEnclosedElements())).isEmpty(); )
      at = fields.get(0).asType() instanceof javax.lang.model.type.DeclaredType next ? next.asElement() : fields.get(0);
    resource("seen", processingEnv.getElementUtils().getDocComment(at));`;
  const files = { ...Object.fromEntries(links), 'src/Seed.java': '@Deprecated class Seed {}' };
  const { p, edit } = await built(eachSeed(follow), DECLARED, { files });
  expect((await edit('src/Seed.java', '{}', '{ c0.Link first; }')).compiled).toEqual(['Seed']);
  expect(String(p.read('out/seen'))).toContain('End.');
});

test('a comment is followed even if nothing else of its class is read', async () => {
  const { p, edit } = await built(
    eachSeed(`resource("seen", processingEnv.getElementUtils().getDocComment(${BEAN}));`),
    DECLARED,
  );
  await edit('src/q/Bean.java', 'One', 'Two');
  expect(String(p.read('out/seen'))).toContain('Two');
});

test.each([
  ['says nothing of itself', { ...DECLARED, isDeclared: false }],
  ['calls itself incremental', DECLARED],
])('method bodies count for a processor that reads trees, and %s', async (_how, traits) => {
  const { p, edit } = await built(
    eachSeed('resource("seen", com.sun.source.util.Trees.instance(processingEnv).getTree(seed));'),
    traits,
  );
  expect((await edit('src/r/Plain.java', 'return 1', 'return 2')).reasons).toEqual([]);
  expect((await edit('src/p/Seed.java', 'return 1', 'return 7')).compiled).toEqual(['Seed']);
  expect(String(p.read('out/seen'))).toContain('return 7');
});

test.each([
  ['by name', 'getTypeElement("s.Late")'],
  ['by name in an old package', 'getTypeElement("r.Late")'],
  [
    'in a list of its package',
    'getPackageElement("r").getEnclosedElements().stream().map(String::valueOf).sorted().toList()',
  ],
])('a class that a processor looks for %s is found when it comes, and missed when it goes', async (_how, search) => {
  const { p, build } = await built(eachSeed(`resource("seen", processingEnv.getElementUtils().${search});`), DECLARED);
  const folder = search.includes('s.Late') ? 's' : 'r';
  p.write({ [`src/${folder}/Late.java`]: `package ${folder}; class Late {}` });
  expect([(await build()).compiled, String(p.read('out/seen'))]).toEqual([['Late'], expect.stringContaining('Late')]);
  p.remove(`src/${folder}/Late.java`);
  expect([(await build()).compiled, String(p.read('out/seen'))]).toEqual([[], expect.not.stringContaining('Late')]);
});

test('a package that exists only through its subpackage is missed when that goes', async () => {
  const search = 'resource("seen", processingEnv.getElementUtils().getPackageElement("s"));';
  const p = project(SOURCES);
  // With modules, javac hides such a package.
  const { compilerarg } = processor(p, eachSeed(search), DECLARED);
  const options = { compilerarg: [...compilerarg, '--release', '8', '-Xlint:-options'] };
  const seen = async () => (await p.compile(options)) && String(p.read('out/seen'));
  expect(await seen()).toBe('null');
  p.write({ 'src/s/t/Late.java': 'package s.t; class Late {}' });
  expect(await seen()).toBe('s');
  p.remove('src/s');
  expect(await seen()).toBe('null');
});

test("a processor sees a constant's value only when a clean build's first round would", async () => {
  const files = {
    'src/p/Seed.java': 'package p; @Deprecated class Seed { static final int SIZE = k.Limit.MOST; }',
    'src/k/Limit.java': 'package k; public class Limit { public static final int MOST = g.Made.ONE; }',
  };
  const body = eachSeed(`resource("seen", ((VariableElement) seed.getEnclosedElements().get(1)).getConstantValue());
    ${generating('"g.Made"', '"package g; public class Made { public static final int ONE = 1; }"')}`);
  const { p, edit } = await built(body, DECLARED, { files });
  await edit('src/p/Seed.java', '; }', '; int more; }');
  expect(String(p.read('out/seen'))).toBe('null');
  await edit('src/k/Limit.java', 'g.Made.ONE', '1');
  expect(String(p.read('out/seen'))).toBe('1');
});

test('a member that a processor reaches through a name in a tree is followed', async () => {
  const files = {
    'src/p/Seed.java': 'package p; @Deprecated class Seed { static final int SIZE = k.Limit.MOST; }',
    'src/k/Limit.java': 'package k; public class Limit { @SuppressWarnings("one") public static final int MOST = 1; }',
  };
  const body = eachSeed(`var trees = com.sun.source.util.Trees.instance(processingEnv);
    var field = trees.getPath(seed.getEnclosedElements().get(1));
    var value = ((com.sun.source.tree.VariableTree) field.getLeaf()).getInitializer();
    resource("seen", trees.getElement(new com.sun.source.util.TreePath(field, value)).getAnnotationMirrors());`);
  const { p, edit } = await built(body, DECLARED, { files });
  await edit('src/k/Limit.java', 'one', 'two');
  expect(String(p.read('out/seen'))).toContain('two');
});

test('method bodies count for a processor that opens the file of a class', async (context) => {
  skipUnless(context, jdkFrom(18), 'getFileObjectOf needs JDK 18 or later');
  const body = eachSeed(`try {
      Object file = javax.lang.model.util.Elements.class.getMethod("getFileObjectOf", Element.class).invoke(processingEnv.getElementUtils(), ${BEAN});
      resource("seen", ((FileObject) file).getCharContent(true));
    } catch (ReflectiveOperationException e) { throw new IOException(e); }`);
  const p = project(SOURCES);
  const options = { ...processor(p, body, DECLARED), javaHome: jdkFrom(18).home };
  await p.compile(options);
  p.write({ 'src/q/Bean.java': SOURCES['src/q/Bean.java'].replace('return 1', 'return 7') });
  expect(p.names((await p.compile(options)).compiled)).toEqual(['src/q/Bean.java']);
  expect(String(p.read('out/seen'))).toContain('return 7');
});

test("a module's comment is followed", async () => {
  const read =
    'var utils = processingEnv.getElementUtils(); resource("seen", utils.getDocComment(utils.getModuleOf(seed)));';
  const files = { ...SOURCES, 'src/module-info.java': '/** One. */ module shop {}' };
  const { p, edit } = await built(eachSeed(read), DECLARED, { files });
  await edit('src/module-info.java', 'One', 'Two');
  expect(String(p.read('out/seen'))).toContain('Two');
});

test('an annotation cannot be repeated before its container is generated', async () => {
  const files = {
    ...SOURCES,
    'src/k/Tag.java': 'package k; @java.lang.annotation.Repeatable(g.Tags.class) public @interface Tag {}',
    'src/r/Plain.java': 'package r; @k.Tag class Plain {}',
  };
  const container = generating('"g.Tags"', '"package g; public @interface Tags { k.Tag[] value(); }"');
  const { p, options } = await built(eachSeed(container), DECLARED, { files });
  p.write({ 'src/r/Plain.java': 'package r; @k.Tag @k.Tag class Plain {}' });
  expect(p.clean(options.compilerarg)).toBeUndefined();
  await expect(logged(() => p.compile(options))).rejects.toThrow('Plain.java');
});

test('an inherited annotation reaches the processor through a subclass that was not edited', async () => {
  const files = {
    'src/Mark.java': 'import java.lang.annotation.*; @Inherited @Retention(RetentionPolicy.SOURCE) @interface Mark {}',
    'src/Base.java': 'class Base {}',
    'src/Sub.java': 'class Sub extends Base {}',
    'src/Other.java': '@Mark class Other {}',
  };
  const body =
    'resource("seen", round.getElementsAnnotatedWith(processingEnv.getElementUtils().getTypeElement("Mark")));';
  const { p, edit } = await built(body, { supports: 'Mark', isDeclared: true }, { files });
  await edit('src/Base.java', 'class', '@Mark class');
  expect(String(p.read('out/seen'))).toContain('Sub');
});

test('a processor that lists the sources gets them all, and the log says so', async () => {
  const { edit } = await built('resource("seen", round.getRootElements());');
  expect(await edit('src/r/Plain.java', 'class', 'final class')).toMatchObject({
    compiled: ['Plain'],
    reasons: [
      expect.stringMatching(
        /^Processing every source: .*Plain.java, whose declarations changed, and tool.Tool lists all sources/,
      ),
    ],
  });
});

test('generated files that come out the same are not written again, and the summary counts the sources', async () => {
  const body = eachSeed(generating('seed + "Info"', '"package p; class " + seed.getSimpleName() + "Info {}"'));
  const { p, first, edit } = await built(body, DECLARED);
  expect(first.compiled).toEqual(['Seed', 'Bean', 'Plain']);
  expect(first.log.info.at(-1)).toMatch(/^Compiled 3 of 3 sources, plus 1 generated in/);
  const second = await edit('src/p/Seed.java', 'int f', 'long f');
  expect([second.reasons.length, p.names(second.written)]).toEqual([1, ['out/p/Seed.class']]);
  const third = await edit('src/p/Seed.java', '@Deprecated', '');
  expect(p.names(third.removed)).toEqual(['out/p/SeedInfo.class', 'out/p/SeedInfo.java']);
});

test('a generated source is compiled again when a class that it uses changes', async () => {
  const files = {
    ...SOURCES,
    'src/k/Limit.java': 'package k; public class Limit { public static final int MOST = 1; }',
  };
  const { edit } = await built(
    eachSeed(generating('"g.Made"', '"package g; class Made { int n() { return k.Limit.MOST; } }"')),
    DECLARED,
    { files },
  );
  expect(await edit('src/k/Limit.java', '= 1', '= 2')).toMatchObject({
    compiled: ['Limit'],
    reasons: [expect.stringMatching(/the generated .*Made.java uses k.Limit/)],
  });
});

test('a subclass of a generated class gets its parameter names', async () => {
  const files = { ...SOURCES, 'src/g/Sub.java': 'package g; class Sub { Object o = new Made(1) {}; }' };
  const { p, options } = await built(
    eachSeed(generating('"g.Made"', '"package g; class Made { Made(int width) {} }"')),
    DECLARED,
    { files },
  );
  await p.compile({ ...options, debug: true });
  p.write({ 'src/g/Sub.java': 'package g; class Sub { Object o = new Made(2) {}; }' });
  expect(p.names((await p.compile({ ...options, debug: true })).compiled)).toEqual(['src/g/Sub.java']);
  expect(p.tree()).toEqual(p.clean(['-g', ...options.compilerarg]));
});

test("a processor's warning about a source outside the batch is shown", async () => {
  const warn = `if (${BEAN}.getEnclosedElements().size() > 2) processingEnv.getMessager().printMessage(Diagnostic.Kind.WARNING, "too big", seed);`;
  const { p, edit } = await built(eachSeed(warn), DECLARED);
  expect((await edit('src/q/Bean.java', '{ int', '{ int more; int')).diagnostics).toEqual([
    expect.objectContaining({ message: 'too big', file: p.at('src/p/Seed.java') }),
  ]);
});

test('an error in a generated source names its real place', async () => {
  const p = project(SOURCES);
  const options = processor(p, generating('"g.Made"', '"package g; class Made { Nope n; }"'));
  const { diagnostics, log } = await logged(() =>
    p.compile({ ...options, generatedsourcesdir: 'gen', failonerror: false }),
  );
  expect(diagnostics.map(({ file }) => file)).toEqual([p.at('gen/g/Made.java')]);
  expect(log.error[0]).toContain(`${p.at('gen/g/Made.java')}:1`);
});

test('an idle processor still claims its annotations, for -Xlint:processing', async () => {
  const p = project({ 'src/Mark.java': '@interface Mark {}', 'src/A.java': '@Mark class A { int f() { return 1; } }' });
  const { compilerarg } = processor(p, '', { supports: 'Mark', isDeclared: true, claims: true });
  const options = { compilerarg: [...compilerarg, '-Xlint:processing', '-Werror'], failonerror: false };
  await p.compile(options);
  const { log, failed } = await logged(() =>
    p.write({ 'src/A.java': '@Mark class A { int f() { return 2; } }' }).compile(options),
  );
  expect([failed, log.info]).toEqual([false, [expect.stringMatching(/^Compiled 1 of 2/)]]);
  p.write({ 'src/B.java': '@B.Odd class B { @interface Odd {} }' });
  expect((await logged(() => p.compile(options))).failed).toBe(true);
});

test.each([
  [
    'rewrites the sources in memory',
    eachSeed(`try {
      Object modifiers = com.sun.source.util.Trees.instance(processingEnv).getTree((TypeElement) seed).getModifiers();
      modifiers.getClass().getField("flags").setLong(modifiers, 16);
    } catch (ReflectiveOperationException e) { throw new IOException(e); }`),
  ],
  [
    'writes class files',
    'try (OutputStream out = filer.createClassFile("tool.Tool").openOutputStream()) { getClass().getResourceAsStream("Tool.class").transferTo(out); }',
  ],
  [
    'follows the compiler',
    'com.sun.source.util.JavacTask.instance(processingEnv).addTaskListener(new com.sun.source.util.TaskListener() {});',
  ],
])('a processor that %s gets a full build, with its name', async (why, body) => {
  const p = project(SOURCES);
  const options = { ...processor(p, body, DECLARED), listfiles: true };
  await logged(() => p.compile(options));
  const { compiled, log } = await logged(() =>
    p.write({ 'src/r/Plain.java': 'package r; class Plain {}' }).compile(options),
  );
  expect(compiled).toHaveLength(3);
  expect(log.info.filter((line) => line.includes(`tool.Tool ${why}`))).toHaveLength(4);
});

test('with -proc:only, an edit reaches the processor', async () => {
  const p = project(SOURCES);
  const { compilerarg } = processor(p, eachSeed(`resource("seen", ${BEAN}.getEnclosedElements());`), DECLARED);
  const build = () => p.compile({ compilerarg: [...compilerarg, '-proc:only'] });
  await build();
  p.write({ 'src/q/Bean.java': 'package q; public class Bean { int width; }' });
  await build();
  expect([p.list(), String(p.read('out/seen'))]).toEqual([['seen'], expect.stringContaining('width')]);
});

test("a task with -proc:only leaves another task's classes of the same sources alone", async () => {
  const p = project(SOURCES);
  const { compilerarg } = processor(p, 'resource("seen", 1);');
  const compiling = () => p.compile({ taskname: 'classes' });
  await compiling();
  await p.compile({ taskname: 'index', compilerarg: [...compilerarg, '-proc:only'] });
  expect(p.list()).toEqual(['p/Seed.class', 'q/Bean.class', 'r/Plain.class', 'seen']);
  expect((await compiling()).compiled).toEqual([]);
});

describe('a class folder on the classpath', () => {
  /** The processor's own classes are in one folder, and a library with resources in another. */
  async function withFolders(body) {
    const p = project({ 'src/A.java': 'class A { Object o = new lib.L(); }', 'src/B.java': 'class B {}' });
    const library = (code) =>
      buildLibrary(p.write({ 'lib/l/lib/L.java': `package lib; public class L { ${code} }` }), 'l');
    library('int f() { return 1; }');
    processor(p, body);
    const build = () =>
      logged(() => p.compile({ classpath: ['dist/l', 'dist/tool'], compilerarg: ['-processor', 'tool.Tool'] }));
    await build();
    return { p, library, build };
  }

  test('counts by its ABI, and not by its resources', async () => {
    const { p, library, build } = await withFolders('resource("made", 1);');
    library('int f() { return 2; }');
    p.write({ 'dist/l/static/main.js': '', 'dist/l/application.yml': '', 'dist/l/META-INF/services/lib.L': '' });
    expect((await build()).log.info).toEqual([expect.stringMatching(/^Compiled 0 of 2 sources in/)]);
  });

  test("is followed where it holds a processor's code, or a resource that it loads", async () => {
    const load =
      'InputStream in = getClass().getResourceAsStream("/words.txt"); resource("seen", in == null ? "none" : new String(in.readAllBytes()));';
    const { p, build } = await withFolders(load);
    p.write({ 'dist/l/words.txt': 'found' });
    expect([await build(), String(p.read('out/seen'))]).toMatchObject([{ compiled: [], updated: true }, 'found']);
    processor(p, 'resource("seen", "rebuilt");');
    expect([(await build()).compiled.length, String(p.read('out/seen'))]).toEqual([2, 'rebuilt']);
  });
});

describe('"processorpath" and "generatedsourcesdir"', () => {
  const OPTIONS = { processorpath: 'dist/*.jar', generatedsourcesdir: 'gen/java' };

  test.each([{}, { fork: true }, { incremental: 'timestamps' }, { incremental: false }])(
    'work with %j',
    async (mode) => {
      const p = project(SOURCES);
      processor(p, generating('"Made"', '"class Made {}"'));
      const { compiled, log } = await logged(() => p.compile({ ...OPTIONS, ...mode }));
      expect([compiled.length, p.list('gen'), p.has('out/Made.class')]).toEqual([3, ['java/Made.java'], true]);
      expect(log.info.at(-1)).toContain('plus 1 generated');
    },
  );

  test('name what is wrong with them', async () => {
    const p = project({ ...SOURCES, gen: '' });
    await expect(p.compile({ generatedsourcesdir: 'gen' })).rejects.toThrow(
      /"generatedsourcesdir" names .*gen, which is a file/,
    );
    const { log } = await logged(() => p.compile({ processorpath: 'lombok.jar' }));
    expect(log.warn).toEqual([`The option "processorpath" names ${p.at('lombok.jar')}, which does not exist.`]);
  });
});

test('a compiler plugin other than Error Prone gets a full build, with its name', async () => {
  const p = project({
    ...SOURCES,
    'plugin/Quiet.java': `public class Quiet implements com.sun.source.util.Plugin {
      public String getName() { return "Quiet"; }
      public void init(com.sun.source.util.JavacTask task, String... args) {}
    }`,
    'plugin/META-INF/services/com.sun.source.util.Plugin': 'Quiet',
  });
  expect(javac([p.at('plugin/Quiet.java')]).ok).toBe(true);
  const build = () => logged(() => p.compile({ processorpath: 'plugin', compilerarg: '-Xplugin:Quiet' }));
  await build();
  fs.appendFileSync(p.at('src/r/Plain.java'), '// edited');
  expect((await build()).log.info[0]).toBe('Compiling everything: the compiler plugin Quiet may read any source');
});

test('a class that comes to be generated under the name of a source fails, as in a clean build', async () => {
  const p = project({
    'src/p/Make.java': 'package p; public @interface Make { String value(); }',
    'src/p/A.java': 'package p; @Make("q.Free") class A {}',
    'src/q/Taken.java': 'package q; class Taken {}',
  });
  const body = `for (Element each : round.getElementsAnnotatedWith(processingEnv.getElementUtils().getTypeElement("p.Make"))) {
      String name = "" + each.getAnnotationMirrors().get(0).getElementValues().values().iterator().next().getValue();
      try (Writer w = filer.createSourceFile(name).openWriter()) { w.write("package q; class " + name.substring(2) + " {}"); }
    }`;
  const options = processor(p, body, { supports: 'p.Make', isDeclared: true });
  await p.compile(options);
  p.write({ 'src/p/A.java': 'package p; @Make("q.Taken") class A {}' });
  expect(p.clean(options.compilerarg)).toBeUndefined();
  await expect(p.compile(options)).rejects.toThrow('q.Taken');
});
