// How a program starts and ends, and what is said when it does not.
import { once } from 'node:events';
import net from 'node:net';
import { program } from 'gulp-ant-javac';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isRunning, startGulp, until, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { app, ask, captureLog, programFor, server } from '../support/programs.js';
import { project } from '../support/project.js';
import { accepts, freePort } from '../support/servers.js';

const APP = 'src/App.java';
const main = (name, body = '') =>
  `public class ${name} { public static void main(String[] args) throws Exception { ${body} } }`;
const write = (text) => `java.nio.file.Files.write(java.nio.file.Paths.get("said"), (${text}).getBytes("UTF-8"));`;

async function built(files, options) {
  const p = project(files);
  await p.compile();
  return { ...p, ...programFor({ basedir: p.dir, destdir: 'out', ...options }) };
}

describe('the options', () => {
  test.each([
    [{}, /needs the option "pom", "gradle", "destdir", "classpath" or "modulepath"/],
    [{ destdir: 'out', redy: 80 }, /Unknown option "redy".*Did you mean "ready"/],
    [{ destdir: 'out', ready: 'Started' }, /"ready" must be a port from 1 to 65535, or a RegExp/],
    [{ destdir: 'out', ready: 70_000 }, /"ready" must be a port/],
    [{ destdir: 'out', main: '-version' }, /"main" must be a class such as/],
    [{ destdir: 'out', env: { A: {} } }, /"env.A" must be a string/],
    [{ destdir: 'out', release: '@file' }, /"release"/],
  ])('%j are refused at once', (options, message) => expect(() => program(options)).toThrow(message));

  test('reach the JVM as they are, with no shell', async () => {
    const said = 'java.util.Arrays.asList(args) + System.getProperty("p") + System.getenv("A") + System.getenv("HOME")';
    const p = await built(
      { 'src/A.java': main('A', write(said)), 'work/': '' },
      { args: ['$HOME; x', '', 7, '@file'], jvmargs: '-Dp=a "b"', env: { A: '$(c)', HOME: undefined }, cwd: 'work' },
    );
    await p.run();
    expect(String(p.read('work/said'))).toBe('[$HOME; x, , 7, @file]a "b"$(c)null');
  });

  test('may hold a classpath that is too long for a command line', async () => {
    const classpath = Array.from({ length: 2000 }, (_, index) => `a "long" folder #${index}/${'x'.repeat(60)}`);
    const p = await built({ 'src/A.java': main('A', write('System.getProperty("java.class.path")')) }, { classpath });
    await p.run();
    expect(String(p.read('said'))).toContain(p.at(classpath.at(-1)));
  });

  test('of a build are enough, and classes with preview features get their flag', async () => {
    const p = project({ 'src/A.java': main('A', write('"ran"')) });
    const options = { basedir: p.dir, srcdir: 'src', debug: true };
    await p.compile({ ...options, destdir: undefined });
    p.write({ 'src/A.class': p.read('src/A.class').fill(0xff, 4, 6) });
    await programFor(options).run();
    expect(p.has('said')).toBe(true);
  });
});

describe('the main class', () => {
  const FILES = { 'src/a/First.java': `package a; ${main('First')}`, 'src/Second.java': main('Second', write('"2"')) };

  test('must be chosen among several, which are listed', async () => {
    await expect((await built(FILES)).update()).rejects.toThrow(
      'There are several main classes:\n  Second\n  a.First\nChoose one with the option "main".',
    );
    const p = await built(FILES, { main: 'Second' });
    await p.run();
    expect(p.has('said')).toBe(true);
  });

  test.each([
    [{ 'src/A.java': 'class A { private void main(int x) {} }' }, {}, /No class has a main method in .*out\. Compile/],
    [FILES, { main: 'First' }, /"main" names First, which is not on the classpath\. Did you mean "a.First"/],
    [{ ...FILES, 'src/B.java': 'class B {}' }, { main: 'B' }, /"main" names B, which has no main method/],
    [FILES, { main: 'Second', cwd: 'nowhere' }, /"cwd" names .*nowhere, which is not a folder/],
  ])('is checked before a JVM starts (%#)', async (files, options, message) => {
    await expect((await built(files, options)).update()).rejects.toThrow(message);
  });

  test('that becomes unclear leaves the program running', async () => {
    const s = await server();
    await s.update();
    s.write({ 'src/Second.java': main('Second') });
    await s.build();
    await expect(s.update()).rejects.toThrow('several main classes');
    expect(await s.ask()).toBe('one');
  });
});

