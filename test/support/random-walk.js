import { delimiter, resolve } from 'node:path';
import { compile as ownCompile } from 'gulp-ant-javac';
import { byCode, wrongErrors } from './error-keys.js';
import { differences, SHORT_RUN } from './oracle.js';
import { project } from './project.js';
import { generatorFor } from './random/generators.js';
import { KINDS } from './random/kinds.js';
import { buildLibraries, CLASSPATH } from './random/libraries.js';
import { mirrorSources } from './random/mirror.js';
import { buildProcessor } from './random/processors.js';
import { scenario } from './random/scenario.js';
import { randomSource } from './random/source.js';

/** The flags of an oracle for walks. Explorer.java reads a field of javac's symbols, as some real processors do. */
export const ORACLE_FLAGS = [...SHORT_RUN, '--add-exports=jdk.compiler/com.sun.tools.javac.code=ALL-UNNAMED'];

const FIXED_OPTIONS = { debug: true, cachedir: 'cache', createMissingPackageInfoClass: false, failonerror: false };

/**
 * Builds a random program after each of `steps` random edits, and compares with a clean build. A program that does not
 * compile is usually taken back along with the next edit. A mismatch is thrown, with the last steps as a scenario; or
 * it goes to `onMismatch`, and the walk goes on from the last good program with no output and no state. With
 * `processors`, a list of jars, those run, and so does Mirror.java. A `kind` names one of `KINDS`, to use in place of
 * the seed's own generator; `lombok` is the jar for the kinds with that in their name. `compile` is the function under test.
 */
export async function randomWalk(walk) {
  const { seed, steps, oracle, options, kind, lombok, processors, onMismatch, compile = ownCompile } = walk;
  const random = randomSource(seed);
  const generator = kind ? KINDS[kind](seed, random) : generatorFor(seed, random);
  const { name, settings, start, growth, edit, render, processor, isLombokLast } = generator;
  const { hasLibrary, ...chosen } = settings;
  const p = project({ 'src/': '', 'dist/first/': '', 'dist/last/': '' });
  const ownOptions = { ...chosen, ...(hasLibrary && { classpath: CLASSPATH }) };
  const jars = [
    ...(lombok && !isLombokLast ? [lombok] : []),
    ...[processor || []].flat().map((each) => buildProcessor(p, each)),
    ...(lombok && isLombokLast ? [lombok] : []),
    ...(processors ? [buildProcessor(p, { name: 'Mirror', isIncremental: true })] : []),
  ];
  if (jars.length > 0) {
    ownOptions.classpath = [...(ownOptions.classpath ?? []), ...jars];
    // No processor claims the programs' own annotations.
    const path = [...(processors ?? []), ...jars].join(delimiter);
    ownOptions.compilerarg = [...chosen.compilerarg, '-Xlint:-processing', '-processorpath', path];
  }
  const allOptions = { basedir: p.dir, srcdir: 'src', destdir: 'out', ...FIXED_OPTIONS, ...ownOptions, ...options };
  const release = chosen.release ? ['--release', String(chosen.release)] : [];
  const flags = [...javacFlags(p, ownOptions, Boolean(processors)), ...release];
  const totals = { steps, passing: 0, compiled: 0, restored: 0, sources: 0, spreading: 0 };
  let [good, program, files, history] = [start, start, {}, []];

  const forget = () => ['out', allOptions.cachedir].filter(p.has).forEach(p.remove);

  /** Puts a program on disk. Returns the files that changed, or nothing when its library does not compile. */
  async function put(next) {
    const changed = Object.keys({ ...files, ...next }).filter((file) => files[file] !== next[file]);
    for (const file of changed)
      if (file in next) p.write({ [file]: next[file] });
      else p.remove(file);
    files = next;
    return (await buildLibraries(p, files, changed, oracle, release)) ? changed : undefined;
  }

  // Grown with the oracle alone, so that the steps start from a program worth testing.
  for (let step = -growth; step < steps; step++) {
    let changed;
    while (!changed) {
      program = edit(step > 0 && random.chance(0.1) ? program : good);
      if (step > 0 && random.chance(0.15)) program = edit(program);
      changed = await put(render(program));
      if (!changed) await put(render((program = good)));
    }

    if (processors && step >= 0 && step % 25 === 0) p.write(mirrorSources(files, random));
    const clean = await oracle.build(p, step < 0 && !processor ? [...flags, '-proc:none'] : flags);
    if (step < 0 || clean.crashed || clean.metMisnamedFile) {
      if (clean.tree) good = program;
      continue;
    }
    // As in a fresh checkout, which must then start from a build in the cache.
    if (options?.buildcache && step % 3 > 0) forget();
    const result = await compile(allOptions);
    const wrong = differences(result, p.tree(), clean);
    wrong.push(...wrong.flatMap((file) => firstWrongLine(p, file)));
    // Places are not compared. In a badly broken program, the lines at which javac reports an error's consequences
    // depend on the order in which it meets the classes, and so on the batch.
    if (result.failed && !clean.tree) wrong.push(...wrongErrors(result.diagnostics, clean.diagnostics, byCode));
    history.push({ files, passes: Boolean(clean.tree) });
    if (wrong.length > 0) {
      const error = new Error(
        `Seed ${seed} (${name}), step ${step}: ${wrong.join(', ')}\n${scenario(ownOptions, history)}`,
      );
      if (!onMismatch) throw error;
      onMismatch(error);
      forget();
      history = [];
      continue;
    }
    if (!clean.tree) continue;
    [good, history] = [program, history.slice(-1)];
    totals.passing++;
    totals.compiled += result.compiled.length;
    totals.restored += result.restored.length;
    totals.sources += Object.keys(files).filter((file) => file.startsWith('src/')).length;
    totals.spreading += Number(result.compiled.length > changed.filter((file) => file in files).length);
  }
  return totals;
}

/** Quotes the first line in which a processor's report differs. Other files give nothing. */
function firstWrongLine(p, file) {
  const versions = [`clean/${file}`, `out/${file}`];
  if (!/^\w+\.txt$/.test(file) || !versions.every(p.has)) return [];
  const [right, found] = versions.map((version) => String(p.read(version)).split('\n'));
  const index = right.findIndex((line, at) => line !== found[at]);
  return [`with ${JSON.stringify(found[index])} in place of ${JSON.stringify(right[index])}`];
}

/** The plugin's options as flags for the oracle. The source roots are the source path, as in Ant. */
function javacFlags(p, { compilerarg, classpath, nativeheaderdir }, hasMirror) {
  return [
    '-g',
    // Mirror.java's search for a class would make javac read a file of that name a second time.
    ...(hasMirror ? [] : ['-sourcepath', p.at('src')]),
    ...(classpath ? ['-cp', ['clean', ...classpath].map((entry) => resolve(p.dir, entry)).join(delimiter)] : []),
    ...(nativeheaderdir ? ['-h', p.at(nativeheaderdir.replace('out', 'clean'))] : []),
    ...compilerarg,
  ];
}
