// When a change is swapped into the running program, and when it restarts it.
import fs from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { until } from '../support/gulp.js';
import { app, ask, server } from '../support/programs.js';
import { project } from '../support/project.js';
import { freePort } from '../support/servers.js';

const APP = 'src/App.java';
const TEXT = 'src/Text.java';
const text = (members = '') => `public class Text { ${members} public static String get() { return "one"; } }`;
const reasons = ({ log }) => log.info.flatMap((line) => /^Restarting the program, as (.*)/.exec(line)?.[1] ?? []);

/** Starts a server and asks it once, so that what an answer needs has run. */
async function started(files, ...options) {
  const s = await server(files, ...options);
  expect(await s.update()).toBe('started');
  await s.ask();
  return s;
}

async function jarOf(files, classpath) {
  const library = project(files);
  await library.compile({ classpath });
  return zipSync(Object.fromEntries(library.list().map((name) => [name, library.read(`out/${name}`)])));
}

test('a swap keeps the JVM and its data, again and again', async () => {
  const s = await started({ [APP]: app({ members: 'static int count;', answer: 'return "one " + ++count;' }) });
  const pid = await s.pid();
  expect(await s.update()).toBe('unchanged');
  expect(await s.edit(APP, '"one "', '"two "')).toBe('swapped');
  expect(await s.ask()).toBe('two 2');
  expect(await s.edit(APP, '"two "', '"three "')).toBe('swapped');
  expect(await s.ask()).toBe('three 3');
  expect([await s.update(), await s.pid()]).toEqual(['unchanged', pid]);
  expect(s.log.info).toContain('Swapped App into the program');
});

describe('what a class declares', () => {
  const BASE = `import java.lang.annotation.*; import java.util.function.*;
    @Retention(RetentionPolicy.RUNTIME) @interface Mark { String value(); }
    @Mark("class") public class Text /*supertypes*/ {
      static final int LIMIT = 1; int first; int second;
      @Mark("method") static String get() { Function<String, String> f = word -> word; return f.apply("one"); }
      static void other(int count) { /*body*/ }
    }`;

  test.each([true, false])('changes only with a restart, whether or not it is loaded (%s)', async (isLoaded) => {
    const s = await started({ [TEXT]: BASE, [APP]: app({ answer: isLoaded ? 'return Text.get();' : 'return "";' }) });
    for (const [from, to] of [
      ['LIMIT = 1', 'LIMIT = 2'],
      ['"class"', '"type"'],
      ['"method"', '"function"'],
      ['/*supertypes*/', 'implements Cloneable'],
      ['int first; int second;', 'int second; int first;'],
      ['int count', 'int size'],
      ['/*body*/', 'Runnable added = () -> {};'],
      ['static void other', 'public static void other'],
    ]) {
      expect(await s.edit(TEXT, from, to), to).toBe('restarted');
      expect(reasons(s).at(-1)).toBe('more than the code of methods changed in Text');
      await s.ask();
    }
  });

  test('does not include the names in a lambda, or the nested classes of others that its code uses', async () => {
    const s = await started({ [TEXT]: BASE, [APP]: app({ answer: 'return Text.get();' }) });
    expect(await s.edit(TEXT, 'word -> word', 'each -> each + Thread.State.NEW')).toBe('swapped');
    expect(await s.ask()).toBe('oneNEW');
  });
});

