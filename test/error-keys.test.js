// The scenarios and the random walks rely on this comparison, so it must be able to fail.
import { expect, onTestFinished, test } from 'vitest';
import { createCleanRoom } from './support/clean-room.js';
import { byCode, byCodeAndPlace, wrongErrors } from './support/error-keys.js';
import { jdk } from './support/jdks.js';
import { project } from './support/project.js';
import { logged } from './support/stream.js';

const OPTIONS = { compilerarg: ['-Xlint:cast,divzero', '-Werror'] };
const UNKNOWN_NAME = 'int a = missing;';
const WRONG_ARGUMENT = 'char b = "".charAt("");';
const NEEDLESS_CAST = 'int c = (int) 1;';
const DIVISION_BY_ZERO = 'int d = 1 / 0;';

const classWith = (members) => ({ 'src/A.java': `class A { ${members} }` });

test('a failed build is accepted only for errors that plain javac reports too', async () => {
  const room = createCleanRoom();
  onTestFinished(room.close);
  const compare = async (forPlugin, forJavac, keyOf = byCodeAndPlace) => {
    const { diagnostics } = await logged(() =>
      project(classWith(forPlugin)).compile({ ...OPTIONS, failonerror: false }),
    );
    room.p.write(classWith(forJavac));
    return wrongErrors(diagnostics, (await room.build(OPTIONS, jdk)).diagnostics, keyOf);
  };
  const reports = (text) => [expect.stringContaining(`the build reports ${text}`)];

  expect(await compare(WRONG_ARGUMENT, WRONG_ARGUMENT)).toEqual([]);
  expect(await compare(UNKNOWN_NAME, UNKNOWN_NAME + WRONG_ARGUMENT)).toEqual([]);
  expect(await compare(UNKNOWN_NAME + WRONG_ARGUMENT, UNKNOWN_NAME)).toEqual(reports('compiler.err.prob.found.req'));
  expect(await compare('', UNKNOWN_NAME)).toEqual(['the build failed without an error diagnostic']);

  expect(await compare(UNKNOWN_NAME, `\n${UNKNOWN_NAME}`)).toEqual(
    reports('compiler.err.cant.resolve.location at A.java:1'),
  );
  expect(await compare(UNKNOWN_NAME, `\n${UNKNOWN_NAME}`, byCode)).toEqual([]);
  expect(await compare(UNKNOWN_NAME, WRONG_ARGUMENT, byCode)).toEqual(reports('compiler.err.cant.resolve'));

  expect(await compare(NEEDLESS_CAST, NEEDLESS_CAST)).toEqual([]);
  expect(await compare(NEEDLESS_CAST, DIVISION_BY_ZERO)).toEqual(reports('compiler.warn.redundant.cast'));
});
