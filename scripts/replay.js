// Steps file by file from one release of a library to the next, and compares each build with clean javac:
// node scripts/replay.js commons-lang|guava|telegram [from] [to] [--every 1] [--cached]
// With --cached, each step starts without outputs or state, and from a build in the build cache.
// The clean builds take most of the time; --every N makes one only at every Nth step, and after each failure.
import path from 'node:path';
import { parseArgs } from 'node:util';
import gulplog from 'gulplog';
import { jdk } from '../test/support/jdks.js';
import { differences, startOracle } from '../test/support/oracle.js';
import { project, removeProjects } from '../test/support/project.js';
import { commonsLang, guava, telegram } from './support/downloads.js';

const LIBRARIES = {
  'commons-lang': [commonsLang, '3.19.0', '3.20.0'],
  guava: [guava, '33.4.8', '33.5.0'],
  telegram: [telegram, '9.0.0', '9.1.0'],
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { every: { type: 'string', default: '1' }, cached: { type: 'boolean' } },
});
const [name, ...versions] = positionals;
if (!(name in LIBRARIES)) throw new Error(`Name a library: ${Object.keys(LIBRARIES).join(' or ')}`);
const [fetch, ...defaults] = LIBRARIES[name];
const [from, to] = defaults.map((version, index) => versions[index] ?? version);
const [old, next] = [fetch(from), fetch(to)];
gulplog.on('error', () => {});

const p = project(old.files);
const oracle = startOracle();
const { args = [] } = next;
const flags = ['-g', ...args, ...(next.classpath.length > 0 ? ['-cp', next.classpath.join(path.delimiter)] : [])];
const buildcache = values.cached && { dir: p.at('../builds') };
const build = () => {
  if (buildcache) ['out', '.gulp-ant-javac'].filter(p.has).forEach(p.remove);
  return p.compile({
    buildcache,
    classpath: next.classpath,
    compilerarg: args,
    debug: true,
    createMissingPackageInfoClass: false,
    failonerror: false,
  });
};
const sum = { steps: 0, compared: 0, passing: 0, mismatches: 0, compiled: 0, sources: 0 };
if ((await build()).failed) throw new Error(`${name} ${from} does not compile`);

// A file that needs a later one is compared as a failure, taken back, and tried again in the next pass.
const present = { ...old.files };
const put = (file, bytes) => (bytes ? p.write({ [file]: bytes }) : p.remove(file));
let waiting = Object.keys({ ...old.files, ...next.files })
  .filter((file) => !(old.files[file] && next.files[file]?.equals(old.files[file])))
  .sort();
for (let keepFailures = false; waiting.length > 0;) {
  const failed = [];
  for (const file of waiting) {
    put(file, next.files[file]);
    const result = await build();
    const isCompared = result.failed || sum.steps % Number(values.every) === 0;
    const wrong = isCompared ? differences(result, p.tree(), await oracle.build(p, flags)) : [];
    sum.compared += Number(isCompared);
    if (wrong.length > 0) console.error(`${file}: ${wrong.join(', ')}`);
    sum.steps++;
    sum.mismatches += Number(wrong.length > 0);
    if (!result.failed || keepFailures) present[file] = next.files[file];
    else put(failed[failed.push(file) - 1], old.files[file]);
    if (result.failed) continue;
    sum.passing++;
    sum.compiled += result.compiled.length;
    sum.sources += Object.values(present).filter(Boolean).length;
  }
  // What is left needs each other, and goes in through failing steps.
  keepFailures = failed.length === waiting.length;
  waiting = failed;
}
oracle.stop();
removeProjects();
console.log(
  `${name} ${from} to ${to}, JDK ${jdk.version}`,
  sum,
  `${((100 * sum.compiled) / sum.sources).toFixed(2)}% recompiled`,
);
process.exitCode = Number(sum.mismatches > 0);
