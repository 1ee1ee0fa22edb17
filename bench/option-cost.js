import { start } from '../test/support/gulp.js';
import { median } from './measure.js';

const SCRIPT = `const { compile } = require('gulp-ant-javac');
  const run = async () => { const started = performance.now();
    for (const options of JSON.parse(process.argv[1])) await compile(options);
    return performance.now() - started; };
  (async () => { const times = []; for (let i = 0; i < 6; i++) times.push(await run()); console.log(JSON.stringify(times)); })();`;

/**
 * Times builds with nothing to do in two copies of a project, which take turns: one names its build file, and the other spells
 * the same options out. Each has its `dir`, and the options of its `calls`. Returns the cells of a table's row.
 */
export async function costOfOption(named, spelt, turns) {
  const samples = new Map([named, spelt].map((each) => [each, []]));
  for (let turn = -2; turn < turns; turn++) {
    for (const [{ dir, calls }, all] of samples) {
      const { status, output } = await start(process.execPath, ['-e', SCRIPT, JSON.stringify(calls)], { cwd: dir })
        .ended;
      if (status !== 0) throw new Error(output);
      if (turn >= 0) all.push(JSON.parse(output));
    }
  }
  const typical = (each, run) => median(samples.get(each).map((times) => times.at(run)));
  const added = (run) => `${((typical(named, run) - typical(spelt, run)) / spelt.calls.length).toFixed(1)} ms a module`;
  return [added(0), added(-1), (typical(named, 0) / typical(spelt, 0)).toFixed(2)];
}
