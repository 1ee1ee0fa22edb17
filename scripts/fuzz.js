// Random edit sequences against clean javac: node scripts/fuzz.js [walks] [steps] [first seed] [options as JSON]
import gulplog from 'gulplog';
import { jdk } from '../test/support/jdks.js';
import { startOracle } from '../test/support/oracle.js';
import { removeProjects } from '../test/support/project.js';
import { randomWalk } from '../test/support/random-walk.js';

const [walks = 10, steps = 200, firstSeed = 100, options = {}] = process.argv.slice(2).map((arg) => JSON.parse(arg));
// Broken steps are meant to fail.
gulplog.on('error', () => {});

const oracle = startOracle();
const sum = { mismatches: 0 };
for (let seed = firstSeed; seed < firstSeed + walks; seed++) {
  try {
    const totals = await randomWalk({ seed, steps, oracle, options });
    for (const [name, value] of Object.entries(totals)) sum[name] = (sum[name] ?? 0) + value;
  } catch (error) {
    console.error(error.message);
    sum.mismatches++;
  }
  removeProjects();
}
oracle.stop();
console.log(`JDK ${jdk.version}`, sum);
process.exitCode = Number(sum.mismatches > 0);
