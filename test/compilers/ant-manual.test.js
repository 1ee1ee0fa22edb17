// The examples of Ant's manual for <javac>, and the behaviour that Ant's own tests assert, on the real JDK.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jdk, runJava, skipUnless } from '../support/jdks.js';
import { buildLibrary } from '../support/library.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const A = { 'src/p/A.java': 'package p; public class A {}' };
const major = (p, file = 'out/p/A.class') => p.read(file).readUInt16BE(6);
const quietly = (p, options) => logged(() => p.compile(options));

function withJar(files) {
  const p = project({ 'lib/xyz/x/X.java': 'package x; public class X {}', ...files });
  buildLibrary(p, 'xyz');
  return p;
}

describe('examples', () => {
  test('a classpath, debug information and a source level', async () => {
    const p = withJar({ 'src/p/A.java': 'package p; class A extends x.X { void f() { assert true; } }' });
    await quietly(p, { classpath: 'dist/xyz.jar', debug: 'on', source: 11 });
    expect(p.tree()).toEqual(p.clean(['-g', '-source', '11', '-cp', 'dist/xyz.jar']));
  });

  test('forked, for an older target', async () => {
    const p = project(A);
    await quietly(p, { fork: 'true', source: 1.8, target: 1.8 });
    expect(major(p)).toBe(52);
  });

  test('an executable with a $ in its name, and a task name', async (context) => {
    skipUnless(context, process.platform !== 'win32', 'it needs a symbolic link');
    const p = project({ ...A, 'bin/': '' });
    fs.symlinkSync(jdk.javac, p.at('bin/java$javac.exe'));
    await expect(p.compile({ fork: 'java$javac.exe' })).rejects.toThrow('"fork" must be true or false');
    const { log } = await quietly(p, { executable: 'bin/java$javac.exe', release: 11, taskname: 'javac11' });
    expect(major(p)).toBe(55);
    expect(log.info.at(-1)).toMatch(/^javac11: Compiled 1 of 1 source in \d+ ms$/);
  });

  test.each([
    [{ srcdir: 'src', includes: 'my/p1/**,my/p2/**', excludes: 'my/p1/test/**' }, ['my/p1/A.class']],
    [
      { srcdir: 'src:src2', includes: 'my/p1/**,my/p2/**', excludes: 'my/p1/test/**' },
      ['my/p1/A.class', 'my/p2/B.class'],
    ],
    [
      { srcdir: ['src', 'src2'], includes: ['my/p1/**', 'my/p2/**'], excludes: ['my/p1/test/**'] },
      ['my/p1/A.class', 'my/p2/B.class'],
    ],
  ])('selected packages: %j', async (options, expected) => {
    const source = (root, name, type) => [
      `${root}/${name.replaceAll('.', '/')}/${type}.java`,
      `package ${name}; class ${type} {}`,
    ];
    const p = project(
      Object.fromEntries([
        source('src', 'my.p1', 'A'),
        source('src', 'my.p1.test', 'T'),
        source('src', 'my.p3', 'C'),
        source('src2', 'my.p2', 'B'),
      ]),
    );
    await p.compile(options);
    expect(p.list()).toEqual(expected);
  });

  test.each(['dependencies', 'timestamps'])(
    'an empty sourcepath keeps javac from finding an excluded file (%s)',
    async (incremental) => {
      const p = project({
        'src/p/A.java': 'package p; class A { Example e; }',
        'src/p/Example.java': 'package p; class Example {}',
      });
      const options = { incremental, includes: ['**/*.java'], excludes: ['**/Example.java'] };
      await expect(p.compile({ ...options, sourcepath: '' })).rejects.toThrow('cannot find symbol');
      await p.compile(options);
      expect(p.list()).toEqual(['p/A.class', 'p/Example.class']);
    },
  );

  test('a classpath by reference, and -Xlint', async () => {
    const p = withJar({ 'src/p/A.java': 'package p; class A extends x.X { java.util.List raw; }' });
    const { diagnostics } = await quietly(p, {
      references: { libraries: 'dist/*.jar' },
      classpathref: 'libraries',
      compilerarg: [{ value: '-Xlint' }],
    });
    expect(diagnostics.map(({ code }) => code)).toEqual(['compiler.warn.raw.class.use']);
  });

  test('a boot class path from a reference', async () => {
    const p = withJar({ 'src/p/A.java': 'package p; class A extends x.X {}' });
    await quietly(p, {
      target: 8,
      references: { libs: 'dist/xyz.jar' },
      compilerarg: [{ prefix: '-Xbootclasspath/p:', pathref: 'libs' }],
    });
    expect(p.list()).toEqual(['p/A.class']);
  });
});

