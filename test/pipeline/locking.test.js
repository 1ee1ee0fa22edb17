import fs from 'node:fs';
import os from 'node:os';
import { describe, expect, test } from 'vitest';
import { keyOf } from '../../lib/system/hash.ts';
import { ageOfProcess } from '../../lib/system/other-processes.ts';
import { pipeTask, start, startGulp, until, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { buildLibrary, processor } from '../support/library.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const HOST = keyOf(os.hostname());
const ticketsOf = (p) => p.list('cache').filter((file) => /\/lock\./.test(file));
const storeOf = (p) =>
  `cache/${
    p
      .list('cache')
      .find((file) => file.endsWith('/outputs'))
      .split('/')[0]
  }`;

/** A project whose processor writes a resource. If the file `hold` exists, it renames that to `held`, and waits until it goes. */
function projectThatHolds() {
  const p = project({ 'src/A.java': 'class A {}' });
  const [hold, held] = ['hold', 'held'].map((name) => `new File(${JSON.stringify(p.at(name))})`);
  const body = `resource("marks", round.getRootElements()); if (${hold}.renameTo(${held})) while (${held}.exists()) Thread.sleep(20);`;
  return { p, options: { destdir: 'out', cachedir: 'cache', ...processor(p, body) } };
}

test('a suspended build keeps its lock, however long its heartbeat is silent', async (context) => {
  skipUnless(context, process.platform !== 'win32', 'it needs SIGSTOP');
  const { p, options } = projectThatHolds();
  const first = startGulp(withGulp(p, pipeTask(options)).write({ hold: '' }));
  await until(() => p.has('held'));
  process.kill(first.pid, 'SIGSTOP');
  const [ticket] = ticketsOf(p);

  // The second gulp's clocks run a minute ahead, which spares the test that wait.
  p.write({
    'later.cjs': `const os = require('os'), { now } = Date, { uptime } = os;
      Date.now = () => now() + 60_000; os.uptime = () => uptime() + 60;`,
  });
  const second = startGulp(p, [], { env: { NODE_OPTIONS: `--require ${JSON.stringify(p.at('later.cjs'))}` } });
  await Promise.race([second.saw('Waiting for another build'), second.ended]);
  expect([second.output, p.has(`cache/${ticket}`)]).toEqual([
    expect.stringContaining('Waiting for another build'),
    true,
  ]);

  // Once the first build has a heartbeat again, the second's clock would make that look old too. So it has done its part.
  await second.kill();
  p.remove('held');
  process.kill(first.pid, 'SIGCONT');
  expect(await first.ended).toMatchObject({ status: 0 });
  expect(p.list()).toEqual(['A.class', 'marks']);
});

describe('a lock that is silent for over 30 seconds is taken over', () => {
  test.each([
    ['from another machine', () => `${keyOf('elsewhere')}.${process.pid}`],
    [
      'when its id now belongs to a newer process',
      () => `${HOST}.${start(process.execPath, ['-e', 'setInterval(() => {}, 99)']).pid}`,
    ],
  ])('%s', async (_name, owner) => {
    const p = project({ 'src/A.java': 'class A {}' });
    await p.compile({ cachedir: 'cache' });
    const ticket = `${storeOf(p)}/lock.${owner()}.0`;
    p.write({ [ticket]: '' }).date(ticket, Date.now() - 60_000);
    expect([(await p.compile({ cachedir: 'cache' })).failed, ticketsOf(p)]).toEqual([false, []]);
  });
});

test.for(['linux', 'darwin'])("a process's age is read as on %s", async (platform, context) => {
  skipUnless(context, process.platform === 'linux' || process.platform === platform, `it needs what ${platform} has`);
  expect(Math.abs(ageOfProcess(process.pid, platform) - process.uptime())).toBeLessThan(3);
  const child = start(process.execPath, ['-e', '']);
  await child.ended;
  expect(ageOfProcess(child.pid, platform)).toBeUndefined();
});

test.each([
  ['its staged resource', (p) => p.remove(`cache/${p.list('cache').find((file) => file.endsWith('/marks'))}`)],
  ['its staging folder', (p) => p.remove(`${storeOf(p)}/scratch`)],
  ['all of cachedir', (p) => p.remove('cache')],
])('a build that loses its lock and %s publishes nothing, and builds again', async (_name, remove) => {
  const { p, options } = projectThatHolds();
  await p.compile(options);
  p.write({ 'src/A.java': 'class A { int a; }', hold: '' });
  const building = logged(() => p.compile(options));
  await until(() => p.has('held'));
  p.remove(`cache/${ticketsOf(p)[0]}`);
  remove(p);
  p.remove('held');
  const { failed, removed, log } = await building;
  expect([failed, removed, p.tree()]).toEqual([false, [], p.clean(['-g:none', ...options.compilerarg])]);
  expect(log.info).toContainEqual(expect.stringContaining('lost its lock'));
});

test('a build that had to wait sees the jars as they are when its turn comes', async () => {
  const { p, options } = projectThatHolds();
  const library = (name, value) => {
    buildLibrary(
      p.write({ [`lib/${name}/Lib.java`]: `public class Lib { public static final String V = "${value}"; }` }),
      name,
    );
    return p.at(`dist/${name}.jar`);
  };
  const [older, newer, added] = [
    library('older', 'old-value'),
    library('newer', 'new-value'),
    library('added', 'added-value'),
  ];
  p.write({ 'app/App.java': 'class App { String v = Lib.V; }', 'jars/': '' });
  const app = { taskname: 'app', srcdir: 'app', cachedir: 'cache', classpath: ['jars/*.jar'] };
  fs.copyFileSync(older, p.at('jars/lib.jar'));
  await p.compile(app);

  for (const [jar, name, value] of [
    [newer, 'lib.jar', 'new-value'],
    [added, 'first.jar', 'added-value'],
  ]) {
    const other = p
      .write({ 'src/A.java': `class A { int ${value.split('-')[0]}Field; }`, hold: '' })
      .compile({ taskname: 'tool', ...options });
    await until(() => p.has('held'));
    const waiting = p.compile(app);
    // Whatever the waiting build does before its turn, it has done after this pause.
    await new Promise((resolve) => setTimeout(resolve, 300));
    fs.copyFileSync(jar, p.at('jars', name));
    p.remove('held');
    await Promise.all([other, waiting]);
    expect(p.read('out/App.class').includes(value), value).toBe(true);
  }
});