describe('a start', () => {
  test('waits for a line of output', async () => {
    const afterStart = `Thread.sleep(300); ${write('""')} System.err.println("\\033[32mall set\\033[0m");`;
    const s = await server({ [APP]: app({ afterStart }) }, { ready: /^all set$/g });
    for (const call of [s.update, s.restart]) {
      await call();
      s.remove('said');
    }
    expect(await s.ask()).toBe('one');
  });

  test('is ready at once without "ready", and a program that has ended is started again', async () => {
    const log = captureLog();
    const p = await built({ 'src/A.java': main('A') });
    for (const count of [1, 2]) {
      expect(await p.update()).toBe('started');
      await until(() => log.info.filter((line) => line.startsWith('The program ended with status 0')).length === count);
    }
  });

  test('fails if the JVM refuses its flags', async () => {
    const p = await built({ 'src/A.java': main('A') }, { jvmargs: '-XX:NoSuchFlag' });
    await expect(p.update()).rejects.toThrow(/ended with status 1 before it was ready[^]*NoSuchFlag/);
  });

  test('fails with the last lines of a crash, and the next call starts again', async () => {
    const s = await server({ [APP]: app({ start: 'throw new Exception("no database");' }) });
    await expect(s.update()).rejects.toThrow(/ended with status 1 before it was ready.*\n.*Exception: no database$/);
    expect(await s.edit(APP, 'throw new', 'new')).toBe('started');
    expect(s.log.error).toEqual([]);
  });

  test.each([true, false])('says that the port is taken, whether or not "ready" names it (%s)', async (isNamed) => {
    const s = await server({}, isNamed ? {} : { ready: /never/ });
    const holder = net.createServer().listen(s.port, '127.0.0.1');
    onTestFinished(() => holder.close());
    await once(holder, 'listening');
    await expect(s.update()).rejects.toThrow(isNamed ? `port ${s.port} is already in use` : 'Its port is taken');
  });

  test('is given up when the program never becomes ready', async () => {
    const wrong = await freePort();
    const s = await server({}, { ready: wrong, readytimeout: 1 });
    await expect(s.update()).rejects.toThrow(
      `not ready after 1 s, and was stopped: nothing accepts connections on port ${wrong}. Correct the option "ready"`,
    );
    expect(await accepts(s.port)).toBe(false);
  });

  test('is cut short by a stop, and so are the calls that wait for it', async () => {
    const s = await server({}, { ready: /never/ });
    const calls = Promise.allSettled([s.update(), s.update()]);
    await until(() => accepts(s.port));
    await s.stop();
    expect((await calls).map(({ reason }) => reason.message)).toEqual(
      Array(2).fill('The program was stopped before it was ready.'),
    );
    expect(await accepts(s.port)).toBe(false);
  });

  test('happens once for calls at the same time', async () => {
    const s = await server();
    expect(await Promise.all([s.update(), s.update(), s.update()])).toEqual(['started', 'unchanged', 'unchanged']);
  });
});

test('a crash after the start is logged', async () => {
  const s = await server({ [APP]: app({ answer: 'Runtime.getRuntime().halt(3); return "";' }) });
  await s.update();
  await s.ask().catch(() => {});
  await until(() => s.log.error.length > 0);
  expect(s.log.error).toEqual(['The program ended with status 3. The next update starts it again.']);
  expect(await s.update()).toBe('started');
});