describe('a method that ran as part of start-up restarts the program', () => {
  const onThread = (code) => `Thread thread = new Thread(() -> { ${code} }); thread.start(); thread.join();`;
  const saved = { members: 'static volatile String saved;', answer: 'return saved;' };
  const holder = 'class Holder { static final String VALUE = Text.get(); }';

  test.each([
    ['before it was ready', { ...saved, start: onThread('saved = Text.get();') }, 'ran during start-up'],
    [
      'on the main thread, later',
      {
        members:
          'static final java.util.concurrent.SynchronousQueue<String> QUEUE = new java.util.concurrent.SynchronousQueue<>();',
        afterStart: 'while (true) { QUEUE.take(); QUEUE.put(Text.get()); }',
        answer: 'QUEUE.put(line); return QUEUE.take();',
      },
      'ran on the main thread',
    ],
    ['below a class initialiser', { answer: 'return Holder.VALUE;' }, 'ran while a class was initialised'],
    ['there, and first elsewhere', { answer: 'Text.get(); return Holder.VALUE;' }, 'ran while a class was initialised'],
  ])('%s', async (_name, parts, reason) => {
    const s = await started({ [APP]: app(parts), [TEXT]: text(), 'src/Holder.java': holder });
    expect(await s.edit(TEXT, 'one', 'two')).toBe('restarted');
    expect(await s.ask()).toBe('two');
    expect(reasons(s)).toEqual([`Text.get() ${reason}`]);
  });

  test("below the initialiser of a library's class, and first elsewhere", async () => {
    const jar = await jarOf({
      'src/Hook.java': 'public class Hook { public static java.util.function.Supplier<String> source; }',
      'src/Lazy.java': 'public class Lazy { public static final String VALUE = Hook.source.get(); }',
    });
    const answer = 'Text.get(); Hook.source = Text::get; return Lazy.VALUE;';
    const paths = { classpath: 'lib.jar' };
    const s = await started({ 'lib.jar': jar, [APP]: app({ answer }), [TEXT]: text() }, paths, paths);
    expect([await s.edit(TEXT, 'one', 'two'), await s.ask()]).toEqual(['restarted', 'two']);
  });

  test("below the initialiser of one of the JDK's classes", async () => {
    const manager = `public class Manager extends java.util.logging.LogManager {
      String value = Text.get(); public String toString() { return value; } }`;
    const answer = 'return java.util.logging.LogManager.getLogManager().toString();';
    const files = { 'src/Manager.java': manager, [APP]: app({ answer }), [TEXT]: text() };
    const s = await started(files, { jvmargs: '-Djava.util.logging.manager=Manager' });
    expect([await s.edit(TEXT, 'one', 'two'), await s.ask()]).toEqual(['restarted', 'two']);
  });

  test('even if it was swapped before that', async () => {
    const answer = 'return line.equals("late") ? Holder.VALUE : Text.get();';
    const s = await started({ [APP]: app({ answer }), [TEXT]: text(), 'src/Holder.java': holder });
    expect([await s.edit(TEXT, 'one', 'two'), await s.ask('late')]).toEqual(['swapped', 'two']);
    expect([await s.edit(TEXT, 'two', 'three'), await s.ask('late')]).toEqual(['restarted', 'three']);
  });

  test('but not a method that runs after an initialiser has ended', async () => {
    const answer = 'return Plain.VALUE + Text.get();';
    const plain = 'class Plain { static final String VALUE = new String("x"); }';
    const s = await started({ [APP]: app({ answer }), [TEXT]: text(), 'src/Plain.java': plain });
    expect([await s.edit(TEXT, 'one', 'two'), await s.ask()]).toEqual(['swapped', 'xtwo']);
  });

  test('nor one that a waiting client calls as soon as the port is open', async () => {
    const client = `new Thread(() -> { while (saved == null) try (java.net.Socket socket = new java.net.Socket("127.0.0.1", Integer.getInteger("port"))) {
      socket.getOutputStream().write('\\n'); saved = new String(socket.getInputStream().readAllBytes());
    } catch (java.io.IOException e) { java.util.concurrent.locks.LockSupport.parkNanos(100000); } }).start();`;
    const port = await freePort();
    const options = { args: [port], ready: port, jvmargs: `-Dport=${port}` };
    const s = await server({ [APP]: app({ ...saved, start: client, answer: 'return "one";' }) }, options);
    await s.update();
    expect([await s.edit(APP, '"one"', '"two"'), await ask(port)]).toEqual(['swapped', 'two']);
  });

  test('nor one whose lines and constants have only moved', async () => {
    const words = Array.from({ length: 300 }, (_, index) => `"word ${index}"`).join();
    const start =
      'for (int i = 0; i < 3; i++) try { switch (i) { case 1: saved = "a" + i; } } finally { saved += "b"; }';
    const members = 'static String saved; static String[] words() { return new String[] { /*words*/ }; }';
    const answer = 'return saved + words().length + " " + new Throwable().getStackTrace()[0].getLineNumber();';
    const s = await started({ [APP]: app({ members, start, answer }) });
    expect(await s.ask()).toBe('a1bb0 5');
    expect([await s.edit(APP, '/*words*/', `${words}\n\n`), await s.ask()]).toEqual(['swapped', 'a1bb300 7']);
  });
});

