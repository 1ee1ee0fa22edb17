// npm run bench:cache -- [--runs 5] [corpus ...]. Fresh checkouts with the build cache, against nginx on this machine.
import fs from 'node:fs';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { runGulp, withGulp } from '../test/support/gulp.js';
import { startNginx } from '../test/support/nginx.js';
import { project, removeProjects } from '../test/support/project.js';
import { CORPORA, editBody } from './corpora.js';
import { median, table, time } from './measure.js';
import { pluginOptions, TASKS } from './tools.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' } },
});

const nginx = await startNginx();
/** In the order of a turn: the option, and what the log must say. */
const CASES = {
  clean: [false, /Compiled (\d+) of \1 sources in/],
  push: [nginx.pusher, /Compiled (\d+) of \1 sources in/],
  hit: [nginx.reader, /Compiled 0 of (\d+) sources, restored \1/],
  'near miss': [nginx.reader, /Compiled 2 of \d+ sources, restored/],
};

try {
  const rows = [];
  for (const name of positionals.length > 0 ? positionals : ['lang', 'guava', 'telegram'])
    rows.push([name, ...(await measure(CORPORA[name]()))]);
  table([['', 'files', ...Object.keys(CASES), 'outputs', 'entry', 'list of one build'], ...rows]);
  console.log('Targets on Guava: a hit takes at most 0.2 of a clean build, and a push at most 1.1.');
} finally {
  await nginx.stop();
  removeProjects();
}

async function measure(corpus) {
  const samples = Object.keys(CASES).map(() => []);
  let outputBytes;
  for (let turn = -1; turn < Number(values.runs); turn++) {
    fs.rmSync(nginx.home.at('root'), { recursive: true, force: true });
    let clean;
    for (const [index, [kind, [buildcache, expected]]] of Object.entries(CASES).entries()) {
      const task = TASKS.plugin({ ...pluginOptions(corpus), debug: true, buildcache });
      const p = withGulp(project(corpus.files), `exports.default = () => ${task};`);
      if (kind === 'near miss') for (const size of ['small', 'large']) editBody(p, corpus, size);
      let output;
      const seconds = await time(async () => ({ output } = await runGulp(p)));
      if (!expected.test(output)) throw new Error(`${kind}:\n${output}`);
      clean ??= p.tree();
      if (kind === 'hit' && !isDeepStrictEqual(p.tree(), clean)) throw new Error('A hit differs from a clean build.');
      if (turn >= 0) samples[index].push(seconds);
      outputBytes = p.list().reduce((sum, file) => sum + p.read(`out/${file}`).length, 0);
    }
  }
  const times = samples.map(median);
  const stored = nginx.home.list('root').map((file) => nginx.home.read(`root/${file}`).length);
  return [
    Object.keys(corpus.files).length,
    ...times.map(
      (seconds, index) => `${seconds.toFixed(2)} s${index > 0 ? ` (${(seconds / times[0]).toFixed(2)})` : ''}`,
    ),
    ...[outputBytes, Math.max(...stored), Math.min(...stored)].map((bytes) => `${(bytes / 1000).toFixed(0)} kB`),
  ];
}
