import { differences } from './oracle.js';
import { project } from './project.js';
import { edit, randomSource, render } from './random-program.js';

const FLAG_SETS = [[], ['-parameters'], ['-Xlint:deprecation,-dep-ann', '-Werror']];

/**
 * Builds a random program after each of `steps` random edits, and compares with a clean build. A program that does not
 * compile is usually taken back along with the next edit. Throws at a mismatch, with the last steps as a scenario.
 */
export async function randomWalk({ seed, steps, oracle, options }) {
  const random = randomSource(seed);
  const flags = FLAG_SETS[seed % FLAG_SETS.length];
  const p = project({ 'src/': '' });
  const totals = { steps, passing: 0, compiled: 0, sources: 0, spreading: 0 };
  let [good, program, files] = [[], [], {}];

  // Grown with the oracle alone, so that the steps start from a program worth testing.
  for (let step = -250; step < steps; step++) {
    const before = render(good);
    program = edit(step > 0 && random.chance(0.1) ? program : good, random);
    if (step > 0 && random.chance(0.15)) program = edit(program, random);
    const next = render(program);
    for (const file of Object.keys(files)) if (!(file in next)) p.remove(file);
    const changed = Object.entries(next).filter(([file, text]) => files[file] !== text);
    p.write(Object.fromEntries(changed));
    files = next;

    const clean = await oracle.build(p, ['-g', ...flags]);
    if (clean.tree) good = program;
    if (step < 0 || clean.crashed) continue;
    const result = await p.compile({ debug: true, compilerarg: flags, failonerror: false, ...options });
    const wrong = differences(result, p.tree(), clean);
    if (wrong.length > 0)
      throw new Error(`Seed ${seed}, step ${step}: ${wrong.join(', ')}\n${scenario(flags, before, next, clean)}`);
    if (!clean.tree) continue;
    totals.passing++;
    totals.compiled += result.compiled.length;
    totals.sources += program.length;
    totals.spreading += Number(result.compiled.length > changed.length);
  }
  return totals;
}

function scenario(flags, before, after, clean) {
  const listing = (entries) => entries.map(([file, text]) => `-- ${file} --\n${text}`).join('');
  const deleted = Object.keys(before).filter((file) => !(file in after));
  return [
    `options: ${JSON.stringify({ compilerarg: flags })}\n\n== first build ==\nexpect: ok\n${listing(Object.entries(before))}`,
    `== edit ==\nexpect: ${clean.tree ? 'ok' : 'error'}\n${deleted.length > 0 ? `delete: ${deleted.join(' ')}\n` : ''}${listing(Object.entries(after).filter(([file, text]) => before[file] !== text))}`,
  ].join('\n');
}
