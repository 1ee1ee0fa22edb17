import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { manifestOf } from '../../lib/formats/manifest.ts';
import { withZip } from '../../lib/formats/zip.ts';
import { readJarInfo } from '../../lib/survey/inputs/jar-info.ts';
import { jarRule } from '../../lib/survey/inputs/resources.ts';
import { runJava, skipUnless } from '../support/jdks.js';
import { buildLibrary } from '../support/library.js';
import { project, REPOSITORY } from '../support/project.js';

const manifestClassPath = (file) => readJarInfo(file, jarRule(undefined, [])).linked;

const MANIFEST = Buffer.from('Manifest-Version: 1.0\r\nClass-Path: dep.jar\r\n\r\n');
const SCRIPT = Buffer.from('#!/bin/sh\nexec java -jar "$0"\n');
const jar = (level) => Buffer.from(zipSync({ 'a.txt': SCRIPT, 'META-INF/MANIFEST.MF': MANIFEST }, { level }));

/** Adds the records that a zip of over 65,535 entries ends in, and blanks the fields that they replace. */
function asZip64(zip) {
  const [body, end] = [zip.subarray(0, -22), Buffer.from(zip.subarray(-22))];
  const [record, locator] = [Buffer.alloc(56), Buffer.alloc(20)];
  record.writeUInt32LE(0x06064b50);
  record.writeUInt32LE(end.readUInt32LE(12), 40);
  record.writeUInt32LE(end.readUInt32LE(16), 48);
  locator.writeUInt32LE(0x07064b50);
  return Buffer.concat([body, record, locator, end.fill(0xff, 8, 20)]);
}

test.each([
  ['stored', jar(0)],
  ['deflated', jar(9)],
  ['behind a launch script', Buffer.concat([SCRIPT, jar(9)])],
  ['with bytes after its end', Buffer.concat([jar(9), Buffer.from('PK\x05\x06'.padEnd(30, '\0'))])],
  ['in zip64', Buffer.concat([SCRIPT, asZip64(jar(9))])],
])('the Class-Path of a jar that is %s is found', (_name, bytes) => {
  const p = project({ 'a.jar': bytes });
  expect(manifestClassPath(p.at('a.jar'))).toEqual([p.at('dep.jar')]);
});

test('a jar that is cut short anywhere has none', () => {
  const [p, bytes] = [project(), jar(9)];
  for (let length = 0; length < bytes.length; length += 7)
    expect(manifestClassPath(p.write({ 'a.jar': bytes.subarray(0, length) }).at('a.jar'))).toEqual([]);
});

const NAME = 'META-INF/MANIFEST.MF';
const withManifest = (text) => ({ [NAME]: text });
const withUrls = (urls) => withManifest(`Class-Path: ${urls}\n`);

/** Returns every manifest of up to three of these lines, with each kind of line end, and with and without the last. */
function combinedManifests() {
  const lines = ['Class-Path: a.jar', 'class-PATH: b.jar', 'multi-release: TRUE', ' c.jar', ' ', '', 'Name: x', 'A:b'];
  const extend = (lists) => lists.flatMap((list) => lines.map((line) => [...list, line]));
  const pairs = extend(extend([[]]));
  return [...extend([[]]), ...pairs, ...extend(pairs)].flatMap((list, index) => {
    const end = ['\n', '\r\n', '\r'][index % 3];
    return [list.join(end), list.join(end) + end].map(withManifest);
  });
}

