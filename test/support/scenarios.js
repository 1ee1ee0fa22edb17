import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { withDependencies } from '../../scripts/support/downloads.js';
import { checkout } from './cache.js';
import { createCleanRoom } from './clean-room.js';
import { useOwnDaemons } from './daemons.js';
import { byCodeAndPlace, wrongErrors } from './error-keys.js';
import { jdk, jdkFrom, skipUnless } from './jdks.js';
import { ALL_MODES, nameOf } from './modes.js';
import { digest, project } from './project.js';
import { readScenarios, selectScenarios } from './scenario-files.js';
import { logged, stream } from './stream.js';

const RUNNING = /^(Running the processors|Processing every source|Compiling everything)/;

const bystanders = (root = 'src') =>
  Object.fromEntries(
    [...Array(12).keys()].map((n) => [
      `${root}/bystanders/By${n}.java`,
      `package bystanders;\nclass By${n} { int f() { return ${n}; } }\n`,
    ]),
  );

/**
 * Declares a test for every `parts`th of the scenarios that this run covers. Plain javac builds each step once, and the
 * build of each mode is compared with that. `usual` returns another JDK, to use in place of the one under test.
 */
export function testScenarios(part, parts, { modes = ALL_MODES, usual, cases = 'incremental', timeout } = {}) {
  const folder = path.resolve(import.meta.dirname, '../cases', cases);
  const selected = selectScenarios(readScenarios(folder), modes, { isOtherJavac: Boolean(usual) });

  if (modes.some(({ daemon }) => daemon)) useOwnDaemons();
  const room = createCleanRoom();
  afterAll(room.close);
  let compiler;
  for (const scenario of selected.filter((_, index) => index % parts === part)) {
    test(`${scenario.name} (${scenario.modes.map(nameOf).join(', ')})`, { timeout }, (context) => {
      compiler ??= usual ? usual() : jdk;
      return play(scenario.steps, { modes: scenario.modes, usual: compiler, room, cases }, context);
    });
  }
}

