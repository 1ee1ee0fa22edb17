import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jdk } from '../support/jdks.js';
import { project } from '../support/project.js';
import { logged, stream } from '../support/stream.js';

const A = { 'src/p/A.java': 'package p; class A {}' };
const viaJavac = `{ compile: (job) => job.run(${JSON.stringify(jdk.javac)}, [...job.javacArguments(), ...job.files]) }`;

test.each([
  ['./tools/adapter.mjs', {}, { 'tools/adapter.mjs': `export default ${viaJavac}` }],
  ['my-adapter', {}, { 'node_modules/my-adapter/index.js': `module.exports = ${viaJavac}` }],
  [
    'org.example.MyAdapter',
    { compilerclasspath: 'tools' },
    { 'tools/org.example.MyAdapter.js': `module.exports = ${viaJavac}` },
  ],
])('an adapter is loaded by the name %s', async (compiler, options, files) => {
  const p = project({ ...A, ...files });
  await p.compile({ compiler, ...options });
  expect(p.tree()).toEqual(p.clean());
  expect((await p.compile({ compiler, ...options })).compiled).toEqual([]);
});

test('an adapter object has options and source extensions of its own', async () => {
  const p = project({ ...A, 'src/p/B.shout': 'hello' });
  const compiler = {
    name: 'shout',
    extensions: ['*.shout'],
    compile({ files, destdir, adapterOptions, compilerargs, options }) {
      fs.mkdirSync(path.join(destdir, 'p'), { recursive: true });
      fs.writeFileSync(
        path.join(destdir, 'p/B.class'),
        [fs.readFileSync(files[0]), adapterOptions.mark, compilerargs, options.debug].join(' '),
      );
      return true;
    },
  };
  const options = {
    destdir: 'out',
    compiler,
    debug: true,
    adapterOptions: { mark: '!' },
    compilerarg: [
      { value: '-x', compiler: 'shout' },
      { value: '-y', compiler: 'modern' },
    ],
  };
  expect((await stream(p, 'src/**', options)).emitted).toEqual(['p/A.java', 'p/B.class']);
  expect(String(p.read('out/p/B.class'))).toBe('hello ! -x true');
  expect((await stream(p, 'src/**', options)).compiled).toEqual([]);
});

test('with dependencies, an adapter compiles everything or nothing, and stale classes go', async () => {
  const p = project({
    ...A,
    'src/p/B.java': 'package p; class B { class In {} }',
    'a.cjs': `module.exports = ${viaJavac}`,
  });
  const options = { compiler: './a.cjs', incremental: 'dependencies' };
  await p.compile(options);
  expect((await p.compile(options)).compiled).toEqual([]);
  p.remove('src/p/B.java');
  const { log } = await logged(() => p.compile(options));
  expect(log.info[0]).toBe('Compiling everything: this compiler reports no dependencies');
  expect(p.list()).toEqual(['p/A.class']);
});

test.each([
  [() => false, 'reported a failure'],
  [() => ({ success: false, output: 'src/p/A.java:1: error: no good' }), 'A.java:1: error: no good'],
  [() => ({ success: true, diagnostics: [{ severity: 'error', message: 'still no good' }] }), 'error: still no good'],
  [() => undefined, 'must return a boolean or { success }'],
  [() => Promise.reject(new Error('no licence')), 'The compiler adapter "custom" threw: no licence'],
])('a failing adapter: %s', (compile, message) =>
  expect(project(A).compile({ compiler: { compile } })).rejects.toThrow(message),
);

test.each([
  ['module.exports = {}', 'must export an object with a compile() method'],
  ['throw new Error("boom")', 'could not be loaded: boom'],
])('a module that is no adapter: %s', (text, message) =>
  expect(project({ ...A, 'a.cjs': text }).compile({ compiler: './a.cjs' })).rejects.toThrow(message),
);
