import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { stopDaemon } from 'gulp-ant-javac';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import { encodeRequest } from '../../lib/worker/protocol.ts';
import { useOwnDaemons } from '../support/daemons.js';
import { isRunning, runGulp, startGulp, until, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';

const folder = useOwnDaemons();
afterEach(stopDaemon);

const endpointFiles = () => fs.readdirSync(folder).map((name) => path.join(folder, name));
const endpoint = () => JSON.parse(fs.readFileSync(endpointFiles()[0], 'utf8'));

/** A project whose build() runs gulp, and returns the id of the JVM that compiled. It waits while a file `hold` exists. */
function daemonProject(...flags) {
  const p = project({ 'src/A.java': 'class A {}' });
  const body =
    'if (new File("hold").renameTo(new File("held"))) while (new File("held").exists()) Thread.sleep(20); resource("pid", ProcessHandle.current().pid());';
  const compilerarg = [...processor(p, body).compilerarg, ...flags];
  const task = (destdir) =>
    `() => gulp.src('src/*.java').pipe(javac(${JSON.stringify({ daemon: true, incremental: false, destdir, compilerarg })}))`;
  withGulp(p, `exports.out = ${task('out')};\nexports.other = ${task('other')};`);
  const build = async (name = 'out', env = {}) => {
    expect(await runGulp(p, [name], { env })).toMatchObject({ status: 0 });
    return Number(p.read(`${name}/pid`));
  };
  const hold = async () => {
    const gulp = startGulp(p.write({ hold: '' }), ['out']);
    await until(() => p.has('held'));
    return gulp;
  };
  return { p, build, hold };
}

test('the daemon serves later gulp processes with the same environment, until it is stopped', async () => {
  const { build } = daemonProject();
  const pid = await build();
  expect(await build()).toBe(pid);
  const other = await build('out', { JAVA_TOOL_OPTIONS: '-Dx=1' });
  expect(other).not.toBe(pid);
  expect(await stopDaemon()).toBe(2);
  await until(() => !isRunning(pid) && !isRunning(other));
  expect(endpointFiles()).toEqual([]);
});

test.for(['SIGKILL', 'SIGSTOP'])('a daemon that got %s is replaced', async (signal, context) => {
  skipUnless(context, process.platform === 'linux', 'only on Linux can a frozen daemon be identified and killed');
  const { build } = daemonProject();
  const pid = await build();
  process.kill(pid, signal);
  expect(await build()).toBe(endpoint().pid);
  expect(isRunning(pid)).toBe(false);
});

test.for(['SIGKILL', 'SIGSTOP'])(
  'a daemon that gets %s in mid-compile does not fail the build',
  async (signal, context) => {
    skipUnless(context, process.platform === 'linux', 'only on Linux can a frozen daemon be identified and killed');
    const { p, hold } = daemonProject();
    const gulp = await hold();
    const { pid } = endpoint();
    process.kill(pid, signal);
    expect(await gulp.ended).toMatchObject({ status: 0 });
    expect([p.has('out/A.class'), isRunning(pid)]).toEqual([true, false]);
  },
);

test('a busy daemon is not waited for, and a cancelled build ends it', async () => {
  const { build, hold } = daemonProject();
  const gulp = await hold();
  const { pid } = endpoint();
  expect(await build('other')).not.toBe(pid);
  await gulp.kill('SIGINT');
  await until(() => !isRunning(pid));
});

test.each(['-J-Dgulpantjavac.idleSeconds=2', '-J-Dgulpantjavac.retainedMegabytes=1'])(
  'the daemon ends by itself with %s',
  async (flag) => {
    const pid = await daemonProject(flag).build();
    await until(() => !isRunning(pid));
    expect(endpointFiles()).toEqual([]);
  },
);

test('the secret is for its owner alone, and a client without it is not served', async () => {
  const { build } = daemonProject();
  const pid = await build();
  if (process.platform !== 'win32')
    expect([endpointFiles()[0], folder].map((file) => fs.statSync(file).mode & 0o777)).toEqual([0o600, 0o700]);
  const socket = net.connect(endpoint().port, '127.0.0.1').on('error', () => {});
  socket.resume().write(Buffer.concat([Buffer.alloc(64), encodeRequest(['stop'])]));
  await new Promise((resolve) => socket.on('close', resolve));
  expect(await build()).toBe(pid);
});

test('a server without the secret is told nothing', async () => {
  const { build } = daemonProject();
  const pid = await build();
  const heard = [];
  const server = net.createServer((socket) =>
    socket
      .on('error', () => {})
      .on('data', (bytes) => heard.push(bytes))
      .write(Buffer.alloc(64)),
  );
  onTestFinished(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  fs.writeFileSync(endpointFiles()[0], JSON.stringify({ ...endpoint(), port: server.address().port }));
  expect(await build()).not.toBe(pid);
  // The nonce, and no more.
  expect(Buffer.concat(heard)).toHaveLength(32);
  await until(() => !isRunning(pid));
});

// The daemon waits ten seconds for a client, and the client as long for a sign of life.
test.each([
  ['during the handshake', "require('diagnostics_channel').subscribe('net.client.socket', () => setImmediate(block))"],
  ['during the compile', "setInterval(() => fs.existsSync('held') && setImmediate(block), 10).unref()"],
])('a healthy daemon serves on when another task blocks Node for eleven seconds %s', async (_when, trigger) => {
  const { p, build } = daemonProject();
  const pid = await build();
  const blocking = `const fs = require('fs');
    function block() {
      if (fs.existsSync('blocked')) return;
      fs.writeFileSync('blocked', '');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 11_000);
      setTimeout(() => fs.rmSync('held', { force: true }), 500);
    }
    ${trigger};`;
  p.write({ 'gulpfile.js': `${p.read('gulpfile.js')}\n${blocking}`, ...(trigger.includes('held') && { hold: '' }) });
  expect([await build(), isRunning(pid), p.has('blocked')]).toEqual([pid, true, true]);
});
