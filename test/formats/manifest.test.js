import fs from 'node:fs';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readJarInfo } from '../../lib/survey/inputs/jar-info.ts';
import { jarRule } from '../../lib/survey/inputs/resources.ts';
import { skipUnless } from '../support/jdks.js';
import { buildLibrary } from '../support/library.js';
import { project } from '../support/project.js';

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