describe.each([{}, { fork: true }, { incremental: 'timestamps' }])('modules with %j', (mode) => {
  const main = (name, expression) =>
    `package ${name}; public class Main { public static void main(String[] a) { System.out.print(${expression}); } }`;

  test('one module, against a module path', async () => {
    const p = project({
      'lib/base/module-info.java': 'module base { exports x; }',
      'lib/base/x/X.java': 'package x; public class X { public static int f() { return 7; } }',
      'src/module-info.java': '\uFEFFmodule app { requires base; }',
      'src/app/Main.java': `\uFEFF${main('app', 'x.X.f()')}`,
    });
    buildLibrary(p, 'base');
    await quietly(p, { ...mode, includeantruntime: 'false', modulepath: 'dist/base.jar', source: 9 });
    expect(
      runJava(
        ['-p', ['out', 'dist/base.jar'].join(process.platform === 'win32' ? ';' : ':'), '-m', 'app/app.Main'],
        p.dir,
      ),
    ).toBe('7');
  });

  test('many modules, with nested braces', async () => {
    const p = project({
      'src/app/gen/classes/module-info.java': '\uFEFFmodule app { requires base; }',
      'src/app/lin64/classes/app/Main.java': `\uFEFF${main('app', 'x.X.f()')}`,
      'src/app/lin64/classes/app/package-info.java': 'package app;',
      'src/app/win/classes/app/Windows.java': 'not compiled',
      'src/base/lin32/classes/module-info.java': 'module base { exports x; }',
      'src/base/lin32/classes/x/X.java': 'package x; public class X { public static int f() { return 7; } }',
    });
    const options = { ...mode, srcdir: undefined, modulesourcepath: 'src/*/{gen,lin{32,64}}/classes' };
    await p.compile(options);
    expect(p.list()).toEqual([
      'app/app/Main.class',
      'app/app/package-info.class',
      'app/module-info.class',
      'base/module-info.class',
      'base/x/X.class',
    ]);
    expect((await p.compile(options)).compiled).toEqual([]);

    p.write({ 'src/app/lin64/classes/app/Main.java': main('app', 'x.X.f() + 1') });
    expect(p.names((await p.compile(options)).compiled)).toEqual(['src/app/lin64/classes/app/Main.java']);
    expect(runJava(['-p', 'out', '-m', 'app/app.Main'], p.dir)).toBe('8');
  });
});

