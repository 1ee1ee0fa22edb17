// Compiles each source of a library by itself, and checks that the classes come out as in a full build by plain javac:
// node scripts/one-by-one.js lang|guava|desktop [take every nth source]
import path from 'node:path';
import gulplog from 'gulplog';
import { CORPORA } from '../bench/corpora.js';
import { jdk } from '../test/support/jdks.js';
import { differences, startOracle } from '../test/support/oracle.js';
import { project, removeProjects } from '../test/support/project.js';

const [name = 'lang', every = 1] = process.argv.slice(2);
const { files, classpath, args = [] } = CORPORA[name]();
const compilerarg = ['-parameters', ...args];
gulplog.on('error', console.error);

const p = project(files);

// Each edit only appends a comment, which changes no class, so one clean build serves for every step.
const oracle = startOracle(p.dir);
const classpathFlags = classpath.length > 0 ? ['-cp', classpath.join(path.delimiter)] : [];
const clean = await oracle.build(p, ['-g', ...classpathFlags, ...compilerarg]);
oracle.stop();
if (!clean.tree) throw new Error(`Plain javac cannot compile ${name}: ${clean.message}`);

const sum = { steps: 0, compiled: 0, mismatches: 0 };
await buildAndCompare('the first build');
for (const file of Object.keys(files).filter((_, index) => index % every === 0)) {
  p.write({ [file]: `${files[file]}\n// edited\n` });
  const { compiled } = await buildAndCompare(file);
  sum.steps++;
  sum.compiled += compiled.length;
}
removeProjects();
console.log(`${name}, JDK ${jdk.version}`, sum);
process.exitCode = Number(sum.mismatches > 0);

async function buildAndCompare(step) {
  const result = await p.compile({ classpath, compilerarg, debug: true, createMissingPackageInfoClass: false });
  const wrong = differences(result, p.tree(), clean);
  if (wrong.length > 0) {
    console.error(`${step}: ${wrong.join(', ')}`);
    sum.mismatches++;
  }
  return result;
}
