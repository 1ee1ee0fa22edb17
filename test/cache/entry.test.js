import fs from 'node:fs';
import { brotliCompressSync, constants } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeEntry, encodeEntry, outputsIn, pack, unpack } from '../../lib/cache/entry.ts';
import { fitAnyDisk, isOutputName } from '../../lib/cache/guards.ts';
import { decodeRecent } from '../../lib/cache/recent.ts';
import { withHeader } from '../../lib/state/checked-file.ts';
import { buildWith, chain, checkout, folderCache } from '../support/cache.js';
import { project } from '../support/project.js';

const SEED = 20261224;
const REFUSAL = /^its? [a-z]/;

/** A real entry in a folder cache, and the means to replace it. */
async function stored(files = chain(3)) {
  const [p, cache] = [project(files), folderCache()];
  await buildWith(p, cache.option);
  const isEntry = (name) => String(unpack(cache.read(name), 2 ** 20)).startsWith('{');
  const [file, list] = [cache.files().find(isEntry), cache.files().find((name) => !isEntry(name))];
  const bytes = cache.read(file);
  const forge = (change) => {
    const entry = decodeEntry(bytes);
    change(entry);
    cache.write({ [file]: encodeEntry(entry) });
  };
  return { p, bytes, list: cache.read(list), forge, cache, file, build: (q, more) => buildWith(q, cache.option, more) };
}

const adding =
  (name, text = 'forged') =>
  ({ manifest, files }) => {
    manifest.shared.push([name, text.length]);
    files.push(Buffer.from(text));
  };

/** The text of the error, if there is one. */
function refusalOf(read) {
  try {
    return void read();
  } catch (error) {
    return error.message;
  }
}

describe('the reader', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })), {
    minLength: 1,
    maxLength: 3,
  });
  const damaged = (bytes, edits) =>
    edits.reduce((all, [at, cut, put]) => {
      const start = at % (all.length + 1);
      return Buffer.concat([all.subarray(0, start), put, all.subarray(start + cut)]);
    }, bytes);

  test('refuses any damage to the packed bytes', async () => {
    const { bytes } = await stored();
    const property = fc.property(damage, (edits) => {
      fc.pre(!damaged(bytes, edits).equals(bytes));
      expect(refusalOf(() => decodeEntry(damaged(bytes, edits)))).toMatch(REFUSAL);
    });
    fc.assert(property, { seed: SEED, numRuns: 2000 });
  });

  test('gives a whole entry or a reason, when the damage lies under a right checksum', async () => {
    const { bytes, list } = await stored();
    const [compressed, body] = [bytes.subarray(bytes.indexOf('\n') + 1), unpack(bytes, 2 ** 20)];
    const reasons = new Set();
    const property = fc.property(damage, (edits) => {
      for (const forged of [withHeader(1, damaged(compressed, edits)), pack([damaged(body, edits)])]) {
        let entry;
        reasons.add(refusalOf(() => (entry = decodeEntry(forged))));
        if (entry)
          expect(entry.files.map(({ length }) => length)).toEqual(outputsIn(entry.manifest).map(([, size]) => size));
      }
      reasons.add(refusalOf(() => decodeRecent(pack([damaged(unpack(list, 2 ** 20), edits)]))));
    });
    fc.assert(property, { seed: SEED, numRuns: 1500 });
    expect([...reasons].sort()).toEqual([
      'it cannot be unpacked',
      'it does not describe a build',
      'its parts do not add up to its size',
      undefined,
    ]);
  });

  test('stops unpacking at the limit', () => {
    const params = { [constants.BROTLI_PARAM_QUALITY]: 1 };
    const bomb = withHeader(1, brotliCompressSync(Buffer.alloc(513 * 2 ** 20), { params }));
    expect(() => decodeEntry(bomb)).toThrow('larger than 512 MiB unpacked');
  });
});

test('no change to a manifest fails the build, or writes outside destdir', async () => {
  const { p, bytes, cache, file, build } = await stored(chain(5));
  const body = unpack(bytes, 2 ** 20);
  const [json, rest] = [body.subarray(0, body.indexOf('\n')), body.subarray(body.indexOf('\n'))];
  const placesIn = (value) =>
    typeof value === 'object' && value
      ? Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])])
      : [];
  const texts = ['', '..', 'out0', 'out0/../x', 'out0/p', 'out0/p/C1.class', 'src/p/C1.java', 'src/../x', '__proto__'];
  const value = fc.oneof(fc.constantFrom(...texts, undefined, [], ['p.C4']), fc.jsonValue({ maxDepth: 1 }));
  let used = 0;
  const property = fc.asyncProperty(fc.nat(), value, fc.boolean(), async (at, replacement, isEdited) => {
    const manifest = JSON.parse(json);
    const places = placesIn(manifest.records).concat(placesIn(manifest).slice(0, 20));
    const [owner, key] = places[at % places.length];
    owner[key] = replacement;
    const before = cache.files().map((name) => [name, cache.read(name)]);
    cache.write({ [file]: pack([Buffer.from(JSON.stringify(manifest)), rest]) });
    const q = checkout(p, isEdited ? { 'src/p/C2.java': 'package p; public class C2 { C1 c; C1.In in; }' } : {});
    used += Number((await build(q)).restored.length > 0);
    expect(q.list('..').filter((name) => !/^another checkout\/(out|\.gulp-ant-javac)\//.test(name))).toHaveLength(5);
    expect(q.tree('src')).toMatchObject({ 'p/C1.java': p.tree('src')['p/C1.java'] });
    for (const name of cache.files()) cache.remove(name);
    cache.write(Object.fromEntries(before));
  });
  await fc.assert(property, { seed: SEED, numRuns: 100, endOnFailure: true });
  expect(used).toBeGreaterThan(5);
});

