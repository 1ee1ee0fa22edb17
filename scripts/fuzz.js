// Random edit sequences against clean javac: node scripts/fuzz.js [walks] [steps] [first seed] [options as JSON] [--processors]
// The seed also picks the kind of program, in a cycle: see test/support/random/generators.js.
// With --processors, one runs that reads some of the classes, and in every other cycle Lombok too.
import { parseArgs } from 'node:util';
import gulplog from 'gulplog';
import { jdk } from '../test/support/jdks.js';
import { SHORT_RUN, startOracle } from '../test/support/oracle.js';
import { removeProjects } from '../test/support/project.js';
import { randomWalk } from '../test/support/random-walk.js';
import { GENERATOR_COUNT } from '../test/support/random/generators.js';
import { artifact } from './support/downloads.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { processors: { type: 'boolean' } } });
const given = positionals.map((arg) => JSON.parse(arg));
const withLombok = (seed) =>
  Math.floor(seed / GENERATOR_COUNT) % 2 ? [artifact('org.projectlombok:lombok:1.18.48')] : [];
const [walks = GENERATOR_COUNT, steps = 200, firstSeed = 100, options = {}] = given;
// Broken steps are meant to fail.
gulplog.on('error', () => {});

const oracle = startOracle(undefined, { flags: SHORT_RUN });
const sum = { mismatches: 0 };
const onMismatch = (error) => {
  console.error(error.message);
  sum.mismatches++;
};
for (let seed = firstSeed; seed < firstSeed + walks; seed++) {
  try {
    const totals = await randomWalk({
      seed,
      steps,
      oracle,
      options,
      processors: values.processors && withLombok(seed),
      onMismatch,
    });
    for (const [name, value] of Object.entries(totals)) sum[name] = (sum[name] ?? 0) + value;
  } catch (error) {
    onMismatch(new Error(`Seed ${seed}: ${error.stack}`));
  }
  removeProjects();
}
oracle.stop();
console.log(`JDK ${jdk.version}`, sum);
process.exitCode = Number(sum.mismatches > 0);
