import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { spawnCommand } from '../../lib/system/batch-file.ts';
import { decodeOutput, forLauncher, launcherCanRead, parseCodePage } from '../../lib/system/locale.ts';
import { outsideProject } from '../../lib/worker/launch.ts';
import { isInside, nameUnder, resolverFrom } from '../../lib/system/paths.ts';
import { unquote } from '../../lib/system/find-program.ts';
import { toolPath } from '../../lib/system/jdk.ts';
import { resolveEntry, splitPath } from '../../lib/options/path-syntax.ts';

test('a drive letter does not split a path', () => {
  expect(splitPath('C:\\lib\\a.jar; d:/b.jar:lib\\c.jar;;\\\\host\\share\\d.jar', win32)).toEqual([
    'C:\\lib\\a.jar',
    'd:/b.jar',
    'lib\\c.jar',
    '\\\\host\\share\\d.jar',
  ]);
  expect(splitPath('a:b;lib:/x', win32)).toEqual(['a', 'b', 'lib', '/x']);
});

test('entries resolve with either slash', () => {
  expect(resolveEntry('lib/../x/a.jar', 'C:\\work', win32)).toBe('C:\\work\\x\\a.jar');
  expect(resolveEntry('D:/a.jar', 'C:\\work', win32)).toBe('D:\\a.jar');
});

test('folders match in any letter case, and only whole', () => {
  expect(isInside('c:\\Work\\SRC\\p\\A.java', 'C:\\work\\src', win32)).toBe(true);
  expect(isInside('C:\\work\\src2\\A.java', 'C:\\work\\src', win32)).toBe(false);
  expect(nameUnder('C:\\p\\A.java', 'C:\\', win32)).toBe('p/A.java');
});

test('a quoted JAVA_HOME with a trailing backslash leads to javac.exe', () => {
  expect(toolPath(unquote('"C:\\Program Files\\jdk\\" '), 'javac', win32)).toBe(
    'C:\\Program Files\\jdk\\bin\\javac.exe',
  );
});

test('stored names resolve as path.resolve has it', () => {
  const resolve = resolverFrom('C:\\work\\out', win32);
  for (const name of [
    'A.class',
    'p/A.class',
    'p/B.class',
    '../src/A.java',
    '../../A.java',
    'D:/A.java',
    '//host/share/A.java',
  ])
    expect(resolve(name)).toBe(win32.resolve('C:\\work\\out', name));
});

test("the ANSI code page is read from the registry's answer", () => {
  const answer = (number) => `\r\nHKEY_LOCAL_MACHINE\\SYSTEM\r\n    ACP    REG_SZ    ${number}\r\n`;
  expect([answer(932), answer(65001), ''].map(parseCodePage)).toEqual(['cp932', 'UTF-8', 'cp1252']);
});

test('output is decoded in that code page, unless it is UTF-8', () => {
  expect(decodeOutput(Buffer.from('caf\xe9', 'latin1'), () => 'cp1252')).toBe('café');
  expect(decodeOutput(Buffer.from('83478389', 'hex'), () => 'cp932')).toBe('エラ');
  expect(decodeOutput(Buffer.from('café'), () => 'cp1252')).toBe('café');
});

test('a path outside that code page is kept off the command line', () => {
  const canRead = (name, codePage) => launcherCanRead(`C:\\Users\\${name}`, () => codePage);
  expect([
    canRead('José', 'cp1252'),
    canRead('太郎', 'cp1252'),
    canRead('太郎', 'cp932'),
    canRead('太郎', undefined),
  ]).toEqual([true, false, true, true]);
});

test("a path outside that code page is written from the JVM's folder, or else refused", () => {
  const readable = (...args) => forLauncher(args, 'C:\\Users\\太郎\\app', () => 'cp1252');
  expect(
    readable(
      '-cp',
      'C:\\Users\\太郎\\app\\out;C:\\lib\\é.jar;C:\\Users\\太郎\\.m2\\a.jar',
      '@C:\\Users\\太郎\\app\\args',
      '-Dhome=C:\\Users\\太郎\\app',
    ),
  ).toEqual(['-cp', 'out;C:\\lib\\é.jar;..\\.m2\\a.jar', '@args', '-Dhome=.']);
  expect(() => readable('C:\\a.jar;D:\\太郎\\b.jar')).toThrow(/^"D:\\太郎\\b.jar" cannot be passed.*cp1252/);
  expect(() => readable('-Dname=太郎')).toThrow(/"-Dname=太郎" cannot be passed/);
});

test("a batch file's arguments travel in a variable, whose value cmd.exe does not expand", () => {
  const { args, env } = spawnCommand('C:\\R&D\\mvn.CMD', ['-B', '%PATH%', 'a"&b', 'a b\\', ''], 'win32');
  expect(args.at(-1)).toBe(`"%${Object.keys(env)}%"`);
  expect(Object.values(env)).toEqual([String.raw`"C:\R&D\mvn.CMD" -B "%PATH%" "a""&b" "a b\\" ""`]);
  expect(spawnCommand('C:\\java.exe', ['a&b'], 'win32')).toEqual({ file: 'C:\\java.exe', args: ['a&b'] });
  expect(() => spawnCommand('a.bat', ['x'.repeat(9000)], 'win32')).toThrow(/more than 8000 characters/);
});

test('the daemon does not run in the project, which could not be renamed then', () => {
  const [launch, worker] = [{ args: ['-jar', 'w.jar'] }, { jdk: { home: 'C:\\jdk' } }];
  expect(outsideProject(launch, worker, 'win32')).toEqual({
    cwd: 'C:\\jdk',
    args: [`-Duser.dir=${process.cwd()}`, '-jar', 'w.jar'],
  });
  expect(outsideProject(launch, worker, 'linux')).toBe(launch);
});