test('run() rejects unless the status is 0', async () => {
  const p = await built({ 'src/A.java': main('A', 'System.exit(4);') });
  await expect(p.run()).rejects.toThrow('The program A ended with status 4.');
});

test('run() and stop() are gulp tasks, after which gulp ends by itself', async () => {
  const s = await server({ 'src/Once.java': main('Once', 'System.out.println("ran once");') });
  const options = JSON.stringify({ destdir: 'out', main: 'Server', args: [s.port], ready: s.port });
  const tasks = `const { update, stop } = javac.program(${options});
    exports.default = gulp.series(update, javac.program({ destdir: 'out', main: 'Once' }).run, stop);`;
  expect(await startGulp(withGulp(s, tasks)).ended).toMatchObject({
    status: 0,
    output: expect.stringMatching(/Finished 'update'[^]*ran once[^]*Finished 'stop'/),
  });
});

describe('the end', () => {
  /** Its answer is the id of a child that it starts. `setsid` takes a child out of the program's group. */
  const withChildren = (hook) =>
    app({
      start: `Runtime.getRuntime().addShutdownHook(new Thread(() -> { try { ${hook} } catch (Exception e) {} }));`,
      answer: 'return String.valueOf(new ProcessBuilder(line.split(",")).start().pid());',
    });
  const CHILDREN = ['sleep,600', 'setsid,sleep,600', 'sh,-c,trap "" TERM; exec sleep 600'];
  const startChildren = (port, commands) => Promise.all(commands.map((line) => ask(port, line).then(Number)));
  const onlyOnLinux = (context) => skipUnless(context, process.platform === 'linux', 'it needs setsid');

  test('is polite first, and takes the children along', async (context) => {
    onlyOnLinux(context);
    const s = await server({ [APP]: withChildren(`Thread.sleep(200); ${write('""')}`) });
    await s.update();
    const pids = [await s.pid(), ...(await startChildren(s.port, CHILDREN.slice(0, 2)))];
    expect(pids.filter(isRunning)).toEqual(pids);
    await s.stop();
    expect([pids.filter(isRunning), s.has('said'), s.log.error]).toEqual([[], true, []]);
  });

  test('comes by force for those that do not listen', async (context) => {
    onlyOnLinux(context);
    const s = await server({ [APP]: withChildren('Thread.sleep(600000);') });
    await s.update();
    const pids = [await s.pid(), ...(await startChildren(s.port, CHILDREN))];
    await s.restart();
    expect(pids.filter(isRunning)).toEqual([]);
    process.kill(await s.pid(), 'SIGKILL');
  });

  test('of a program that crashes is that of its children too', async (context) => {
    onlyOnLinux(context);
    const s = await server({ [APP]: withChildren('') });
    await s.update();
    const [child] = await startChildren(s.port, CHILDREN.slice(0, 1));
    process.kill(await s.pid(), 'SIGKILL');
    await until(() => !isRunning(child));
    expect(s.log.error).toEqual([expect.stringContaining('was ended by SIGKILL')]);
  });

  test.for([
    ['SIGKILL', true],
    ['SIGKILL', false],
    ['SIGINT', true],
  ])('of gulp by %s is that of the program, with "swap": %s', async ([signal, swap], context) => {
    onlyOnLinux(context);
    const s = await server({ [APP]: withChildren('Thread.sleep(600000);') });
    const options = JSON.stringify({ destdir: 'out', args: [s.port], ready: s.port, swap });
    const gulp = startGulp(withGulp(s, `exports.default = javac.program(${options}).update;`), [], { detached: true });
    await gulp.saw(/Finished 'default'/);
    const pids = [await s.pid(), ...(await startChildren(s.port, CHILDREN))];
    // A terminal signals the whole group.
    process.kill(-gulp.pid, signal);
    await until(async () => !pids.some(isRunning) && !(await accepts(s.port)));
    expect((await gulp.ended).status).toBe(signal);
  });
});
