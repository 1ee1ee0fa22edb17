import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

const constant = (value) => ({ 'src/p/A.java': `package p; class A { static final int K = ${value}; }` });
const FILES = {
  ...constant(1),
  'src/p/B.java': 'package p; class B { int k = A.K; }',
  'src/p/package-info.java': 'package p;',
};
const VERIFY = { verify: true, failonerror: false };
const verified = (p, options) => logged(() => p.compile({ ...VERIFY, ...options }));

/** A processor that reads a file behind the plugin's back, and so makes a build that differs from a clean one. */
function sneaky(body) {
  const p = project({ ...FILES, secret: 'old' });
  return {
    p,
    options: processor(p, `String secret = Files.readString(Path.of(${JSON.stringify(p.at('secret'))})); ${body}`),
  };
}

test.each([{}, { destdir: undefined }, { incremental: 'timestamps' }])(
  'a right build passes, and writes no more (%j)',
  async (options) => {
    const p = project({ ...FILES, 'out/foreign.txt': '' });
    await verified(p, options);
    const { log, compiled } = await verified(p.write({ 'src/p/B.java': 'package p; class B {}' }), options);
    expect([p.names(compiled), log.info.at(-1), log.warn]).toEqual([
      ['src/p/B.java'],
      'Verified 3 outputs against a clean build',
      [],
    ]);
  },
);

test('in a stream, what a plugin made of a source is what counts', async () => {
  const change = (file) => (file.contents = Buffer.from(String(file.contents).replace('K = 1', 'K = 2')));
  expect(await stream(project(FILES), 'src/**/*.java', VERIFY, { change })).toMatchObject({
    failed: false,
    emitted: { length: 3 },
  });
});

test('a build that fails as a clean one does is an ordinary failure', async () => {
  expect((await verified(project({ ...FILES, ...constant('nope') }))).diagnostics).toMatchObject([
    { message: expect.stringContaining('cannot find symbol') },
  ]);
});

test('other bytes, a missing file and one left over are all named, whatever failonerror says', async () => {
  const { p, options } = sneaky('resource("text", secret); resource(secret, "");');
  await verified(p, options);
  const before = p.tree();
  await expect(verified(p.write({ secret: 'new' }), options)).rejects.toThrow(
    /new is missing\n.*old is left over\n.*text has other bytes\nEmpty "destdir"/,
  );
  expect(p.tree()).toEqual(before);
});

test('so is a build that passes where a clean one fails', async () => {
  const { p, options } = sneaky(
    'if (secret.equals("new")) processingEnv.getMessager().printMessage(Diagnostic.Kind.ERROR, "told you");',
  );
  await verified(p, options);
  await expect(verified(p.write({ secret: 'new' }), options)).rejects.toThrow(
    /passed, but a clean build fails:\n.*told you/,
  );
});

test('under timestamps, it finds the stale reader of a constant', async () => {
  const p = project(FILES);
  await verified(p, { incremental: 'timestamps' });
  await expect(verified(p.write(constant(2)), { incremental: 'timestamps' })).rejects.toThrow(
    /B.class has other bytes/,
  );
});

test('a file that differs between two clean builds is only mentioned', async () => {
  const { p, options } = sneaky('resource("date", System.nanoTime());');
  expect((await verified(p, options)).log.warn).toEqual([
    `${p.at('out/date')} is not verified, as it differs between two clean builds.`,
  ]);
});

test('so is a date in seconds, however quick the clean builds are', async () => {
  const { p, options } = sneaky('resource("date", System.currentTimeMillis() / 1000);');
  await p.compile(options);
  for (let round = 0; round < 2; round++) {
    // Just after the second turns, two warm compiles fit into it.
    await sleep(1020 - (Date.now() % 1000));
    expect((await verified(p, options)).log.warn).toEqual([expect.stringContaining('date is not verified')]);
  }
});

test('an edit during the build is no difference', async () => {
  const p = project({ ...FILES, once: '' });
  const [once, file] = ['once', 'src/p/A.java'].map((name) => JSON.stringify(p.at(name)));
  const options = processor(
    p,
    `if (new File(${once}).delete()) Files.writeString(Path.of(${file}), "${Object.values(constant(2))}");`,
  );
  expect((await verified(p, options)).log.warn).toEqual([
    expect.stringMatching(/could not be verified, as .*A.java changed/),
  ]);
});

test('a source that is dated in the future draws no warning, as it is compiled only once', async () => {
  const p = project(FILES);
  p.date('src/p/A.java', Date.now() + 5 * 3600_000);
  await verified(p);
  expect(await verified(p)).toMatchObject({ compiled: [], log: { warn: [] } });
});

test('after a difference, the next build compiles everything', async () => {
  const { p, options } = sneaky('resource("text", secret);');
  await verified(p, options);
  await expect(verified(p.write({ secret: 'new' }), options)).rejects.toThrow(/text has other bytes/);
  const { log } = await logged(() => p.compile(options));
  expect([log.info[0], String(p.read('out/text'))]).toEqual([
    'Compiling everything: "verify" found a difference',
    'new',
  ]);
});
