// The same projects through real Ant and through the plugin.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findOnPath } from '../../lib/system/find-program.ts';
import { runJava } from '../support/jdks.js';
import { buildLibrary } from '../support/library.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

// Debian's script for Ant passes a flag that JDK 24 and later refuse.
const HOME = path.resolve(fs.realpathSync(findOnPath('ant')), '../..');

const PLAIN = {
  'src/p/A.java':
    'package p; public class A { public static final int K = 1; class In {} native void f(); } class Extra {}',
  'src/p/B.java': 'package p; class B { int k = A.K; Runnable r = () -> {}; }',
  'src/p/package-info.java': 'package p;',
  'src/q/package-info.java': '@Deprecated package q;',
  'src/q/Skipped.java': 'package q; class Skipped {}',
};
const PROJECTS = [
  ['defaults', PLAIN, { srcdir: 'src' }],
  [
    'forked, for an older release',
    PLAIN,
    { srcdir: 'src', fork: true, release: 8, debug: true, debuglevel: 'lines,source', nativeheaderdir: 'out' },
  ],
  [
    'two roots, patterns and a jar',
    { ...PLAIN, 'gen/g/G.java': 'package g; class G extends x.X {}', 'lib/x/x/X.java': 'package x; public class X {}' },
    { srcdir: 'src:gen', excludes: '**/Skip*', classpath: 'dist/x.jar', debug: true, source: 11, target: 11 },
  ],
  ['an excluded source that is needed', PLAIN, { srcdir: 'src', excludes: 'p/A.java' }],
  [
    'modules',
    {
      'src/one/module-info.java': 'module one { exports p; }',
      'src/one/p/A.java': PLAIN['src/p/A.java'],
      'src/two/module-info.java': 'module two { requires one; }',
      'src/two/r/B.java': 'package r; class B { int k = p.A.K; }',
    },
    { modulesourcepath: 'src' },
  ],
];

function ant(p, options) {
  const attributes = Object.entries(options).map(([name, value]) => `${name}="${value}"`);
  p.write({
    'out/': '',
    'build.xml': `<project><javac destdir="out" includeantruntime="false" listfiles="true" ${attributes.join(' ')}/></project>`,
  });
  const output = runJava(
    [`-Dant.home=${HOME}`, `-Dant.library.dir=${HOME}/lib`, '-jar', `${HOME}/lib/ant-launcher.jar`],
    p.dir,
  );
  return p.names([...output.matchAll(/\[javac\] (\/.*\.java)$/gm)].map((match) => match[1])).sort();
}

// Placeholders differ on purpose: Ant's are always for Java 5.
const comparable = (p) =>
  Object.entries(p.tree()).map(([name, hash]) => [name, name === 'p/package-info.class' ? 'placeholder' : hash]);

test.each(PROJECTS)('%s', async (_name, files, options) => {
  const [theirs, ours, tracked] = [project(files), project(files), project(files)];
  const sources = Object.keys(files).filter((file) => !file.startsWith('lib/'));
  for (const p of [theirs, ours, tracked]) if (options.classpath) buildLibrary(p, 'x');
  const plugin = async (p, incremental) =>
    p.names((await logged(() => p.compile({ srcdir: undefined, ...options, incremental }))).compiled);

  expect(await plugin(ours, 'timestamps')).toEqual(ant(theirs, options));
  await plugin(tracked, 'dependencies');
  expect(comparable(ours)).toEqual(comparable(theirs));
  expect(comparable(tracked)).toEqual(comparable(theirs));

  const edited = sources.find((file) => file.endsWith('B.java'));
  for (const p of [theirs, ours]) {
    // Back in time, as Ant overlooks an edit within a second of the class.
    for (const file of sources) p.date(file, Date.now() - 120_000);
    for (const file of p.list()) p.date(`out/${file}`, Date.now() - 60_000);
    p.write({ [edited]: files[edited].replace('int k', 'long k') });
    p.remove(`out/${p.list().find((file) => file.endsWith('p/A.class'))}`);
  }
  const recompiled = ant(theirs, options);
  expect(recompiled).toContain(edited);
  expect(await plugin(ours, 'timestamps')).toEqual(recompiled);
  expect(comparable(ours)).toEqual(comparable(theirs));
});
