// watch() in a process of its own: under gulp, beside git, and at the system's limits.
import { execFileSync, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { start, startGulp, until, withGulp } from '../support/gulp.js';
import { skipUnless } from '../support/jdks.js';
import { app, ask, SERVER } from '../support/programs.js';
import { project } from '../support/project.js';
import { freePort, processesIn } from '../support/servers.js';

const WATCH = "javac.watch({ srcdir: 'src', destdir: 'out' }, () => console.log('listener'))";
const source = (name, value, pkg) => `package ${pkg}; public class ${name} { int f() { return ${value}; } }`;

/** Waits until the classes are a clean build's, and have stayed so. */
async function becomesCurrent(p) {
  const clean = JSON.stringify(p.clean());
  const isCurrent = () => {
    try {
      return JSON.stringify(p.tree()) === clean;
    } catch {
      return false;
    }
  };
  await until(async () => isCurrent() && (await sleep(200).then(isCurrent)));
}

test.each(['gulp', 'gulp4'])('under %s, the task runs until the watcher is closed', async (version) => {
  const task = `exports.default = () => { const watcher = ${WATCH}; process.stdin.once('data', () => (process.stdin.destroy(), watcher.close())); return watcher; };`;
  const p = withGulp(project({ 'src/p/A.java': source('A', 1, 'p') }), task, version);
  const gulp = startGulp(p);
  await gulp.saw(/listener/);
  p.write({ 'src/p/A.java': 'class {' });
  await gulp.saw(/A.java:1: error/);
  p.write({ 'src/p/A.java': source('A', 2, 'p') });
  await gulp.saw(/listener/, 2);
  expect(gulp.output).not.toMatch(/Finished|errored/);
  gulp.type('close');
  expect(await gulp.ended).toMatchObject({ status: 0, output: expect.stringMatching(/Finished 'default'/) });
});

test('without gulp, saves reach the program, and a compile error leaves it running', async () => {
  const port = await freePort();
  const p = withGulp(project({ 'src/Server.java': SERVER, 'src/App.java': app() }), '').write({
    'dev.mjs': `import { program, watch } from 'gulp-ant-javac';
      const project = { srcdir: 'src', destdir: 'out' };
      const { update } = program({ ...project, args: [${port}], ready: ${port} });
      watch(project, async () => console.log(await update()));`,
  });
  const dev = start(process.execPath, ['dev.mjs'], { cwd: p.dir });
  await dev.saw(/^started|\nstarted/);
  p.write({ 'src/App.java': app({ answer: 'return two;' }) });
  await dev.saw(/cannot find symbol/);
  expect(await ask(port)).toBe('one');
  p.write({ 'src/App.java': app({ answer: 'return "two";' }) });
  await dev.saw(/Compiled 1 of 2 sources in \d+ ms\nSwapped App into the program\n/);
  expect(await ask(port)).toBe('two');
});

test('the compiler is started while nothing is to be built, and that changes no file', async (context) => {
  skipUnless(context, process.platform === 'linux', 'it needs Linux to list processes');
  const p = withGulp(project({ 'src/p/A.java': source('A', 1, 'p') }), `exports.default = () => ${WATCH};`);
  await p.compile();
  const before = p.tree();
  const gulp = startGulp(p, ['-LLLL']);
  await gulp.saw(/The classes are up to date[^]*listener/);
  await until(() => processesIn(p.dir).length === 2);
  await sleep(2000);
  expect([p.tree(), gulp.output.match(/listener|javac |Compiled/g)]).toEqual([before, ['listener']]);
});

test('after quick checkouts, the classes are always current', async () => {
  const p = withGulp(project({ '.gitignore': 'out\nnode_modules\ngulpfile.js' }), `exports.default = () => ${WATCH};`);
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: p.dir,
      stdio: 'pipe',
    });
  git('init');
  // The branches share some folders, and each has others to itself.
  const BRANCHES = [0, 1, 2];
  for (const branch of BRANCHES) {
    git('checkout', '-b', `b${branch}`);
    if (branch > 0) p.remove('src');
    for (let n = 0; n < 60; n++) {
      const pkg = n % 2 ? `shared.p${n % 3}` : `own${branch % 2}.deep.p${(n + branch) % 5}`;
      p.write({ [`src/${pkg.replaceAll('.', '/')}/C${n}.java`]: source(`C${n}`, branch, pkg) });
    }
    git('add', '.');
    git('commit', '-m', 'Change');
  }
  await startGulp(p).saw(/listener/);
  let branch = 0;
  for (const [round, pause] of [0, 5, 20, 60, 120, 0, 250, 40].entries()) {
    for (let checkouts = 0; checkouts <= round % 4; checkouts++) {
      git('checkout', `b${++branch % BRANCHES.length}`);
      await sleep(pause);
    }
    await becomesCurrent(p);
  }
  // Every folder is still watched.
  for (const name of new Map(p.list('src').map((file) => [file.replace(/\w+\.java$/, ''), file])).values()) {
    const classFile = `out/${name.replace(/java$/, 'class')}`;
    const before = p.read(classFile);
    p.write({ [`src/${name}`]: String(p.read(`src/${name}`)).replace('return', 'return 9 +') });
    await until(() => !p.read(classFile).equals(before));
  }
  expect(p.tree()).toEqual(p.clean());
});

/** Returns a command that runs Node with a low limit. Where no real one can be set, a stand-in for fs.watch refuses. */
function limitedNode(p, limit, value, code) {
  // A user namespace has limits of its own, so the machine's stay as they are.
  const inNamespace = ['-Ur', 'sh', '-c', `echo ${value} > /proc/sys/user/${limit} && exec "$@"`, 'sh'];
  if (spawnSync('unshare', [...inNamespace, 'true']).status === 0) return ['unshare', ...inNamespace, process.execPath];
  p.write({
    'refuse.cjs': `require('node:fs').watch = () => { throw Object.assign(new Error(), { code: '${code}' }); };
      require('node:module').syncBuiltinESMExports();`,
  });
  return [process.execPath, '--require', p.at('refuse.cjs')];
}

test.for([
  ['max_inotify_watches', 4, 'ENOSPC', /limit on watched folders is reached.*fs.inotify.max_user_watches=/],
  ['max_inotify_instances', 0, 'EMFILE', /limit on watching processes is reached.*fs.inotify.max_user_instances=/],
])('at the limit %s, it says how to raise that, and polls', async ([limit, value, code, advice], context) => {
  skipUnless(context, process.platform === 'linux', "these limits are Linux's");
  const deep = 'a.b.c.d.e';
  const file = 'src/a/b/c/d/e/A.java';
  const p = withGulp(project({ [file]: source('A', 1, deep) }), `exports.default = () => ${WATCH};`);
  const [command, ...args] = limitedNode(p, limit, value, code);
  const gulp = start(command, [...args, 'node_modules/gulp/bin/gulp.js'], { cwd: p.dir });
  await gulp.saw(/listener/);
  // The first save may be found by the build that follows the refusal, but the second needs the polling.
  for (const builds of [2, 3]) {
    p.write({ [file]: source('A', 11 * builds, deep) });
    await gulp.saw(/listener/, builds);
    await sleep(300);
  }
  expect(gulp.output.match(new RegExp(advice, 'g'))).toHaveLength(1);
  expect(p.tree()).toEqual(p.clean());
});
