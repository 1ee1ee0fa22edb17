import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { useOwnDaemons } from './daemons.js';
import { jdk, jdkFrom, skipUnless } from './jdks.js';
import { buildLibrary } from './library.js';
import { digest, hashTree, javac, javaFiles, project } from './project.js';
import { stream } from './stream.js';

const FOLDER = path.resolve(import.meta.dirname, '../cases/incremental');
const MODES = [{}, { fork: true }, { daemon: true }];
const bystanders = (root = 'src') =>
  Object.fromEntries(
    [...Array(12).keys()].map((n) => [
      `${root}/bystanders/By${n}.java`,
      `package bystanders;\nclass By${n} { int f() { return ${n}; } }\n`,
    ]),
  );

/** Declares a test for every `parts`th scenario. Each step is built in every mode, and compared with plain javac. */
export function testScenarios(part, parts) {
  useOwnDaemons();
  const names = fs.readdirSync(FOLDER).filter((name) => name.endsWith('.txt'));
  for (const name of names.filter((_, index) => index % parts === part)) {
    test(name.slice(0, -4), (context) => play(parse(fs.readFileSync(path.join(FOLDER, name), 'utf8')), context));
  }
}

function parse(text) {
  const keys = (lines) => Object.fromEntries([...lines.matchAll(/^([a-z ]+): (.*)$/gm)].map((match) => match.slice(1)));
  const pairs = (list) => list.flatMap((item, index) => (index % 2 ? [] : [[item, list[index + 1]]]));
  const [header, ...rest] = text.split(/^== (.*) ==\n/m);
  return pairs(rest).map(([title, body], index) => {
    const [settings, ...files] = body.split(/^-- (.*) --\n/m);
    const written = Object.fromEntries(pairs(files).map(([file, contents]) => [file, `${contents.trimEnd()}\n`]));
    return { ...(index === 0 && keys(header)), ...keys(settings), title, files: written };
  });
}

async function play(steps, context) {
  const projects = MODES.map(() => project(bystanders(steps[0].bystanders)));
  const [first] = projects;
  let [using, options] = [jdk, '{}'];
  const planted = {};
  for (const [number, step] of steps.entries()) {
    if (step.jdk) using = jdkFrom(Number(step.jdk));
    skipUnless(context, using, `it needs JDK ${step.jdk} or later`);
    options = step.options ?? options;
    const optionsIn = (p) => JSON.parse(options.replaceAll('{dir}', p.dir.replaceAll('\\', '/')));
    for (const p of projects) edit(p, step, using, first);
    for (const [file, text] of Object.entries(step.files))
      if (file.startsWith('out/')) planted[file.slice(4)] = digest(text);

    const clean = oracle(first, optionsIn(first), using, number);
    expect(clean ? 'ok' : 'error', `${step.title}: plain javac`).toBe(step.expect);
    for (const [index, p] of projects.entries()) {
      const label = `${step.title} ${JSON.stringify(MODES[index])}`;
      const base = {
        destdir: 'out',
        cachedir: 'cache',
        debug: true,
        createMissingPackageInfoClass: false,
        javaHome: using.home,
      };
      // One mode reads its state from disk at each step, as a new process would.
      if (MODES[index].fork) for (const file of p.list('cache')) p.date(`cache/${file}`, Date.now());
      const result = await stream(p, 'src/**/*.java', { ...base, ...MODES[index], ...optionsIn(p) });
      expect(result.failed, `${label}\n${result.error}`).toBe(!clean);
      if (!clean) {
        expect(
          result.diagnostics.some(({ severity, code }) => severity === 'error' && code),
          `${label}\n${result.error}`,
        ).toBe(true);
        continue;
      }
      expect(p.tree(), label).toEqual({ ...planted, ...clean });
      if (number > 0 && step.rebuild !== 'allowed')
        expect(
          p.names(result.compiled).filter((file) => file.includes('/bystanders/')),
          label,
        ).toEqual([]);
      if (step['at most'])
        expect(result.compiled.length, `${label}: ${p.names(result.compiled)}`).toBeLessThanOrEqual(
          Number(step['at most']),
        );
    }
  }
}

function edit(p, step, using, first) {
  const paths = (key) => step[key]?.split(' ') ?? [];
  paths('delete').forEach(p.remove);
  p.write(step.files);
  const libraries = new Set(
    [...Object.keys(step.files), ...paths('delete')].flatMap((file) => /^lib\/([^/]+)/.exec(file)?.[1] ?? []),
  );
  for (const name of libraries) {
    if (p === first) buildLibrary(p, name, using);
    else for (const built of [name, `${name}.jar`]) replace(first.at('dist', built), p.at('dist', built));
  }
  for (const file of paths('touch')) p.write({ [file]: p.read(file) });
  for (const file of paths('old mtime')) p.date(file, '2001-01-01');
}

function replace(from, to) {
  fs.rmSync(to, { recursive: true, force: true });
  fs.cpSync(from, to, { recursive: true });
}

function oracle(p, options, using, number) {
  const out = p.at(`clean-${number}`);
  fs.mkdirSync(out);
  const valued = (flag, value) => (value === undefined ? [] : [flag, [value].flat().join(path.delimiter)]);
  const args = [
    options.debug === false ? '-g:none' : '-g',
    ...valued('-classpath', [out, ...(options.classpath ?? [])]),
    ...valued('-sourcepath', options.sourcepath || undefined),
    ...valued('--module-source-path', options.modulesourcepath),
    ...valued('--release', options.release),
    ...valued('-h', options.nativeheaderdir?.replace(/^out/, out)),
    ...(options.compilerarg ?? []),
  ];
  return javac([...args, '-d', out, ...javaFiles(p.at('src'))], { cwd: p.dir, using }).ok ? hashTree(out) : undefined;
}
