// What is decided before Maven runs. test/external has the tests that run it.
import fs from 'node:fs';
import javac, { classpath, compile } from 'gulp-ant-javac';
import { describe, expect, test, vi } from 'vitest';
import { moduleOf } from '../../lib/formats/module-info.ts';
import { findWrapper } from '../../lib/maven/program.ts';
import { locatePom } from '../../lib/maven/top-pom.ts';
import { jdk, skipUnless } from '../support/jdks.js';
import { modules } from '../support/maven.js';
import { project } from '../support/project.js';

test.each([
  ['no aggregator', {}, 'a/b/pom.xml'],
  ['one that lists it', { 'pom.xml': modules('x', 'a/b') }, 'pom.xml'],
  ['one that lists its file, as on Windows', { 'pom.xml': modules(' .\\a\\b\\pom.xml\r\n') }, 'pom.xml'],
  ['two levels', { 'pom.xml': modules('a/'), 'a/pom.xml': modules('b') }, 'pom.xml'],
  ['an outer pom that lists others', { 'pom.xml': modules('x'), 'a/pom.xml': modules('b') }, 'a/pom.xml'],
  ['a module in a comment', { 'pom.xml': `<!-- ${modules('a/b')} -->` }, 'a/b/pom.xml'],
  ["a plugin's own modules", { 'pom.xml': `<configuration>${modules('a/b')}</configuration>` }, 'a/b/pom.xml'],
  ['an expression', { 'pom.xml': modules('a/${name}') }, 'pom.xml'],
  ['UTF-16', { 'pom.xml': Buffer.from(`\uFEFF${modules('a/b')}`, 'utf16le') }, 'pom.xml'],
  [
    'a parent beside it, in a circle',
    {
      'a/b/pom.xml': `<relativePath>../c</relativePath>${modules('../c')}`,
      'a/c/pom.xml': `<relativePath>../b</relativePath>${modules('../b')}`,
    },
    'a/c/pom.xml',
  ],
])('the top pom, with %s', (_name, files, top) => {
  const p = project({ 'a/b/pom.xml': '', ...files });
  expect(locatePom(p.at('a/b'))).toEqual({ pom: p.at('a/b/pom.xml'), top: p.at(top) });
});

test("the wrapper is the system's, and is not looked for above the project", () => {
  const p = project({ mvnw: '', 'mvnw.cmd': '', 'java/pom.xml': '' });
  expect(findWrapper(p.at('java/pom.xml'), p.dir, 'darwin')).toBe(p.at('mvnw'));
  expect(findWrapper(p.at('java/pom.xml'), p.dir, 'win32')).toBe(p.at('mvnw.cmd'));
  expect(findWrapper(p.at('java/pom.xml'), p.at('java'), 'linux')).toBeUndefined();
});

test.each([
  ['module a.b { }', { name: 'a.b', requires: [] }],
  [
    `import module java.base; @A({"module x {", (1)}) open module a . /* b */ c {
      requires static transitive d.e; requires transitive; // requires f;
      exports requires; requires g ; }`,
    { name: 'a.c', requires: ['d.e', 'transitive', 'g'] },
  ],
  ['// module a {}', undefined],
])('the descriptor %j', (source, module) => expect(moduleOf(source)).toEqual(module));

describe('errors', () => {
  test.each([
    [{ scope: 'test' }, 'The option "scope" needs the option "pom".'],
    [{ mavenargs: '-o' }, 'The option "mavenargs" needs the option "pom".'],
    [{ pom: 'pom.xml', scope: 'tests' }, 'Did you mean "test"?'],
    [{ pom: 'pom.xml', scope: 'runtime' }, 'Only classpath() takes "runtime".'],
    [{ pom: 'pom.xml', mavenargs: [1] }, '"mavenargs" must be a string or an array of strings'],
  ])('%j', async (options, message) => {
    expect(() => javac(options)).toThrow(message);
    await expect(compile(options)).rejects.toThrow(message);
  });

  test('classpath() without a pom, or with a missing one', async () => {
    expect(javac.classpath).toBe(classpath);
    await expect(classpath({})).rejects.toThrow('classpath() needs the option "pom"');
    await expect(classpath({ basedir: project().dir, pom: 'pom.xml' })).rejects.toMatchObject({
      plugin: 'gulp-ant-javac',
      message: expect.stringMatching(/"pom" names .*pom.xml, which is not a file/),
    });
  });

  test.for([
    ['no Maven', undefined, 0, /no "mvnw" beside .*, and no "mvn" on PATH.\nInstall Maven/],
    ['a wrapper that may not run', '#!/bin/sh\n', 0o644, /chmod \+x/],
    ["a wrapper with Windows' line ends", '#!/bin/sh\r\n', 0o755, /Save it with LF/],
    ['a wrapper that fails', '#!/bin/sh\necho no download >&2; exit 3', 0o755, /status 3.\nno download/],
  ])('%s', async ([, wrapper, mode, message], context) => {
    skipUnless(context, !wrapper || process.platform !== 'win32', 'Windows has another wrapper');
    const p = project({ 'pom.xml': '<project/>', ...(wrapper && { mvnw: wrapper }) });
    if (wrapper) fs.chmodSync(p.at('mvnw'), mode);
    vi.stubEnv('PATH', p.dir);
    await expect(compile({ basedir: p.dir, pom: 'pom.xml', javaHome: jdk.home })).rejects.toThrow(message);
  });
});
