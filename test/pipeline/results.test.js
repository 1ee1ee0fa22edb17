import { describe, expect, test } from 'vitest';
import { checkout } from '../support/cache.js';
import { project } from '../support/project.js';

const FILES = {
  'src/p/package-info.java': 'package p;',
  'src/p/Edited.java': 'package p; class Edited { int f() { return 1; } }',
  'src/p/Saved.java': 'package p; class Saved {}',
  'src/q/Left.java': 'package q; class Left {}',
};
const CLASSES = ['out/p/Edited.class', 'out/p/Saved.class', 'out/p/package-info.class', 'out/q/Left.class'];

async function filesOf(p, options) {
  const { written, added, changed } = await p.compile(options);
  return { written: p.names(written), added: p.names(added), changed: p.names(changed) };
}

describe.each(['dependencies', 'timestamps'])('with incremental: %s', (incremental) => {
  test('a result tells added and changed files from those that got the same bytes again', async () => {
    const p = project(FILES);
    expect(await filesOf(p, { incremental })).toEqual({ written: CLASSES, added: CLASSES, changed: [] });
    expect(await filesOf(p, { incremental })).toEqual({ written: [], added: [], changed: [] });

    // All classes in p are now older than their sources, so each is written again.
    for (const file of CLASSES.slice(0, 3)) p.date(file, '2001-01-01');
    p.write({ 'src/p/Edited.java': 'package p; class Edited { int f() { return 2; } } class Extra {}' });
    expect(await filesOf(p, { incremental })).toEqual({
      written: ['out/p/Edited.class', 'out/p/Extra.class', 'out/p/Saved.class', 'out/p/package-info.class'],
      added: ['out/p/Extra.class'],
      changed: ['out/p/Edited.class'],
    });
  });
});

test('a class from the build cache is added or changed like a compiled one', async () => {
  const options = { buildcache: { dir: project().dir } };
  const p = project(FILES);
  await p.compile(options);
  const fresh = checkout(p).write({
    'out/p/Edited.class': 'other bytes',
    'out/p/Saved.class': p.read('out/p/Saved.class'),
  });
  const { compiled, added, changed } = await fresh.compile(options);
  expect([compiled, fresh.names(added), fresh.names(changed)]).toEqual([[], CLASSES.slice(2), ['out/p/Edited.class']]);
});
