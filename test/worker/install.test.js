import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { jdk, skipUnless } from '../support/jdks.js';
import { processor } from '../support/library.js';
import { project } from '../support/project.js';
import { logged } from '../support/stream.js';

const FILES = {
  'src/A.java': 'class A extends B { int f() { return 1; } }',
  'src/B.java': 'class B { int g() { return 1; } }',
};

/** A project with a JDK on which these of the worker's classes do not compile. It counts the attempts in `tries`. */
function withJdkThatRefuses(context, names) {
  skipUnless(context, process.platform !== 'win32', 'it needs a shell script');
  const p = project({ ...FILES, 'jdk/release': `JAVA_VERSION="${jdk.version}"`, tries: '' });
  const script = `#!/bin/sh
    for arg; do case "$arg" in
      */BuildPlugin.java) printf x >> '${p.at('tries')}';;
      ${names.map((name) => `*/${name}.java`).join('|')}) echo "class Needs$(basename "$arg" .java) { Gone gone; }" >> "$arg";;
    esac; done
    exec '${jdk.javac}' "$@"`;
  fs.chmodSync(p.write({ 'jdk/bin/javac': script }).at('jdk/bin/javac'), 0o755);
  fs.symlinkSync(jdk.java, p.at('jdk/bin/java'));
  vi.stubEnv('XDG_CACHE_HOME', p.at('user-cache'));
  return { p, build: (options) => logged(() => p.compile({ javaHome: 'jdk', failonerror: false, ...options })) };
}

test('without any of its optional parts, the worker still builds incrementally', async (context) => {
  const { p, build } = withJdkThatRefuses(context, [
    'BodyStripper',
    'ElementWatch',
    'LazyJars',
    'LeanParsers',
    'MarkedDiagnostics',
    'WarmUp',
  ]);
  expect((await build()).log.warn).toEqual([]);
  p.write({ 'src/A.java': 'class A extends B { int f() { return nope; } }' });
  expect((await build()).diagnostics).toEqual([expect.objectContaining({ file: p.at('src/A.java'), line: 1 })]);
  p.write({ 'src/A.java': 'class A extends B { int f() { return 2; } }' });
  expect([p.names((await build()).compiled), p.tree()]).toEqual([['src/A.java'], p.clean()]);

  // Nobody sees what a processor asks for, so even a bundler's file counts.
  const options = processor(p, '');
  expect((await build(options)).log.warn).toEqual([expect.stringMatching(/processors cannot be watched on this JDK/)]);
  p.write({ 'out/main.js': '' });
  const { compiled, log } = await build(options);
  expect([compiled.length, log.warn, p.read('tries').length]).toEqual([2, [], 3]);
});

test('a JDK on which the worker does not compile is tried once, and forked from then on', async (context) => {
  const { p, build } = withJdkThatRefuses(context, ['Collector']);
  for (const body of ['', 'int edited;']) {
    p.write({ 'src/A.java': `class A { ${body} }` });
    expect((await build()).log.warn).toEqual([expect.stringMatching(/does not support JDK/)]);
    expect(p.tree()).toEqual(p.clean());
  }
  expect(p.read('tries').length).toBe(1);

  // Other workers go after a month without use; the one in use stays, however old.
  const workers = 'user-cache/gulp-ant-javac/workers';
  const [used] = fs.readdirSync(p.at(workers));
  for (const [name, days] of [
    [used, 31],
    ['0'.repeat(16), 31],
    ['1'.repeat(16), 29],
  ])
    p.write({ [`${workers}/${name}/`]: '' }).date(`${workers}/${name}`, Date.now() - days * 864e5);
  p.write({ 'src/A.java': 'class A {}' });
  await build();
  expect(fs.readdirSync(p.at(workers)).sort()).toEqual([used, '1'.repeat(16)].sort());
});
