// Users have these formats, folder names and keys on disk. Never change one to make a test pass.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { resolveOptions } from '../../lib/options/resolve.ts';
import { withHeader } from '../../lib/state/checked-file.ts';
import { olderKeysOf } from '../../lib/state/task-id.ts';
import { keyOf } from '../../lib/system/hash.ts';
import { skipUnless } from '../support/jdks.js';
import { javac, javaFiles, project } from '../support/project.js';
import { logged } from '../support/stream.js';

const OLD_FOLDER = 'node_modules/.cache/gulp-ant-javac/5ac78e5483265d4b';
const OPTIONS = { srcdir: 'src', destdir: 'out', nativeheaderdir: 'out' };
const FILES = { 'src/A.java': 'class A {}', 'src/B.java': 'class B {}', 'src/C.java': 'class C { native void f(); }' };

const fixture = (name) => fs.readFileSync(new URL(`../cases/${name}.txt`, import.meta.url), 'utf8').trimEnd();

function keysFor(basedir) {
  const { options, selection } = olderKeysOf(resolveOptions({ ...OPTIONS, basedir }), []);
  return { options, task: keyOf([selection, options]) };
}

/** A project as an earlier release left it. The fixtures are what those releases wrote. */
function builtEarlier({ state = 2, hasLedger = true } = {}) {
  const p = project(FILES);
  javac(['-g:none', '-d', p.at('out'), '-h', p.at('out'), ...javaFiles(p.at('src'))]);
  const keys = keysFor(p.dir);
  const ledger = fixture('ledger-1').replace(/\{(task|options)\}/g, (_, name) => keys[name]);
  const index = fixture(`state-${state}`).replace(/"\{dir\}([^"]*)"/g, (_, name) => JSON.stringify(p.at(name)));
  if (hasLedger) p.write({ [`${OLD_FOLDER}/outputs`]: withHeader(1, Buffer.from(ledger)) });
  return p.write({ [`${OLD_FOLDER}/state-${keys.options}`]: withHeader(state, Buffer.from(index)) });
}

const build = (p, options) => logged(() => p.compile({ ...OPTIONS, ...options }));

test('the keys of the last release are reproduced', (context) => {
  skipUnless(context, process.platform !== 'win32', 'the recorded keys are of a POSIX path');
  expect(keysFor('/tmp/old-project')).toEqual({ options: '6fb3bc0f1e453a11', task: '8c9bd633bc5856f4' });
});

test('a ledger of format 1 is found and understood', async () => {
  const ledger =
    'gulp-ant-javac 1 i004vCtjGJhDZ-gEFIHHF3EfXYo\n[{"kind":"file","source":"../src/Gone.java","task":"t","options":"o","outputs":["Gone.class"]}]';
  const p = project({
    'src/A.java': 'class A {}',
    'out/Gone.class': '',
    'out/Foreign.class': '',
    'cache/828958f06f32fa9d/outputs': ledger,
  });
  expect(p.names((await p.compile({ cachedir: 'cache' })).removed)).toEqual(['out/Gone.class']);
  expect(p.list()).toEqual(['A.class', 'Foreign.class']);
});

test.each([{}, { taskname: 'named' }, { debug: true }])(
  'the old default folder is taken over (%j)',
  async (options) => {
    const p = builtEarlier();
    p.remove('src/B.java');
    const { compiled, removed, log } = await build(p, options);
    expect([compiled.length, p.names(removed), log.warn]).toEqual([2, ['out/B.class'], []]);
    ['node_modules', 'src/C.java'].forEach(p.remove);
    expect((await build(p, options)).compiled).toEqual([]);
    expect(p.list()).toEqual(['A.class']);
  },
);

test('the task is known again, so narrowing it drops classes', async () => {
  const p = builtEarlier();
  await build(p, { excludes: 'B.java' });
  expect(p.list()).toEqual(['A.class', 'C.class', 'C.h']);
});

test('a task with a name removes nothing that the ledger gives to another selection', async () => {
  const p = builtEarlier();
  await build(p, { taskname: 'tool', includes: 'A.java' });
  expect(p.list()).toEqual(['A.class', 'B.class', 'C.class', 'C.h']);
});

test.each([1, 2])('a state of format %i still knows its outputs, even without the ledger', async (state) => {
  const p = builtEarlier({ state, hasLedger: false });
  p.remove('src/B.java');
  expect(p.names((await build(p)).removed)).toEqual(['out/B.class']);
});

test('an older state still tells our outputs from files written over them', async () => {
  const p = builtEarlier().write({ 'out/C.h': 'by hand' });
  p.remove('src/C.java');
  expect((await build(p)).log.info[0]).toBe('Compiling everything: the build state is from an earlier release');
  expect(p.list()).toEqual(['A.class', 'B.class', 'C.h']);
});

test('checkouts that share node_modules each take the old folder over, and then keep apart', async () => {
  const [one, two] = [builtEarlier(), project(FILES)];
  fs.cpSync(one.at('out'), two.at('out'), { recursive: true });
  fs.symlinkSync(one.at('node_modules'), two.at('node_modules'), 'junction');
  for (const p of [one, two]) {
    p.remove('src/B.java');
    expect(p.names((await build(p)).removed)).toEqual(['out/B.class']);
  }
});