async function play(steps, { modes, usual, room, cases }, context) {
  const projects = modes.map(() => project(bystanders(steps[0].bystanders)));
  room.empty();
  room.p.write(bystanders(steps[0].bystanders));
  let [using, options] = [usual, '{}'];
  const planted = {};
  const buildcache = { dir: project().dir };
  const jars = steps[0].maven ? withDependencies(...steps[0].maven.split(' ')) : [];
  for (const [number, step] of steps.entries()) {
    // A patched-in javac still has the libraries of the JDK that it runs on.
    if (step.jdk) using = (usual.runtime ?? usual).version >= Number(step.jdk) ? usual : jdkFrom(Number(step.jdk));
    skipUnless(context, using, `it needs JDK ${step.jdk} or later`);
    options = step.options ?? options;
    // From JDK 23 on, javac does not look for processors on the classpath unasked.
    const more = cases === 'processors' && using.version >= 23 ? ['-proc:full'] : [];
    const optionsIn = (p) => optionsFor(p, options, jars, more);
    await edit(projects, room, step, using);
    for (const [file, text] of Object.entries(step.files)) if (file.startsWith('out/')) planted[file] = text;

    const { tree: clean, diagnostics: fromJavac } = await room.build(optionsIn(room.p), using);
    if (using.version <= Number(step['expect until'] ?? Infinity))
      expect(clean ? 'ok' : 'error', `${step.title}: plain javac`).toBe(step.expect);
    for (const index of projects.keys()) {
      // With the build cache, each step is built in a fresh checkout, which knows of the earlier ones only through that.
      const isShared = Boolean(modes[index].buildcache);
      const p = (projects[index] = isShared ? checkout(projects[index], planted) : projects[index]);
      const label = `${step.title} (${nameOf(modes[index])})`;
      const base = {
        destdir: 'out',
        cachedir: 'cache',
        debug: true,
        createMissingPackageInfoClass: false,
        javaHome: using.home,
      };
      // A new date makes the build read its state from disk, as a new process would. A forked build does so at every
      // step, a build through the daemon never, and the others at every other step.
      if (modes[index].fork || (!modes[index].daemon && number % 2 === 1))
        for (const file of p.list('cache')) p.date(`cache/${file}`, Date.now());
      const mode = isShared ? { buildcache } : modes[index];
      const build = (each) => logged(() => stream(each, 'src/**/*.java', { ...base, ...mode, ...optionsIn(each) }));
      const result = await build(p);
      expect(result.failed, `${label}\n${result.error}`).toBe(!clean);
      if (step.processors && !isShared)
        expect(
          result.log.info.some((line) => RUNNING.test(line)) ? 'run' : 'idle',
          `${label}\n${result.log.info}`,
        ).toBe(step.processors);
      if (!clean) {
        expect(wrongErrors(result.diagnostics, fromJavac, byCodeAndPlace), `${label}\n${result.error}`).toEqual([]);
        continue;
      }
      const others = Object.entries(planted).map(([file, text]) => [file.slice('out/'.length), digest(text)]);
      const expected = [{ ...Object.fromEntries(others), ...clean }, room.p.tree('gen')];
      expect([p.tree(), p.tree('gen')], label).toEqual(expected);
      if (isShared) {
        const twin = checkout(p, planted);
        const { compiled, log } = await build(twin);
        expect([compiled, twin.tree(), twin.tree('gen')], `${label} ${result.log.info} ${log.warn}`).toEqual([
          [],
          ...expected,
        ]);
      }
      if (number > 0 && step.rebuild !== 'allowed')
        expect(
          p.names(result.compiled).filter((file) => file.includes('/bystanders/')),
          label,
        ).toEqual([]);
      if (step.generated && !isShared)
        expect(/plus (\d+) generated/.exec(result.log.info.at(-1))?.[1] ?? '0', label).toBe(step.generated);
      if (step['at most'] && !isShared)
        expect(result.compiled.length, `${label}: ${p.names(result.compiled)}`).toBeLessThanOrEqual(
          Number(step['at most']),
        );
    }
  }
}

function optionsFor(p, json, jars, moreArguments) {
  const spelt = (text) => text.replaceAll('\\', '/');
  const options = JSON.parse(
    json.replaceAll('{dir}', spelt(p.dir)).replaceAll('{maven}', spelt(jars.join(path.delimiter))),
  );
  if (moreArguments.length > 0) options.compilerarg = [...(options.compilerarg ?? []), ...moreArguments];
  // javac wants the folder to exist.
  if (options.compilerarg?.includes('-s')) p.write({ 'gen/': '' });
  return jars.length > 0 ? { ...options, classpath: [...(options.classpath ?? []), ...jars] } : options;
}

/** Makes a step's changes. Libraries are built once, in the clean room, and copied. */
async function edit(projects, room, step, using) {
  const paths = (key) => step[key]?.split(' ') ?? [];
  const libraries = new Set(
    [...Object.keys(step.files), ...paths('delete')].flatMap((file) => /^lib\/([^/]+)/.exec(file)?.[1] ?? []),
  );
  for (const p of [room.p, ...projects]) {
    // The clean room has no outputs to delete.
    for (const file of paths('delete')) if (p !== room.p || !file.startsWith('out/')) p.remove(file);
    p.write(step.files);
    for (const name of libraries) {
      if (p === room.p) await room.buildLibrary(name, using.runtime ?? using);
      else for (const built of [name, `${name}.jar`]) replace(room.p.at('dist', built), p.at('dist', built));
    }
    for (const file of paths('touch')) p.write({ [file]: p.read(file) });
    for (const file of paths('old mtime')) p.date(file, '2001-01-01');
  }
}

function replace(from, to) {
  fs.rmSync(to, { recursive: true, force: true });
  fs.cpSync(from, to, { recursive: true });
}
