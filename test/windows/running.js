// watch() and program().
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { program, watch } from 'gulp-ant-javac';
import { endWithProcesses, isRunning, until } from '../support/gulp.js';
import { app, ask, SERVER } from '../support/line-server.js';
import { project } from '../support/project.js';
import { freePort } from '../support/servers.js';
import { ACCENTED, BEYOND, gulp, test } from './support.js';

/** It starts a second JVM when asked for "child", and notes in a file that its shutdown hook has run. */
const appThatSays = (text, members = '') =>
  app({
    members: `${members} public static class Child { public static void main(String[] args) throws Exception { Thread.sleep(600_000); } }`,
    start: `Runtime.getRuntime().addShutdownHook(new Thread(() -> new java.io.File("ended politely").mkdir()));`,
    answer: `if (!line.equals("child")) return "${text}";
      return "" + new ProcessBuilder(System.getProperty("java.home") + "/bin/java", "-cp", "out", "App$Child").start().pid();`,
  });
const pidOf = async (port) => parseInt(await ask(port, 'pid'), 10);

async function serverIn(name, more) {
  const p = project({ 'src/Server.java': SERVER, 'src/App.java': appThatSays('one') }, name);
  const port = await freePort();
  const options = { basedir: p.dir, srcdir: 'src', destdir: 'out' };
  const controls = program({ ...options, main: 'Server', args: [port], ready: port, ...more });
  endWithProcesses(controls.stop);
  return { p, port, options, ...controls };
}

test('under watch(), a save is swapped in, or restarts the program, and no process is left', async () => {
  const { p, port, options, update, stop } = await serverIn(BEYOND);
  const updates = [];
  const watcher = watch(options, async () => updates.push(await update()));
  endWithProcesses(() => watcher.close());
  const afterSaving = async (text, members) => {
    updates.length = 0;
    p.write({ 'src/App.java': appThatSays(text, members) });
    await until(() => updates.some((outcome) => outcome !== 'unchanged'));
    return [updates.find((outcome) => outcome !== 'unchanged'), await ask(port)];
  };
  await until(() => updates.length > 0);
  const first = [await pidOf(port), Number(await ask(port, 'child'))];
  assert.deepEqual(await afterSaving('two'), ['swapped', 'two']);
  assert.deepEqual(first.map(isRunning), [true, true]);
  assert.deepEqual(await afterSaving('three', 'int more;'), ['restarted', 'three']);
  assert.ok(p.has('ended politely'));

  const second = [await pidOf(port), Number(await ask(port, 'child'))];
  await watcher.close();
  await stop();
  await until(() => ![...first, ...second].some(isRunning));
});

test('without the agent, the program is ended by force', async () => {
  const { p, port, update, stop } = await serverIn(ACCENTED, { swap: false });
  await p.compile();
  await update();
  const pid = await pidOf(port);
  await stop();
  assert.ok(!isRunning(pid));
});

test('an argument that the code page cannot hold is refused, and not garbled', async () => {
  const { p, run } = await serverIn('app', { args: [BEYOND] });
  await p.compile();
  await assert.rejects(run(), /cannot be passed to a program that reads its arguments in Windows' code page/);
});

test('when gulp is killed, the program, its child and the compiler end too', async () => {
  const p = project({ 'src/Server.java': SERVER, 'src/App.java': appThatSays('one') });
  const port = await freePort();
  const options = JSON.stringify({ srcdir: 'src', destdir: 'out' });
  const dev = gulp(
    p,
    `const { update } = javac.program({ ...${options}, main: 'Server', args: [${port}], ready: ${port} });
    exports.default = () => javac.watch(${options}, () => update().then(console.log));`,
  );
  await dev.saw(/started/);
  const pids = [await pidOf(port), Number(await ask(port, 'child'))];
  // The agent lists the program's children twice a second.
  await sleep(1500);
  await dev.kill('SIGKILL');
  await until(() => !pids.some(isRunning));
  // The compiler's JVM works in the project's folder, which can be removed only once that has ended.
  await until(() => {
    try {
      p.remove('.');
    } catch {
      return false;
    }
    return true;
  });
});
