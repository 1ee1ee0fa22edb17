// How much of a source counts as read by a processor: its headers, its declarations, or its method bodies too.
import { describe, expect, test } from 'vitest';
import { RESIDENT_AND_FORKED } from '../support/modes.js';
import { generating, withProcessors } from '../support/processors.js';

const BEAN = 'src/q/Bean.java';
const SOURCES = {
  'src/p/Seed.java': 'package p; @Deprecated class Seed { q.Bean bean; }',
  [BEAN]: `package q; import k.*;
    /** A bean. */ @Size(Limit.MOST) public class Bean<T extends Number> extends Base { int f() { return 1; } }`,
  'src/k/Base.java': 'package k; public class Base { }',
  'src/k/Size.java': 'package k; @java.lang.annotation.Inherited public @interface Size { int value(); }',
  'src/k/Limit.java': 'package k; public class Limit { public static final int MOST = 1; }',
};
/** The plugin's javac has these packages open to processors, and plain javac needs flags for that. */
const OPEN_JAVAC = ['code', 'model'].map(
  (name) => `-J--add-exports=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`,
);
const TOOLS = 'var elements = processingEnv.getElementUtils(); var types = processingEnv.getTypeUtils();';
const HEADER = `"" + elements.getAllAnnotationMirrors(type) + type.getModifiers() + type.getKind() + type.getSuperclass()
  + type.getInterfaces() + elements.isDeprecated(type) + type.getTypeParameters().stream().map(each -> each.getBounds()).toList()`;

/** A processor that writes down an expression for the class `type`, which is Bean. */
const looking = (expression, traits) => ({
  supports: 'java.lang.Deprecated',
  isDeclared: true,
  body: `${TOOLS} TypeElement type = elements.getTypeElement("q.Bean");
    try { resource("seen", ${expression}); } catch (IOException e) { throw e; } catch (Exception e) { throw new IOException(e); }`,
  ...traits,
});
const LISTING = {
  supports: 'java.lang.Deprecated',
  isDeclared: true,
  body: `${TOOLS} String seen = "";
    for (Element root : round.getRootElements()) if (root instanceof TypeElement type) seen += type + ${HEADER} + type.getRecordComponents();
    resource("seen", seen);`,
};

describe.each([
  ['one class', looking(HEADER)],
  ['every source', LISTING],
])('a processor that reads the header of %s', (_what, tool) => {
  test.each(RESIDENT_AND_FORKED)('stays idle while members come and go, with %j', async (mode) => {
    const { edit } = await withProcessors(SOURCES, { tool }, mode);
    const idle = { ran: [], compiled: ['Bean'] };
    expect(await edit(BEAN, 'int f', '@SafeVarargs static <X> void g(X... all) {} class Inner {} int f')).toMatchObject(
      idle,
    );
    expect(await edit(BEAN, 'import k.*;', 'import k.*; import java.util.List;')).toMatchObject(idle);
    expect((await edit('src/k/Base.java', '{ }', '{ int more; }')).ran).toEqual([]);
    expect((await edit(BEAN, 'public class', 'public final class')).ran).toEqual(['tool']);
  });

  test('runs for each change to that header, wherever it is made', async () => {
    const { p, edit, build } = await withProcessors(SOURCES, { tool });
    const edits = [
      [BEAN, 'Number', 'Thread'],
      [BEAN, 'extends Base', 'extends Base implements Cloneable'],
      [BEAN, 'A bean.', '@deprecated'],
      ['src/k/Limit.java', '= 1', '= 2'],
      [BEAN, '@Size(Limit.MOST)', ''],
      ['src/k/Base.java', 'public', '@Size(7) public'],
    ];
    for (const each of edits) {
      const before = p.tree().seen;
      expect((await edit(...each)).ran, String(each)).toEqual(['tool']);
      expect(p.tree().seen, String(each)).not.toBe(before);
    }
    // A class of the same package wins over the import.
    p.write({ 'src/q/Base.java': 'package q; class Base {}' });
    await build();
    expect(String(p.read('out/seen'))).toContain('q.Base');
  });
});

test.each([
  ['by listing them', 'type.getEnclosedElements()'],
  ['with the inherited ones', 'elements.getAllMembers(type)'],
  ['by the name of a member class', 'elements.getTypeElement("q.Bean.Inner")'],
  [
    'in print',
    '((java.util.function.Supplier<Object>) () -> { var out = new StringWriter(); elements.printElements(out, type); return out; }).get()',
  ],
  ['in a tree', 'com.sun.source.util.Trees.instance(processingEnv).getTree(type)'],
  [
    "in a field of javac's symbol",
    'String.valueOf(type.getClass().getField("members_field").get(type)).contains("Inner")',
  ],
  [
    "in a tree from javac's internals",
    'elements.getClass().getMethod("getTree", Element.class).invoke(elements, type)',
  ],
])('members count for a processor that finds them %s', async (_how, expression) => {
  const { p, edit } = await withProcessors(
    SOURCES,
    { tool: looking(expression) },
    { cleanFlags: expression.includes('getClass') ? OPEN_JAVAC : [] },
  );
  const before = p.tree().seen;
  await edit(BEAN, 'int f', 'class Inner {} int f');
  expect(p.tree().seen).not.toBe(before);
});