test('a constructor or an initialiser is swapped only until it has run', async () => {
  const thing = 'class Thing { static String kind = "kind 1"; String value = "value 1"; }';
  const answer = 'return line.isEmpty() ? Thing.class.getName() : Thing.kind + new Thing().value;';
  const s = await started({ 'src/Thing.java': thing, [APP]: app({ answer }) });
  expect(await s.edit('src/Thing.java', 'kind 1', 'kind 2')).toBe('swapped');
  expect(await s.edit('src/Thing.java', 'value 1', 'value 2')).toBe('swapped');
  expect(await s.ask('make')).toBe('kind 2value 2');
  expect(await s.edit('src/Thing.java', 'value 2', 'value 3')).toBe('restarted');
  await s.ask('make');
  expect(await s.edit('src/Thing.java', 'kind 2', 'kind 3')).toBe('restarted');
  expect(reasons(s)).toEqual([
    'a constructor of Thing has already made an object',
    'the static initialiser of Thing ran while a class was initialised',
  ]);
});

test('a loop that is still running restarts the program, but what it calls is swapped', async () => {
  const members = `static volatile String seen; static Thread thread;
    static void loop() { while (true) { seen = "loop " + Text.get(); java.util.concurrent.locks.LockSupport.parkNanos(1000000); } }`;
  const answer = 'if (thread == null) (thread = new Thread(App::loop)).start(); return String.valueOf(seen);';
  const s = await started({ [APP]: app({ members, answer }), [TEXT]: text() });
  expect(await s.edit(TEXT, 'one', 'two')).toBe('swapped');
  await until(async () => (await s.ask()) === 'loop two');
  expect(await s.edit(APP, '"loop "', '"round "')).toBe('restarted');
  expect(reasons(s)).toEqual(['App.loop() is still running']);
});

test('a class that is not loaded yet is swapped, and one that was loaded in between is noticed', async () => {
  const s = await started({ [TEXT]: text(), [APP]: app({ answer: 'return line.isEmpty() ? "" : Text.get();' }) });
  expect(await s.edit(TEXT, 'one', 'two')).toBe('swapped');
  s.write({ [TEXT]: text().replace('one', 'passing') });
  await s.build();
  expect(await s.ask('load')).toBe('passing');
  expect([await s.edit(TEXT, 'passing', 'two'), await s.ask('load')]).toEqual(['restarted', 'two']);
  expect(reasons(s)).toEqual(['it has loaded another version of Text']);
});

test('classes that were written again with the same bytes are no change', async () => {
  const s = await started();
  s.remove('out');
  await s.build();
  expect(await s.update()).toBe('unchanged');
});

