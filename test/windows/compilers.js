// Compilers that run as programs of their own: how they are found, and how their arguments reach them.
import assert from 'node:assert/strict';
import path from 'node:path';
import { jdk } from '../support/jdks.js';
import { project } from '../support/project.js';
import { ACCENTED, BEYOND, followsEdits, keepsPercentSigns, SHOP, test, tools } from './support.js';

test('a forked javac follows edits in a folder beyond the code page', () =>
  followsEdits(project(SHOP, BEYOND), { fork: true }));

test('a missing compiler fails the build whatever failonerror says', async () => {
  for (const executable of ['no-javac', 'tools/no-javac.exe', 'tools/no-javac.cmd'])
    await assert.rejects(project(SHOP).compile({ executable, failonerror: false }), /no-javac.*it was not found/);
});

test('a program in the project is not taken for the one on PATH', async () => {
  const p = project({ ...SHOP, 'planted.cmd': '@echo ran> ran.txt\r\n' });
  await assert.rejects(p.compile({ executable: 'planted' }), /it was not found/);
  assert.ok(!p.has('ran.txt'));
});

test('ecj reads its argument file in folders with any name', async () => {
  const many = Object.fromEntries(Array.from({ length: 90 }, (_, n) => [`src/C${n}.java`, `class C${n} {}`]));
  for (const name of [ACCENTED, BEYOND]) {
    const p = project(many, name);
    await p.compile({ compiler: 'ecj', executable: (await tools()).ecj });
    assert.equal(p.list().length, 90);
  }
});

/** Resolves to the arguments that a Java program receives through a batch file, as mvn.cmd and gradlew.bat pass them on. */
async function throughBatchFile(args) {
  const p = project(
    {
      'src/Echo.java': `class Echo { public static void main(String[] args) throws Exception {
        java.nio.file.Files.writeString(java.nio.file.Path.of("received"), String.join("\\n", args)); } }`,
      'tool.cmd': `@echo off\r\n"${jdk.java}" -cp out Echo %*\r\n`,
    },
    'R&D (new)',
  );
  await p.compile();
  const compiler = { compile: ({ run }) => run(p.at('tool'), args) };
  await p.compile({ compiler, destdir: 'unused' });
  assert.deepEqual(
    p.list('.').filter((name) => name.includes('injected')),
    [],
  );
  return String(p.read('received')).split('\n');
}

test('arguments stay text on their way through a batch file', async () => {
  const args = [
    ...['two words', '', 'a&b', 'a|b', '<a>', '(a)', 'a^b', 'a;b,c=d', '!PATH!', '*'],
    ...(keepsPercentSigns() ? ['%PATH%', '100%', '%1', 'a%20b%20c'] : []),
    ...['say "hi"', '"', 'a"&echo>injected&"b', `C:${path.sep}a b${path.sep}`, String.raw`a\"b`],
  ];
  assert.deepEqual(await throughBatchFile(args), args);
});

test('an argument with a line break is refused for a batch file', () =>
  assert.rejects(throughBatchFile(['a\necho>injected']), /has a line break/));
