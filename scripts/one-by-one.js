// Compiles each source of a library by itself, and checks that its classes come out as in the full build:
// node scripts/one-by-one.js lang|guava|desktop [take every nth source]
import gulplog from 'gulplog';
import { CORPORA } from '../bench/corpora.js';
import { jdk } from '../test/support/jdks.js';
import { digest, project, removeProjects } from '../test/support/project.js';

const [name = 'lang', every = 1] = process.argv.slice(2);
const { files, classpath, args = [] } = CORPORA[name]();
gulplog.on('error', console.error);

const p = project(files);
const build = () => p.compile({ classpath, debug: true, compilerarg: ['-parameters', ...args] });
await build();
const full = p.tree('.');
const sum = { steps: 0, compiled: 0, mismatches: [] };
for (const file of Object.keys(files).filter((_, index) => index % every === 0)) {
  p.write({ [file]: `${files[file]}\n// edited\n` });
  const { compiled, written } = await build();
  sum.steps++;
  sum.compiled += compiled.length;
  sum.mismatches.push(...p.names(written).filter((output) => digest(p.read(output)) !== full[output]));
}
removeProjects();
console.log(`${name}, JDK ${jdk.version}`, sum);
process.exitCode = Number(sum.mismatches.length > 0);
