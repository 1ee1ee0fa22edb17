// The agent among class loaders, modules, debuggers and other agents.
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Agent } from '../../lib/program/agent.ts';
import { start, until } from '../support/gulp.js';
import { jdk } from '../support/jdks.js';
import { app, ask, programFor, SERVER, server } from '../support/programs.js';
import { project } from '../support/project.js';
import { accepts, freePort } from '../support/servers.js';

const APP = 'src/App.java';
const TEXT = 'src/Text.java';
const TEXT_SOURCE = 'public class Text { public static String get() { return "one"; } }';

/** Answers with `Text.get()` from the program's own loader, and from one more that has this parent. */
const inSecondLoader = (parent) =>
  app({
    members: 'static ClassLoader loader;',
    answer: `if (loader == null) loader = new java.net.URLClassLoader(new java.net.URL[] { new java.io.File("out").toURI().toURL() }, ${parent});
      return Text.get() + loader.loadClass("Text").getMethod("get").invoke(null);`,
  });

test('a class is swapped in every loader that has it', async () => {
  const s = await server({ [APP]: inSecondLoader('null'), [TEXT]: TEXT_SOURCE });
  await s.update();
  expect([await s.ask(), await s.edit(TEXT, 'one', 'two'), await s.ask()]).toEqual(['oneone', 'swapped', 'twotwo']);
});

test('a loader that hides the probes works, and its classes restart the program', async () => {
  const strict = `new ClassLoader(null) { protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("java.")) throw new ClassNotFoundException(name); return super.loadClass(name, resolve); } }`;
  const s = await server({ [APP]: inSecondLoader(strict), [TEXT]: TEXT_SOURCE });
  await s.update();
  expect([await s.ask(), await s.edit(TEXT, 'one', 'two'), await s.ask()]).toEqual(['oneone', 'restarted', 'twotwo']);
  expect(s.log.info).toContain('Restarting the program, as Text.get() cannot be observed');
});

test('a method with no room for a probe works, and restarts the program', async () => {
  // Each statement takes three bytes, which leaves the method three short of the limit.
  const huge = `public class Text { public static String get() { int i = 0; ${'i++;'.repeat(21_842)} return "one"; } }`;
  const s = await server({ [APP]: app({ answer: 'return Text.get();' }), [TEXT]: huge });
  await s.update();
  expect([await s.ask(), await s.edit(TEXT, 'one', 'two'), await s.ask()]).toEqual(['one', 'restarted', 'two']);
});

