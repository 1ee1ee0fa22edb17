// Random edit sequences against clean javac: node scripts/fuzz.js [walks] [steps] [first seed] [options as JSON] [--processors]
// The seed also picks the kind of program, in a cycle: see test/support/random/generators.js.
// With --processors, one runs that reads some of the classes, and in every other cycle Lombok too.
// With --kind <name>, every walk is of one of the kinds in test/support/random/kinds.js.
// With --package <folder>, the built package in that folder is tested in place of this one.
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { jdk } from '../test/support/jdks.js';
import { startOracle } from '../test/support/oracle.js';
import { removeProjects } from '../test/support/project.js';
import { ORACLE_FLAGS, randomWalk } from '../test/support/random-walk.js';
import { GENERATOR_COUNT } from '../test/support/random/generators.js';
import { KINDS } from '../test/support/random/kinds.js';
import { artifact } from './support/downloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { processors: { type: 'boolean' }, kind: { type: 'string' }, package: { type: 'string' } },
});
const { kind } = values;
if (kind !== undefined && !Object.hasOwn(KINDS, kind))
  throw new Error(`There is no kind "${kind}". Use one of ${Object.keys(KINDS).join(', ')}.`);
if (kind && values.processors) throw new Error('A kind brings its own processors. Leave out --processors.');
const require = createRequire(values.package ? path.resolve(values.package, 'package.json') : import.meta.url);
const given = positionals.map((arg) => JSON.parse(arg));
const lombok = () => artifact('org.projectlombok:lombok:1.18.48');
const withLombok = (seed) => (Math.floor(seed / GENERATOR_COUNT) % 2 ? [lombok()] : []);
const [walks = GENERATOR_COUNT, steps = 200, firstSeed = 100, options = {}] = given;
// Broken steps are meant to fail.
require('gulplog').on('error', () => {});

const oracle = startOracle(undefined, { flags: ORACLE_FLAGS });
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
      kind,
      lombok: kind?.includes('lombok') && lombok(),
      compile: values.package && require('gulp-ant-javac').compile,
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
