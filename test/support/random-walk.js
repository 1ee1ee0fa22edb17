import { delimiter, resolve } from 'node:path';
import { byCode, wrongErrors } from './error-keys.js';
import { differences } from './oracle.js';
import { project } from './project.js';
import { generatorFor } from './random/generators.js';
import { buildLibraries, CLASSPATH } from './random/libraries.js';
import { buildMirror, mirrorSources } from './random/mirror.js';
import { scenario } from './random/scenario.js';
import { randomSource } from './random/source.js';

const FIXED_OPTIONS = { debug: true, cachedir: 'cache', createMissingPackageInfoClass: false, failonerror: false };

/**
 * Builds a random program after each of `steps` random edits, and compares with a clean build. A program that does not
 * compile is usually taken back along with the next edit. A mismatch is thrown, with the last steps as a scenario; or
 * it goes to `onMismatch`, and the walk goes on from the last good program with no output and no state. With
 * `processors`, a list of jars, those run, and so does Mirror.java.
 */
export async function randomWalk({ seed, steps, oracle, options, processors, onMismatch }) {
  const random = randomSource(seed);
  const { name, settings, start, growth, edit, render } = generatorFor(seed, random);
  const { hasLibrary, ...chosen } = settings;
  const p = project({ 'src/': '', 'dist/first/': '', 'dist/last/': '' });
  const ownOptions = { ...chosen, ...(hasLibrary && { classpath: CLASSPATH }) };
  if (processors) {
    const mirror = buildMirror(p);
    ownOptions.classpath = [...(ownOptions.classpath ?? []), mirror];
    // No processor claims the programs' own annotations.
    const path = [...processors, mirror].join(delimiter);
    ownOptions.compilerarg = [...chosen.compilerarg, '-Xlint:-processing', '-processorpath', path];
  }
  const release = chosen.release ? ['--release', String(chosen.release)] : [];
  const flags = [...javacFlags(p, ownOptions), ...release];
  const totals = { steps, passing: 0, compiled: 0, restored: 0, sources: 0, spreading: 0 };
  let [good, program, files, history] = [start, start, {}, []];

  const forget = () => ['out', 'cache'].filter(p.has).forEach(p.remove);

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
    const clean = await oracle.build(p, step < 0 ? [...flags, '-proc:none'] : flags);
    if (step < 0 || clean.crashed || clean.metMisnamedFile) {
      if (clean.tree) good = program;
      continue;
    }
    // As in a fresh checkout, which must then start from a build in the cache.
    if (options?.buildcache && step % 3 > 0) forget();
    const result = await p.compile({ ...FIXED_OPTIONS, ...ownOptions, ...options });
    const wrong = differences(result, p.tree(), clean);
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

/** The plugin's options as flags for the oracle. The source roots are the source path, as in Ant. */
function javacFlags(p, { compilerarg, classpath, nativeheaderdir }) {
  return [
    '-g',
    // A processor's search for a class would make javac read a file of that name a second time.
    ...(compilerarg.includes('-processorpath') ? [] : ['-sourcepath', p.at('src')]),
    ...(classpath ? ['-cp', ['clean', ...classpath].map((entry) => resolve(p.dir, entry)).join(delimiter)] : []),
    ...(nativeheaderdir ? ['-h', p.at(nativeheaderdir.replace('out', 'clean'))] : []),
    ...compilerarg,
  ];
}