test('reflection and stack traces show nothing of the probes', async () => {
  const answer = `return App.class.getDeclaredMethods().length + " " + App.class.getDeclaredFields().length + " "
    + java.util.Arrays.toString(new Throwable().getStackTrace());`;
  const [withAgent, without] = await Promise.all(
    [true, false].map(async (swap) => {
      const s = await server({ [APP]: app({ answer }) }, { swap });
      await s.update();
      return s.ask();
    }),
  );
  expect(withAgent).toMatch(/^3 0 \[App.answer\(App.java:5\), Server.answer/);
  expect(withAgent).toBe(without);
});

test('a program of modules is found, started as one, and swapped', async () => {
  const p = project({
    'src/shop/module-info.java': 'module shop { requires words; requires java.management; }',
    'src/shop/shop/Server.java': `package shop; ${SERVER}`,
    'src/shop/shop/App.java': `package shop; ${app({ answer: 'return App.class.getModule() + words.Text.get();' })}`,
    'src/words/module-info.java': 'module words { exports words; }',
    'src/words/words/Text.java': `package words; ${TEXT_SOURCE}`,
  });
  const port = await freePort();
  const options = { basedir: p.dir, modulesourcepath: 'src', destdir: 'out' };
  const { update } = programFor({ ...options, args: [port], ready: port });
  const step = async (files) => {
    await p.write(files).compile({ ...options, srcdir: undefined });
    return [await update(), await ask(port)];
  };
  expect(await step({})).toEqual(['started', 'module shopone']);
  const two = `package words; ${TEXT_SOURCE.replace('one', 'two')}`;
  expect(await step({ 'src/words/words/Text.java': two })).toEqual(['swapped', 'module shoptwo']);
  const open = 'open module words { exports words; }';
  expect(await step({ 'src/words/module-info.java': open })).toEqual(['restarted', 'module shoptwo']);
});

test.each([
  ['--limit-modules=java.base,java.management', {}],
  [
    '-Djava.system.class.loader=Loader',
    {
      'src/Loader.java':
        'public class Loader extends ClassLoader { public Loader(ClassLoader parent) { super(parent); } }',
    },
  ],
])('with %s there is no agent, which is said, and the program restarts', async (flag, files) => {
  const s = await server(files, { jvmargs: flag });
  await s.update();
  expect([await s.edit(APP, 'one', 'two'), await s.ask()]).toEqual(['restarted', 'two']);
  expect(s.log.warn).toEqual([expect.stringContaining(`cannot be combined with ${flag}`)]);
});

test('another agent sees the original bytes, and its changes and the probes survive each other', async () => {
  const other = project({
    'src/Other.java': `import java.lang.instrument.*;
      public class Other {
        public static Instrumentation instrumentation;
        public static boolean sawProbes;
        public static void premain(String args, Instrumentation given) {
          instrumentation = given;
          given.addTransformer(new ClassFileTransformer() {
            public byte[] transform(ClassLoader loader, String name, Class<?> old, java.security.ProtectionDomain domain, byte[] bytes) {
              if (!"Text".equals(name)) return null;
              String text = new String(bytes, java.nio.charset.StandardCharsets.ISO_8859_1);
              sawProbes |= text.contains("gulpantjavac");
              return text.replace("plain", "woven").getBytes(java.nio.charset.StandardCharsets.ISO_8859_1);
            }
          });
        }
      }`,
  });
  await other.compile();
  const jar = zipSync({
    'META-INF/MANIFEST.MF': Buffer.from('Premain-Class: Other\nCan-Retransform-Classes: true\n'),
    ...Object.fromEntries(other.list().map((name) => [name, other.read(`out/${name}`)])),
  });
  const answer = `if (line.equals("late")) return Holder.VALUE;
    Other.instrumentation.retransformClasses(Text.class); return Text.get() + " " + Other.sawProbes;`;
  const files = {
    'other.jar': jar,
    [APP]: app({ answer }),
    [TEXT]: TEXT_SOURCE.replace('one', 'plain one'),
    'src/Holder.java': 'class Holder { static final String VALUE = Text.get(); }',
  };
  const s = await server(files, { jvmargs: '-javaagent:other.jar' }, { classpath: 'other.jar' });
  await s.update();
  expect(await s.ask()).toBe('woven one false');
  expect([await s.edit(TEXT, 'one', 'two'), await s.ask()]).toEqual(['swapped', 'woven two false']);
  await s.ask('late');
  expect([await s.edit(TEXT, 'two', 'three'), await s.ask('late')]).toEqual(['restarted', 'woven three']);
});

test('a debugger can hold the start, stop at a line, read a parameter, and go on after a swap', async () => {
  const debugPort = await freePort();
  const jvmargs = `-agentlib:jdwp=transport=dt_socket,server=y,suspend=y,quiet=y,address=127.0.0.1:${debugPort}`;
  const s = await server({ [APP]: app({ answer: '\nreturn "one " + line;' }) }, { jvmargs, readytimeout: 1 });
  const starting = s.update();
  await until(() => accepts(debugPort));
  // This outlasts the time limit, and lets the JVM listen again after the connection above.
  await new Promise((resolve) => setTimeout(resolve, 1500));
  const jdb = start(path.join(jdk.home, 'bin', 'jdb'), [
    '-connect',
    `com.sun.jdi.SocketAttach:hostname=127.0.0.1,port=${debugPort}`,
  ]);
  await jdb.saw(/VM Started[^]*main\[1\]/);
  jdb.type('stop thread at App:6');
  await jdb.saw(/Deferring breakpoint/);
  jdb.type('cont');
  expect(await starting).toBe('started');

  const paused = s.ask('first');
  await jdb.saw(/Breakpoint hit: "thread=Thread-\d+", App.answer\(\), line=6/);
  const [, thread] = /"thread=(Thread-\d+)"/.exec(jdb.output);
  jdb.type('threads');
  await jdb.saw(new RegExp(`${thread} +running`));
  jdb.type(`thread ${new RegExp(`\\)(\\w+) +${thread} `).exec(jdb.output)[1]}`);
  jdb.type('print line');
  await jdb.saw(/line = "first"/);
  expect(await s.edit(APP, 'one', 'two')).toBe('swapped');
  jdb.type('exit');
  expect([await paused, await s.ask('second')]).toEqual(['one first', 'two second']);
});

test('a client without the secret is sent nothing, and does not keep the agent out', async () => {
  const { dir, at } = project();
  const agent = new Agent('agent.jar');
  await agent.listen(dir, { swaps: true, hasDebugger: false, classNames: [] });
  const [port, agentSecret, nodeSecret] = fs.readFileSync(at('agent'), 'utf8').split('\n');
  const reply = agent.markReady();
  const idle = net.connect(Number(port), '127.0.0.1').on('error', () => {});
  expect(await ask(Number(port), nodeSecret)).toBe('');
  const answer = ask(Number(port), `${agentSecret}\ndone`);
  expect(await reply).toBeUndefined();
  expect(await accepts(Number(port))).toBe(false);
  agent.close();
  expect(await answer).toBe(`${nodeSecret}\0\0\0\x05ready`);
  idle.destroy();
});