test('files that come, go or change', async () => {
  const library = (word) => jarOf({ [TEXT]: text().replace('one', word) });
  const manifest = Buffer.from('Manifest-Version: 1.0\nClass-Path: linked.jar\n');
  const files = {
    'lib/a.jar': zipSync({ 'META-INF/MANIFEST.MF': manifest }),
    'lib/linked.jar': await library('one'),
    [APP]: app({ answer: 'return Text.get();' }),
  };
  const s = await started(files, { classpath: 'lib/a*.jar' }, { classpath: 'lib/a.jar' });
  const after = async (change) => {
    await change();
    return s.update();
  };
  const harmless = ['static/a.js', 'public/b', 'templates/c.html', 'META-INF/resources/d', 'App.java', 'notes~'];
  expect(await after(() => harmless.forEach((name) => s.write({ [`out/${name}`]: 'x' })))).toBe('unchanged');
  expect(await after(() => s.write({ 'lib/linked.jar': files['lib/linked.jar'] }))).toBe('unchanged');
  const two = await library('two');
  for (const change of [
    () => s.write({ 'out/app.properties': 'a' }),
    () => s.write({ 'out/app.properties': 'b' }),
    () => s.remove('out/app.properties'),
    () =>
      s
        .write({ 'src/templates/Page.java': 'package templates; class Page {}' })
        .compile({ classpath: 'lib/a.jar', debug: true }),
    () => s.remove('out/templates/Page.class'),
    () => s.write({ 'lib/linked.jar': two }),
    () => fs.copyFileSync(s.at('lib/a.jar'), s.at('lib/another.jar')),
  ])
    expect(await after(change)).toBe('restarted');
  expect(await s.ask()).toBe('two');
  expect(reasons(s)).toEqual([
    'app.properties is new',
    'app.properties changed',
    'app.properties was removed',
    'the class templates.Page is new',
    'the class templates.Page was removed',
    'linked.jar changed',
    'its classpath changed',
  ]);
});

test('"liveresources" replaces the default patterns', async () => {
  const s = await started({}, { liveresources: ['**/*.sql'] });
  s.write({ 'out/db/a.sql': '' });
  expect(await s.update()).toBe('unchanged');
  s.write({ 'out/static/a.js': '' });
  expect(await s.update()).toBe('restarted');
});

test('a class that another folder hides is not swapped in its place', async () => {
  const s = await server({ [APP]: app({ answer: 'return Text.get();' }), [TEXT]: text() }, { classpath: 'second' });
  const hidden = async (word) => {
    s.write({ 'other/Text.java': text().replace('one', word) });
    await s.compile({ srcdir: 'other', destdir: 'second', debug: true });
    await s.update();
    return s.ask();
  };
  expect([await hidden('one'), await hidden('hidden')]).toEqual(['one', 'one']);
});

test('an entry of the classpath may lie below another', async () => {
  const s = await started({}, { classpath: '.', liveresources: 'src/' });
  expect([await s.edit(APP, 'one', 'two'), await s.ask()]).toEqual(['swapped', 'two']);
});

test('with "swap" off, every change restarts, and the JVM has no agent', async () => {
  const answer = 'return "one " + java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments();';
  const s = await started({ [APP]: app({ answer }) }, { swap: false, env: { JAVA_TOOL_OPTIONS: undefined } });
  expect([await s.edit(APP, 'one', 'two'), await s.ask(), await s.update()]).toEqual([
    'restarted',
    'two []',
    'unchanged',
  ]);
});

test('a class that the JVM refuses restarts the program', async () => {
  const s = await started({ [TEXT]: text(), [APP]: app({ answer: 'return Text.get();' }) });
  // This turns the method's `areturn` into an `ireturn`, which fails verification.
  const bytes = s.read('out/Text.class');
  bytes[bytes.lastIndexOf(0xb0)] = 0xac;
  s.write({ 'out/Text.class': bytes });
  expect([await s.update(), await s.ask()]).toEqual(['restarted', expect.stringContaining('VerifyError')]);
  expect(reasons(s)).toEqual([expect.stringMatching(/^the JVM refused: .*VerifyError/)]);
});

test('methods with names beyond ASCII are told apart', async () => {
  const members = 'static String größe𝒳() { return "one"; } static String größe𝒴() { return "early"; }';
  const s = await started({ [APP]: app({ members, start: 'größe𝒴();', answer: 'return größe𝒳();' }) });
  expect([await s.edit(APP, '"one"', '"two"'), await s.ask()]).toEqual(['swapped', 'two']);
  expect(await s.edit(APP, '"early"', '"late"')).toBe('restarted');
  expect(reasons(s)).toEqual(['App.größe𝒴() ran during start-up']);
});
