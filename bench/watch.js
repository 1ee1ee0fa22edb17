import { setTimeout as sleep } from 'node:timers/promises';
import { startGulp, withGulp } from '../test/support/gulp.js';
import { project } from '../test/support/project.js';
import { editBody } from './corpora.js';
import { median, processesIn } from './measure.js';
import { pluginOptions, TASKS } from './tools.js';

/** Edits under gulp.watch: the task's own time as gulp reports it, and resident memory after each hundred edits. */
export async function watchEdits(corpus, task, edits) {
  const isBare = task === 'bare gulp';
  const p = withGulp(
    project(corpus.files),
    `const build = () => ${TASKS[task](pluginOptions(corpus))};
     exports.default = () => gulp.watch('src/**/*.java', { delay: 60, ignoreInitial: false }, build);`,
  );
  const gulp = startGulp(p);
  const finished = /Finished 'build' after ([\d.]+) (ms|s|min)/;
  const [times, memory] = [{ small: [], large: [] }, []];
  try {
    await gulp.saw(finished);
    for (let edit = 1; edit <= edits; edit++) {
      const size = edit % 2 ? 'small' : 'large';
      // One save can start two builds, and the second must not meet the next save.
      await quiet(gulp);
      gulp.output = '';
      editBody(p, corpus, size);
      const work = isBare ? 'Starting' : 'Compiled 1 of';
      await gulp.saw(new RegExp(`${work}[^]*Finished 'build'.*\n`));
      const [, amount, unit] = finished.exec(gulp.output.slice(gulp.output.indexOf(work)));
      times[size].push(amount * { ms: 0.001, s: 1, min: 60 }[unit]);
      if (edit % 100 === 0)
        memory.push([
          edit,
          ...[false, true].map((isJava) =>
            Math.round(processesIn(p.dir, 'VmRSS').find(({ name }) => (name === 'java') === isJava).size),
          ),
        ]);
    }
  } finally {
    await gulp.kill();
  }
  // The first edits, as a working day has them: not those of a JVM that 500 have warmed.
  return {
    seconds: { 'small edit': median(times.small.slice(0, 10)), 'large edit': median(times.large.slice(0, 10)) },
    memory,
  };
}

async function quiet(gulp) {
  for (let seen; seen !== gulp.output || !/Finished 'build'.*\n$/.test(seen); await sleep(150)) seen = gulp.output;
}