const REGULAR_JARS = [
  ...['a.jar  b.jar\tc/\fd.jar', 'a%20b.jar a+b.jar', '../x/./a.jar . ..', '/x/a.jar', 'x/a:b.jar', ''].map(withUrls),
  ...['file:a.jar', 'FILE:/x/a.jar', 'file:///x/a.jar', 'https://example.invalid/a.jar b.jar'].map(withUrls),
  withUrls('a'.repeat(498)),
  withManifest('Class-Path: a.jar\n\r\nName: x\nClass-Path: b.jar\nMulti-Release: true\n'),
  withManifest('Multi-Release: true \nX: Class-Path: a.jar\n'),
  { [NAME.toLowerCase()]: 'Class-Path: a.jar\nMulti-Release: true\n' },
];
const OTHER_JARS = [
  ...['a\\b.jar', 'a.jar?x', 'a.jar#x', 'a%.jar', 'a%2Fb.jar', 'a%00', '[a].jar', '${a}', 'C:/a.jar'].map(withUrls),
  ...['other:a.jar', 'jrt:/a', 'file:', 'a\vb.jar', 'a\u00a0b.jar', '/x/../a.jar', 'x/%2e%2e/a.jar'].map(withUrls),
  ...[499, 500, 501].flatMap((length) =>
    ['\n', '\r\n', ''].map((end) => withManifest(`Class-Path: ${'a'.repeat(length)}${end}`)),
  ),
  ...['\ufeffClass-Path: a.jar\n', 'Class-\n Path: a.jar\n', 'Class-Path:\n', `${'A'.repeat(71)}: b\n`].map(
    withManifest,
  ),
  { ...withUrls('a.jar'), [NAME.toLowerCase()]: 'Class-Path: b.jar\n' },
  { [`/${NAME}`]: 'Class-Path: a.jar\n' },
  { 'a/../b.txt': '' },
];

test('a manifest is read as javac reads it, or else its jar counts as irregular', () => {
  const combined = combinedManifests();
  const jars = [...REGULAR_JARS, ...combined, ...OTHER_JARS];
  const pack = (files) =>
    zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])), { level: 0 });
  const p = project(
    Object.fromEntries(
      jars.map((files, index) => [`${index}.jar`, pack({ ...files, 'META-INF/versions/9/versioned': '' })]),
    ),
  );
  const answers = runJava([
    '--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED',
    `-Djava.util.logging.config.file=${p.write({ 'quiet.properties': '' }).at('quiet.properties')}`,
    path.join(REPOSITORY, 'test/support/ManifestReader.java'),
    p.dir,
    String(jars.length),
  ]).split(/\r?\n/);
  expect(answers).toHaveLength(jars.length);
  for (const [index, answer] of answers.entries()) {
    const [file, label] = [p.at(`${index}.jar`), JSON.stringify(jars[index])];
    const { linked, isIrregular = false } = readJarInfo(file, jarRule(undefined, []));
    // Windows has other rules for absolute paths and colons.
    const mustBeRegular = process.platform !== 'win32' && index < REGULAR_JARS.length + combined.length;
    if (answer === 'refused' || mustBeRegular) expect(isIrregular, label).toBe(answer === 'refused');
    if (isIrregular) continue;
    const [isMultiRelease, ...urls] = answer.split('\t');
    expect(linked, label).toEqual(urls.map((url) => path.resolve(fileURLToPath(url))));
    expect(String(withZip(file, (zip) => manifestOf(zip, file).isMultiRelease)), label).toBe(isMultiRelease);
  }
});

async function followsDependency(p, name) {
  for (const value of [1, 2]) {
    buildLibrary(p.write({ 'lib/dep/L.java': `class L { static final int K = ${value}; }` }), 'dep');
    await p
      .write(value === 1 ? { 'src/A.java': 'class A { int k = L.K; }' } : {})
      .compile({ classpath: `dist/${name}` });
    expect(p.tree()).toEqual(p.clean(['-g:none', '-cp', p.at('dist/dep.jar')]));
  }
}

test('a build follows the Class-Path of an archive of any name', () =>
  followsDependency(project({ 'dist/app.war': jar(9) }), 'app.war'));

test('and of one over 2 GiB', (context) => {
  skipUnless(context, process.platform !== 'win32', 'it needs a sparse file');
  const p = project({ 'dist/data.jar': '' });
  fs.truncateSync(p.at('dist/data.jar'), 2100 * 2 ** 20);
  fs.appendFileSync(p.at('dist/data.jar'), jar(9));
  return followsDependency(p, 'data.jar');
});
