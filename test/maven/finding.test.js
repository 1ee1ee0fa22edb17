// What is decided before Maven runs. test/external has the tests that run it.
import fs from 'node:fs';
import javac, { classpath, compile } from 'gulp-ant-javac';
import { describe, expect, test, vi } from 'vitest';
import { moduleOf } from '../../lib/formats/module-info.ts';
import { findWrapper } from '../../lib/maven/program.ts';
import { locatePom } from '../../lib/maven/top-pom.ts';
import { jdk, skipUnless } from '../support/jdks.js';
import { modules as listOf } from '../support/maven.js';
import { project } from '../support/project.js';

const modules = (...names) => `<project>${listOf(...names)}</project>`;
const parent = (body, more = '') => `<project><parent>${body}</parent>${more}</project>`;

test.each([
  ['no aggregator', {}, 'a/b/pom.xml'],
  ['one that lists it', { 'pom.xml': modules('x', 'a/b') }, 'pom.xml'],
  ['one that lists its file, as on Windows', { 'pom.xml': modules(' .\\a\\b\\pom.xml\r\n') }, 'pom.xml'],
  ['two levels', { 'pom.xml': modules('a/'), 'a/pom.xml': modules('b') }, 'pom.xml'],
  ['an outer pom that lists others', { 'pom.xml': modules('x'), 'a/pom.xml': modules('b') }, 'a/pom.xml'],
  ['a module in a comment', { 'pom.xml': `<!-- ${modules('a/b')} -->` }, 'a/b/pom.xml'],
  [
    "a plugin's own modules",
    { 'pom.xml': `<project><build><configuration>${listOf('a/b')}</configuration></build></project>` },
    'a/b/pom.xml',
  ],
  ['an expression', { 'pom.xml': modules('a/${name}') }, 'pom.xml'],
  [
    'a profile',
    { 'pom.xml': `<project><profiles><profile>${listOf('a/b')}</profile></profiles></project>` },
    'pom.xml',
  ],
  ['a character reference and CDATA', { 'pom.xml': modules('&#97;/<![CDATA[b]]>') }, 'pom.xml'],
  ['an error further down', { 'pom.xml': modules('a/b').replace('</project>', '<build>&what;</wrong>') }, 'pom.xml'],
  ['UTF-16', { 'pom.xml': Buffer.from(`\uFEFF${modules('a/b')}`, 'utf16le') }, 'pom.xml'],
  [
    'a parent beside it, in a circle',
    {
      'a/b/pom.xml': parent('<relativePath>../c</relativePath>', listOf('../c')),
      'a/c/pom.xml': parent('<relativePath>../b</relativePath>', listOf('../b')),
    },
    'a/c/pom.xml',
  ],
])('the top pom, with %s', (_name, files, top) => {
  const p = project({ 'a/b/pom.xml': '', ...files });
  expect(locatePom(p.at('a/b'), p.dir)).toEqual({ pom: p.at('a/b/pom.xml'), top: p.at(top) });
});

test('a pom is read in the encoding that it declares', () => {
  const text = `<?xml version="1.0" encoding="ISO-8859-1"?>${modules('café')}`;
  const p = project({ 'pom.xml': Buffer.from(text, 'latin1'), 'café/pom.xml': '' });
  expect(locatePom(p.at('café'), p.dir).top).toBe(p.at('pom.xml'));
});

test('a module whose folder is a link is found by either path', () => {
  const p = project({ 'pom.xml': modules('app'), 'elsewhere/real/pom.xml': '' });
  fs.symlinkSync(p.at('elsewhere/real'), p.at('app'), 'junction');
  for (const name of ['app', 'elsewhere/real']) expect(locatePom(p.at(name), p.dir).top).toBe(p.at('pom.xml'));
});

test.each([
  ['names the module outright', modules('a/b'), '', true],
  [
    'names it through a property of its own',
    modules('${dir}/b').replace('<pack', '<properties><dir>a</dir></properties><pack'),
    '',
    true,
  ],
  ['only could mean it', modules('${extra}'), '', false],
  [
    'could mean it, and is its parent',
    modules('${extra}').replace('<pack', '<artifactId>top</artifactId><pack'),
    parent('<artifactId>top</artifactId>'),
    true,
  ],
])('a pom above the project that %s', (_name, outer, own, isTrusted) => {
  const p = project({ 'pom.xml': outer, 'a/b/pom.xml': own });
  expect(locatePom(p.at('a/b'), p.at('a/b')).top).toBe(p.at(isTrusted ? 'pom.xml' : 'a/b/pom.xml'));
});

test("another user's pom above the project is not trusted", (context) => {
  skipUnless(context, process.getuid?.() === 0, 'only root can give a file away');
  const p = project({ 'pom.xml': modules('a'), 'a/pom.xml': '' });
  fs.chownSync(p.at('pom.xml'), 12_345, 12_345);
  expect(locatePom(p.at('a'), p.at('a')).top).toBe(p.at('a/pom.xml'));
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
    [{ scope: 'test' }, 'The option "scope" needs the option "pom" or "gradle".'],
    [{ prepare: true }, 'The option "prepare" needs the option "pom" or "gradle".'],
    [{ mavenargs: '-o' }, 'The option "mavenargs" needs the option "pom".'],
    [{ pom: 'pom.xml', scope: 'tests' }, 'Did you mean "test"?'],
    [{ pom: 'pom.xml', scope: 'runtime' }, 'Only classpath() and program() take "runtime".'],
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