describe("Ant's own tests", () => {
  test.each([
    [{ srcdir: undefined }, 'needs the option "srcdir" or "modulesourcepath"'],
    [{ srcdir: '' }, 'needs the option "srcdir" or "modulesourcepath"'],
    [{ srcdir: undefined, destdir: undefined, modulesourcepath: 'src' }, '"modulesourcepath" needs "destdir"'],
    [{ srcdir: 'gone', failonerror: false }, /"srcdir" names .*gone, which is not a folder/],
    [{ destdir: 'src/p/A.java' }, /"destdir" names .*A.java, which is a file/],
    [{ includesfile: 'gone.txt' }, /"includesfile" names .*gone.txt/],
    [{ srcdir: undefined, modulesourcepath: 'gone/*' }, 'holds no module'],
    [{ srcdir: undefined, modulesourcepath: 'src/*/a*' }, 'may hold one "*"'],
    [{ source: 'banana' }, 'invalid source release: banana'],
    [{ target: 'banana' }, /invalid target release: banana/],
    [{ executable: 'no-such-javac', failonerror: false }, 'Could not run "no-such-javac": it was not found'],
    [{ compiler: 'kjc' }, 'Put the jar with at.dms.kjc.Main on CLASSPATH'],
    [{ compilerarg: ['-d', 'elsewhere'] }, 'set the option "destdir"'],
  ])('%j fails', (options, message) => expect(project(A).compile(options)).rejects.toThrow(message));

  test.each([
    ['javac1.4', []],
    ['classic', ['The classic compiler is gone; "modern" runs instead.']],
  ])('%s compiles in the resident JVM', async (compiler, warnings) => {
    const p = project({ 'src/A.java': 'class A { java.util.List raw; }' });
    const { log, diagnostics } = await quietly(p, {
      compiler,
      optimize: true,
      incremental: 'timestamps',
      compilerarg: [{ value: '-Xlint:rawtypes', compiler: 'modern' }],
    });
    expect(diagnostics[0].code).toBe('compiler.warn.raw.class.use');
    expect(log.warn.slice(0, -1)).toEqual(warnings);
  });

  test.each([true, false])(
    'with includeDestClasses %s, a current class that is used stays or is rewritten',
    async (includeDestClasses) => {
      const p = project({ ...A, 'src/p/B.java': 'package p; class B extends A {}' });
      await p.compile({ incremental: 'timestamps' });
      p.remove('out/p/B.class');
      const { written } = await p.compile({ incremental: 'timestamps', includeDestClasses });
      expect(p.names(written)).toEqual(includeDestClasses ? ['out/p/B.class'] : ['out/p/A.class', 'out/p/B.class']);
    },
  );

  test('updatedProperty and errorProperty', async () => {
    const p = project(A);
    const properties = { kept: 'mine' };
    await p.compile({ properties, updatedProperty: 'first', errorProperty: 'firstError' });
    await p.compile({ properties, updatedProperty: 'second' });
    p.write({ 'src/p/A.java': 'broken' });
    const { failed, log } = await quietly(p, {
      properties,
      failonerror: false,
      updatedProperty: 'third',
      errorProperty: 'thirdError',
    });
    await quietly(p, { properties, proceed: true, errorProperty: 'kept' });
    expect(properties).toEqual({ kept: 'mine', first: true, thirdError: true });
    expect([failed, log.error.length]).toEqual([true, 1]);
  });

  describe.each(['dependencies', 'timestamps'])('with %s', (incremental) => {
    test.each(['out', undefined])(
      'a plain package-info is compiled once, and again when touched (destdir %s)',
      async (destdir) => {
        const p = project({ 'src/p/package-info.java': 'package p;' });
        const count = async () => (await p.compile({ incremental, destdir })).compiled.length;
        expect([await count(), await count()]).toEqual([1, 0]);
        const stub = `${destdir ?? 'src'}/p/package-info.class`;
        p.date(stub, Date.now() - 10_000);
        expect([await count(), await count(), p.has(stub)]).toEqual([1, 0, true]);
      },
    );

    test('createMissingPackageInfoClass off', async () => {
      const p = project({ 'src/p/package-info.java': 'package p;' });
      expect((await p.compile({ incremental, createMissingPackageInfoClass: false })).compiled).toHaveLength(1);
      expect(p.list()).toEqual([]);
    });

    test('a source dated in the future keeps its annotated package-info class', async () => {
      const p = project({ 'src/p/package-info.java': '@Deprecated package p;' });
      p.date('src/p/package-info.java', Date.now() + 3_600_000);
      await quietly(p, { incremental });
      expect(p.tree()).toEqual(p.clean());
      expect((await quietly(p, { incremental })).compiled).toHaveLength(incremental === 'timestamps' ? 1 : 0);
    });

    test('nativeheaderdir', async () => {
      const p = project({ ...A, 'src/p/N.java': 'package p; class N { native void f(); }' });
      const { written } = await p.compile({ incremental, nativeheaderdir: 'include' });
      expect(p.names(written)).toEqual(['include/p_N.h', 'out/p/A.class', 'out/p/N.class']);
    });
  });
});