test('members count for a processor that asks whether an interface is functional, after another has asked', async () => {
  const files = {
    'src/p/Seed.java': 'package p; @Deprecated class Seed {}',
    [BEAN]: 'package q; public interface Bean { int f(); }',
  };
  const asking = (name) => ({
    ...looking('0'),
    body: `${TOOLS} resource("${name}", elements.isFunctionalInterface(elements.getTypeElement("q.Bean")));`,
  });
  const { p, edit } = await withProcessors(files, { first: asking('one'), second: asking('two') });
  await edit(BEAN, 'int f();', 'int f(); int g();');
  expect(String(p.read('out/two'))).toBe('false');
});

test("a record's members count, as its components lead to them", async () => {
  const files = { ...SOURCES, [BEAN]: 'package q; public record Bean(int size) { public int size() { return 1; } }' };
  const tool = {
    ...LISTING,
    body: `String seen = "";
      for (Element root : round.getRootElements())
        for (var part : ((TypeElement) root).getRecordComponents()) seen += part.getAccessor().getAnnotationMirrors();
      resource("seen", seen);`,
  };
  const { p, edit } = await withProcessors(files, { tool });
  await edit(BEAN, 'public int', '@Override public int');
  expect(String(p.read('out/seen'))).toContain('Override');
});

test('a class that a header only names is followed', async () => {
  const files = {
    ...SOURCES,
    'src/p/Seed.java': 'package p; @Deprecated class Seed {}',
    [BEAN]: 'package q; public class Bean extends ThreadLocal<k.Base> {}',
  };
  const argument = '((javax.lang.model.type.DeclaredType) type.getSuperclass()).getTypeArguments().get(0)';
  // None of these calls reaches the completer of Base.
  const tool = looking(`((javax.lang.model.type.DeclaredType) ${argument}).asElement().asType()`);
  const { p, edit } = await withProcessors(files, { tool });
  await edit('src/k/Base.java', 'class Base', 'class Base<T>');
  expect(String(p.read('out/seen'))).toBe('k.Base<T>');
});

describe('a processor that is not declared incremental', () => {
  const undeclared = (expression) => ({ tool: looking(expression, { isDeclared: false }) });

  test('stays idle for a method body if its code has no means to read one', async () => {
    const { edit } = await withProcessors(
      SOURCES,
      undeclared('type.getEnclosedElements().stream().map(each -> each + "").toList()'),
    );
    expect((await edit(BEAN, 'return 1', 'return 2')).ran).toEqual([]);
    expect((await edit(BEAN, 'int f', 'int g')).ran).toEqual(['tool']);
  });

  const PATH = 'processingEnv.getOptions().get("home").replace("#", "") + "/src/q/Bean.java"';
  test.each([
    ['with java.nio', `Files.readString(Path.of(${PATH}))`],
    ['with java.io', `new Scanner(new FileReader(${PATH})).useDelimiter("@@").next()`],
    ['through a URL', `new String(java.net.URI.create("file:///" + ${PATH}).toURL().openStream().readAllBytes())`],
    [
      'by reflection',
      `new Scanner((Readable) Class.forName("java.io.FileReader").getConstructor(String.class).newInstance(${PATH})).useDelimiter("@@").next()`,
    ],
    [
      'in another of its classes',
      `new Object() { String read() throws IOException { return Files.readString(Path.of(${PATH})); } }.read()`,
    ],
    ['through the Filer', 'filer.getResource(StandardLocation.SOURCE_PATH, "q", "Bean.java").getCharContent(true)'],
  ])('runs for a method body that it reads %s', async (_how, expression) => {
    // The mark keeps the option from being recognised as a path, whose files would be followed.
    const compilerarg = (p) => [`-Ahome=#${p.dir.replaceAll('\\', '/')}`, '-sourcepath', p.at('src')];
    const { p, edit } = await withProcessors(SOURCES, undeclared(`type.getKind() + "" + ${expression}`), {
      compilerarg,
    });
    await edit(BEAN, 'return 1', 'return 7');
    expect(String(p.read('out/seen'))).toContain('return 7');
  });
});

test('in a run on every source, a processor gets the bodies that it comes to ask for', async () => {
  const tool = {
    ...LISTING,
    body: `String seen = "";
      boolean isCurious = processingEnv.getElementUtils().getTypeElement("p.Seed").getModifiers().contains(Modifier.FINAL);
      for (Element root : round.getRootElements()) if (isCurious) seen += com.sun.source.util.Trees.instance(processingEnv).getTree(root);
      resource("seen", seen);`,
  };
  const { p, edit } = await withProcessors(SOURCES, { tool });
  expect((await edit('src/p/Seed.java', 'class', 'final class')).compiled).toEqual(['Seed']);
  expect(String(p.read('out/seen'))).toContain('return 1');
});

test('an import counts where it names a supertype that is yet to be generated', async () => {
  const files = { ...SOURCES, [BEAN]: 'package q; import g.*; public class Bean extends Made {}' };
  const made = generating('"g.Made"', '"package g; public class Made {}"');
  const tool = looking('types.asElement(type.getSuperclass())');
  const { edit } = await withProcessors(files, { tool: { ...tool, body: tool.body + made } });
  expect((await edit(BEAN, 'import g.*', 'import g.Made')).ran).toEqual(['tool']);
});
