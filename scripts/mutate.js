// Mutates a real library, and compares each build with clean javac:
// node scripts/mutate.js lang|guava|telegram|classfile|guava-base|lang-slice|guava-slice|telegram-slice [steps] [seed]
// A step costs a clean build, so slices are quickest: the seed picks some related files, and the rest is a jar.
import path from 'node:path';
import gulplog from 'gulplog';
import { jdk } from '../test/support/jdks.js';
import { differences } from '../test/support/oracle.js';
import { project, removeProjects } from '../test/support/project.js';
import { randomSource } from '../test/support/random/source.js';
import { CORPORA } from './support/mutation/corpora.js';
import { diff } from './support/mutation/diff.js';
import { strictestLint } from './support/mutation/lint.js';
import { mutator } from './support/mutation/mutator.js';
import { startQuickOracle } from './support/quick-oracle.js';

const name = process.argv[2];
const [steps = 100, seed = 1] = process.argv.slice(3).map(Number);
if (!Object.hasOwn(CORPORA, name)) throw new Error(`Name a corpus: ${Object.keys(CORPORA).join(', ')}`);
if (![steps, seed].every(Number.isInteger)) throw new Error('Steps and seed must be whole numbers');
// Broken steps are meant to fail.
gulplog.on('error', () => {});

const random = randomSource(seed);
const { files: bytes, classpath, args = [] } = CORPORA[name](random);
const pristine = Object.fromEntries(Object.entries(bytes).map(([file, contents]) => [file, String(contents)]));
const mutate = mutator(pristine, random);
const p = project({ ...pristine, 'empty/': '' });
const paths = ['-cp', [p.at('empty'), ...classpath].join(path.delimiter), '-sourcepath', p.at('src')];
const flags = ['-encoding', 'UTF-8', '-g', ...paths];
const compilerarg = ['-parameters', ...args, ...strictestLint(p, [...flags, ...args])];
const oracle = startQuickOracle([...flags, ...compilerarg], steps * Object.keys(pristine).length);
const options = { classpath, compilerarg, debug: true, createMissingPackageInfoClass: false, failonerror: false };
console.log(
  `${name}, ${Object.keys(pristine).length} files, JDK ${jdk.version}, seed ${seed}: ${compilerarg.join(' ')}`,
);

let present = pristine;

/** Makes these the project's sources, and builds them both ways. */
async function build(files) {
  const changed = Object.keys({ ...present, ...files }).filter((file) => present[file] !== files[file]);
  const diffs = changed.map((file) => diff(file, present[file], files[file]));
  for (const file of changed)
    if (file in files) p.write({ [file]: files[file] });
    else p.remove(file);
  present = files;
  const sources = Object.keys(files).sort();
  const [result, clean] = await Promise.all([
    p.compile({ ...options, cachedir: 'cache' }),
    oracle.build(sources.map((file) => p.at(file))),
  ]);
  // A crash of javac says nothing about the right outcome.
  const wrong = clean.crashed ? [] : differences(result, clean.tree && p.tree(), clean);
  return { result, clean, wrong, diffs, sources };
}

async function startAfresh(files) {
  for (const folder of ['out', 'cache']) if (p.has(folder)) p.remove(folder);
  return build(files);
}

const sum = { steps, passing: 0, mismatches: 0, crashes: 0, compiled: 0, sources: 0 };
const kinds = {};
try {
  const first = await startAfresh(pristine);
  if (!first.clean.tree || first.wrong.length > 0)
    throw new Error(`The first build is wrong: ${first.clean.message ?? first.wrong.join(', ')}`);

  const started = performance.now();
  let [base, good] = [pristine, pristine];
  for (let step = 1; step <= steps; step++) {
    const { kind, file, after } = mutate(base);
    const files = { ...base, [file]: after };
    if (!after) delete files[file];
    const { result, clean, wrong, diffs, sources } = await build(files);

    kinds[kind] ??= { steps: 0, passing: 0, mismatches: 0 };
    kinds[kind].steps++;
    for (const counts of [sum, kinds[kind]]) {
      counts.passing += Number(Boolean(clean.tree));
      counts.mismatches += Number(wrong.length > 0);
    }
    sum.crashes += Number(Boolean(clean.crashed));
    if (clean.tree) {
      sum.compiled += result.compiled.length;
      sum.sources += sources.length;
      if (random.chance(0.5)) good = files;
    }
    // Whatever does not stay is taken back along with the next mutation.
    base = !clean.tree && random.chance(0.05) ? files : good;

    if (wrong.length === 0) continue;
    console.error(`Seed ${seed}, step ${step}, ${kind} in ${file}: ${wrong.join(', ')}\n${diffs.join('\n')}\n`);
    const fresh = await startAfresh(good);
    if (fresh.wrong.length > 0) console.error(`A first build is wrong too: ${fresh.wrong.join(', ')}\n`);
  }

  const share = ((100 * sum.compiled) / (sum.sources || 1)).toFixed(2);
  const seconds = ((performance.now() - started) / 1000 / steps).toFixed(2);
  console.table(kinds);
  console.log(sum, `${share}% recompiled, ${seconds} s a step`);
  process.exitCode = Number(sum.mismatches > 0);
} finally {
  oracle.stop();
  removeProjects();
}
