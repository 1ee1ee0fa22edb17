import { expect, test } from 'vitest';
import { parseMessages } from '../../lib/compilers/messages.ts';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const files = {
  'src/p/A.java': 'package p;\nclass A {\n\tint f() { return missing; }\n  java.util.List raw;\n}\n',
};

test('resident and forked give the same diagnostics; read from text, they lack only the code', async () => {
  const p = project(files);
  const run = async (options) =>
    (await logged(() => p.compile({ failonerror: false, compilerarg: ['-Xlint:rawtypes'], ...options }))).diagnostics;
  const resident = await run({});
  expect(resident).toContainEqual({
    severity: 'error',
    message: expect.stringMatching(/^cannot find symbol\n +symbol: +variable missing\n +location: class A$/),
    file: p.at('src/p/A.java'),
    line: 3,
    column: 19,
    code: 'compiler.err.cant.resolve.location',
  });
  expect(resident.map(({ severity }) => severity).sort()).toEqual(['error', 'warning']);
  expect(await run({ fork: true })).toEqual(resident);
  expect(await run({ fork: true, incremental: 'timestamps' })).toEqual(
    resident.map((found) => ({ ...found, code: undefined })),
  );
});

test('text in another language is understood', async () => {
  const options = {
    failonerror: false,
    fork: true,
    incremental: 'timestamps',
    compilerarg: ['-J-Duser.language=ja', '-Xlint:rawtypes'],
  };
  const { diagnostics } = await logged(() => project(files).compile(options));
  expect(diagnostics.map(({ severity, line }) => `${severity} ${line}`).sort()).toEqual(['error 3', 'warning 4']);
});

test('a drive letter, CRLF, and a source line that looks like a message', () => {
  const output = 'C:\\my src\\A.java:2: error: bad\r\nB.java:9: error: not real\r\n   ^\r\n1 error\r\n';
  expect(parseMessages(output, '/').map(({ diagnostic }) => diagnostic)).toEqual([
    { severity: 'error', message: 'bad', file: expect.stringContaining('C:\\my src\\A.java'), line: 2, column: 4 },
  ]);
});

test.each([{}, { fork: true, incremental: 'timestamps' }])(
  'a source line that holds our own mark stays text (%j)',
  async (mode) => {
    const p = project({ 'src/A.java': 'class A { String s = "@gulp-ant-javac:diagnostic {}" + missing; }' });
    const { diagnostics } = await logged(() => p.compile({ ...mode, failonerror: false }));
    expect(diagnostics).toMatchObject([{ severity: 'error', file: p.at('src/A.java'), line: 1, column: 56 }]);
  },
);