test.each([
  ['out0/a b/é$1.class', true],
  ['out12/META-INF/services/a.B', true],
  ...[
    'out0',
    'out0/',
    'out0//a',
    'out0/../a',
    'out0/./a',
    'src/a',
    '/out0/a',
    'out0/a\\..\\b',
    'out0/C:/a',
    'out0/a\0',
  ].map((name) => [name, false]),
  ...['out0/.git/hooks/a', 'out0/GIT~1/a', 'out0/Node_Modules/a', 'out0/a./b', 'out0/a /b'].map((name) => [
    name,
    false,
  ]),
])('%j is the name of an output: %s', (name, expected) => expect(isOutputName(name)).toBe(expected));

test.each([
  [['out0/p/A$1.class', 'out0/p/q/B.class', 'out0/p.txt'], true],
  [['out0/p/A.class', 'out0/p/a.class'], false],
  [['out0/p/q/A.class', 'out0/P'], false],
  [['out0/a?'], false],
  [[`out0/${'a'.repeat(256)}`], false],
])('%j fit any disk: %s', (names, expected) => expect(fitAnyDisk(names)).toBe(expected));

describe('a forged entry is passed over', () => {
  async function expectCompiled({ p, build }, prepare, said, options) {
    const q = checkout(p);
    prepare?.(q);
    const { restored, log } = await build(q, options);
    expect([restored, [...log.warn, ...log.info].filter((line) => /cache/.test(line))[0]]).toEqual([
      [],
      expect.stringMatching(said),
    ]);
    expect(q.list('..').filter((name) => String(q.read(`../${name}`)) === 'forged')).toEqual([]);
    expect(q.tree()).toMatchObject(p.tree());
  }

  test.each([
    'out0/../escaped',
    'out0/p/../../../escaped',
    'src/p/C1.java',
    'out1/a',
    'out0/cache/state',
    'out0/.hidden',
  ])('when it names %s', async (name) => {
    const cache = await stored();
    cache.forge(adding(name));
    await expectCompiled(cache, undefined, /outside the output folders/, { cachedir: 'out/cache' });
  });

  test.each([
    ['names a file twice', adding('out0/p/C1.class'), /names a file twice/],
    ['has a file where it needs a folder', adding('out0/p'), /Nothing is restored from the build cache: E[A-Z]+/],
    [
      'has a name that is too long',
      adding(`out0/new/${'a'.repeat(300)}`),
      /Nothing is restored from the build cache: E[A-Z]+/,
    ],
    ['is of another build', ({ manifest }) => (manifest.key = 'f'.repeat(64)), /of another build/],
    ['has facts of another shape', ({ facts }) => facts[0].fill(' ').write('{}'), /does not describe a build/],
  ])('when it %s', async (_what, change, said) => {
    const cache = await stored();
    cache.forge(change);
    await expectCompiled(cache, undefined, said);
  });

  test.each([
    ["someone else's file", 'out0/app.js', (q) => q.write({ 'out/app.js': 'theirs' })],
    ['a folder below a file', 'out0/app.js/a', (q) => q.write({ 'out/app.js': 'theirs' })],
    [
      'a link to a folder',
      'out0/link/a',
      (q) => fs.symlinkSync(q.write({ 'out/': '', 'far/': '' }).at('far'), q.at('out/link'), 'junction'),
    ],
    [
      'a link to nothing',
      'out0/link',
      (q) => fs.symlinkSync(q.write({ 'out/': '' }).at('far'), q.at('out/link'), 'junction'),
    ],
  ])('when it would write to %s', async (_what, name, prepare) => {
    const cache = await stored();
    cache.forge(adding(name));
    await expectCompiled(cache, prepare, /in the way/);
  });
});

test('a near miss whose classes javac cannot read is compiled as usual', async () => {
  const { p, forge, build } = await stored(chain(8));
  forge(({ manifest, files }) => {
    manifest.records[1].declares = [];
    files.forEach((bytes) => bytes.fill(0));
    manifest.records[1].isCompact = true;
  });
  const q = checkout(p, { 'src/p/C2.java': 'package p; public class C2 { C1 c; C0 d; }' });
  expect((await build(q)).restored).toEqual([]);
  expect(q.tree()).toEqual(q.clean());
});

test('"verify" finds an entry with wrong bytes, and says so', async () => {
  const { p, forge, build } = await stored();
  forge(({ files }) => (files[0][7] ^= 1));
  await expect(build(checkout(p), { verify: true })).rejects.toThrow(/has other bytes[^]*from the build cache/);
});
