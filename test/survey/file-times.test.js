// Of a class file and its source, javac takes the newer. Each build here is compared with plain javac.
import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { buildWith, checkout, folderCache } from '../support/cache.js';
import { buildLibrary } from '../support/library.js';
import { project } from '../support/project.js';

const library = (value) => `package c; public class L { public static final int K = ${value}; }`;
const SOURCE = Buffer.from(library(2));
const SOURCES = { 'src/A.java': 'class A { int k = c.L.K; }', 'src/B.java': 'class B {}' };

/** Writes the class file or source of c.L into a folder or a jar, dated to the middle of a year. */
function put(p, entry, name, bytes, year) {
  const mtime = new Date(year, 6, 1);
  if (entry.endsWith('.jar')) p.write({ [entry]: zipSync({ [name]: bytes }, { mtime }) });
  else p.write({ [`${entry}/${name}`]: bytes }).date(`${entry}/${name}`, mtime);
}

function withClassFile(files = SOURCES) {
  const p = project({ ...files, 'lib/l/c/L.java': library(1) });
  buildLibrary(p, 'l');
  return { p, classFile: p.read('dist/l/c/L.class') };
}

const FLAGS = { classpath: '-cp', sourcepath: '-sourcepath' };
const flagsFor = (p, paths) => [
  '-g:none',
  ...Object.entries(paths).flatMap(([name, entries]) =>
    entries.length > 0 ? [FLAGS[name], entries.map((entry) => p.at(entry)).join(path.delimiter)] : [],
  ),
];

test.each([
  ['classes', 'sources', { classpath: ['classes'], sourcepath: ['sources'] }],
  ['classes.jar', 'sources', { classpath: ['classes.jar'], sourcepath: ['sources'] }],
  ['classes', 'sources.jar', { classpath: ['classes'], sourcepath: ['sources.jar'] }],
  ['classes.jar', 'sources.jar', { classpath: ['classes.jar'], sourcepath: ['sources.jar'] }],
  ['classes', 'sources', { classpath: ['sources', 'classes'], sourcepath: '' }],
  ['classes.jar', 'sources', { classpath: ['sources', 'classes.jar'], sourcepath: '' }],
  ['classes', 'sources.jar', { classpath: ['classes', 'sources.jar'], sourcepath: '' }],
  ['classes', 'sources', { classpath: ['classes', 'dist/l'], sourcepath: ['sources'] }],
])('a class in %s and its source in %s overtake each other, with %j', async (classes, sources, paths) => {
  const { p, classFile } = withClassFile();
  const dateClass = (year) => put(p, classes, 'c/L.class', classFile, year);
  const dateSource = (year) => put(p, sources, 'c/L.java', SOURCE, year);
  const tookSource = [];
  dateSource(2002);
  for (const [date, year] of [
    [dateClass, 2001],
    [dateClass, 2003],
    [dateSource, 2004],
    [dateSource, 2003],
    [dateClass, 2002],
  ]) {
    date(year);
    await p.compile(paths);
    expect(p.tree()).toEqual(p.clean(flagsFor(p, paths)));
    tookSource.push(p.has('out/c/L.class'));
  }
  expect(tookSource.slice(0, 3)).toEqual([true, false, true]);
  expect((await p.compile(paths)).compiled).toEqual([]);
});

test('the times of a jar and a source count when a build comes from the build cache', async () => {
  const { p, classFile } = withClassFile();
  const [cache, paths] = [folderCache(), { classpath: ['classes.jar'], sourcepath: ['sources'] }];
  put(p, 'classes.jar', 'c/L.class', classFile, 2002);
  for (const year of [2001, 2003, 2001]) {
    const q = checkout(p);
    put(q, 'sources', 'c/L.java', SOURCE, year);
    await buildWith(q, cache.option, paths);
    expect(q.tree()).toEqual(q.clean(flagsFor(q, paths)));
  }
});

test('a source overtakes a class on the boot classpath', async () => {
  const { p } = withClassFile();
  const compilerarg = ['-source', '8', '-target', '8', '-Xlint:-options', `-Xbootclasspath/a:${p.at('boot.jar')}`];
  const eight = project({ 'src/c/L.java': library(1) });
  await eight.compile({ release: '8' });
  put(p, 'boot.jar', 'c/L.class', eight.read('out/c/L.class'), 2002);
  for (const year of [2001, 2003]) {
    put(p, 'sources', 'c/L.java', SOURCE, year);
    await p.compile({ sourcepath: 'sources', compilerarg });
    expect(p.tree()).toEqual(p.clean([...compilerarg, ...flagsFor(p, { sourcepath: ['sources'] })]));
  }
  expect(p.has('out/c/L.class')).toBe(true);
});

test("times do not count for the task's own sources, though a jar has their classes", async () => {
  const { p, classFile } = withClassFile({ ...SOURCES, 'src/c/L.java': SOURCE });
  put(p, 'own.jar', 'c/L.class', classFile, 2002);
  await p.compile({ classpath: 'own.jar' });
  put(p, 'own.jar', 'c/L.class', classFile, 2004);
  p.date('src/c/L.java', '2003-01-01');
  expect((await p.compile({ classpath: 'own.jar' })).compiled).toEqual([]);
});
