import fs from 'node:fs';
import { expect, test } from 'vitest';
import { pipeTask, runGulp, start, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';

const OLD = {
  'src/p/A.java': 'package p; class A { static final int K = 1; class Old {} }',
  'src/p/B.java': 'package p; class B { int k = A.K; }',
};
const NEW = { ...OLD, 'src/p/A.java': 'package p; class A { static final int K = 2; class New {} }' };
const GONE = { 'src/p/B.java': 'package p; class B {}' };
const OPTIONS = { destdir: 'out', cachedir: 'cache' };

// Kills gulp just before its nth change to the cache or the output.
const KILLER = `
  const fs = require('fs');
  let left = Number(process.env.KILL_AT);
  for (const name of ['writeFileSync', 'renameSync', 'rmSync']) {
    const real = fs[name];
    fs[name] = (...args) => {
      if (String(args[0]).startsWith(process.cwd()) && --left === 0) process.kill(process.pid, 'SIGKILL');
      return real(...args);
    };
  }
  require('module').syncBuiltinESMExports();`;

// With more sources, the state is appended to and not written whole.
test.each([
  [0, 'compiling'],
  [40, 'compiling'],
  [0, 'restoring'],
])(
  'with %i more sources, after a kill at any step of %s the next build is right, whether the edit stays, is undone, or the source goes',
  async (count, work) => {
    const buildcache = work === 'restoring' && { dir: project().dir };
    if (buildcache) await project(NEW).compile({ ...OPTIONS, buildcache });
    const more = Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`src/q/C${n}.java`, `package q; class C${n} {}`]),
    );
    const p = withGulp(project(more), pipeTask({ ...OPTIONS, buildcache })).write({ 'killer.cjs': KILLER });
    const clean = new Map([OLD, NEW, GONE].map((files) => [files, project({ ...files, ...more }).clean()]));
    const seen = new Set();
    let [status, output] = [];
    for (let step = 1; status !== 0; step++) {
      await p.write(OLD).compile(OPTIONS);
      ({ status, output } = await runGulp(p.write(NEW), [], {
        env: { KILL_AT: String(step), NODE_OPTIONS: '--require ./killer.cjs' },
      }));
      seen.add(JSON.stringify(p.tree()));
      // Each way on, from the same wreck.
      const wreck = project();
      for (const folder of ['out', 'cache']) fs.cpSync(p.at(folder), wreck.at(folder), { recursive: true });
      for (const files of [OLD, GONE, NEW]) {
        p.remove('src/p');
        await p.write(files).compile(OPTIONS);
        expect(p.tree(), `killed at step ${step}`).toEqual(clean.get(files));
        if (files === NEW) break;
        for (const folder of ['out', 'cache']) {
          p.remove(folder);
          fs.cpSync(wreck.at(folder), p.at(folder), { recursive: true });
        }
      }
    }
    // The old output, the new, and the mixtures between.
    expect(seen.size).toBeGreaterThan(3);
    expect(output.includes('restored 2')).toBe(work === 'restoring');
  },
);

test('two gulp processes on one destdir take turns', async () => {
  const p = project(OLD);
  withGulp(p, pipeTask({ ...OPTIONS, ...processor(p, 'Thread.sleep(1500);') }));
  const runs = await Promise.all([runGulp(p), runGulp(p)]);
  expect(runs.map(({ output }) => /Compiled \d of 2/.exec(output)?.[0]).sort()).toEqual([
    'Compiled 0 of 2',
    'Compiled 2 of 2',
  ]);
  expect(p.tree()).toEqual(p.clean());
});

test('a failed build leaves the last good output', async () => {
  const p = project(OLD);
  await p.compile();
  const good = p.tree();
  await expect(p.write({ 'src/p/A.java': 'package p; class A {}' }).compile()).rejects.toThrow('cannot find symbol');
  expect(p.tree()).toEqual(good);
});

test.for(['outputs', 'state'])(
  'no space for the file "%s" is a clear error, and the next build is right',
  async (name, context) => {
    skipUnless(context, fs.existsSync('/dev/full'), 'it needs /dev/full');
    const p = project(OLD);
    await p.compile(OPTIONS);
    fs.symlinkSync(
      '/dev/full',
      `${p.at(
        'cache',
        p.list('cache').find((file) => file.includes(`/${name}`)),
      )}.new`,
    );
    await expect(p.write(NEW).compile(OPTIONS)).rejects.toThrow(/no space left on device[^]*Free some space/);
    await p.write(OLD).compile(OPTIONS);
    expect(p.tree()).toEqual(p.clean());
  },
);

test.for(['out/p', 'cache'])(
  'a read-only %s is a clear error, and the next build is right',
  async (folder, context) => {
    skipUnless(
      context,
      process.platform === 'linux' || process.getuid?.() > 0,
      'it needs file modes that bind this user',
    );
    const p = withGulp(project(OLD), pipeTask(OPTIONS));
    await p.compile(OPTIONS);
    const folders = [p.at(folder), ...fs.readdirSync(p.at(folder)).map((name) => p.at(folder, name))];
    for (const each of folders) fs.chmodSync(each, 0o555);
    // File modes bind root only once it gives up its right to override them.
    const command = [
      ...(process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : []),
      process.execPath,
      'node_modules/gulp/bin/gulp.js',
    ];
    const { status, output } = await start(command[0], command.slice(1), { cwd: p.write(NEW).dir }).ended;
    for (const each of folders) fs.chmodSync(each, 0o755);
    expect(output).toMatch(/permission denied.*\nCheck its permissions/);
    expect(status).toBe(1);
    await p.compile(OPTIONS);
    expect(p.tree()).toEqual(p.clean());
  },
);
