import { setTimeout as sleep } from 'node:timers/promises';
import { digest, project } from '../test/support/project.js';
import { editBody } from './corpora.js';
import { median, time, weigh } from './measure.js';
import { clean, TOOLS } from './tools.js';

export const CASES = ['clean', 'nothing changed', 'small edit', 'large edit'];

/** A short run is noisier than a long one, and cheap to repeat. */
const QUICK = { seconds: 3, runs: 15 };

/** Times whole commands. Each tool has its own copy of the sources, and the tools take turns. */
export async function compareProcesses(corpus, names, { runs, warmups, quickRuns = QUICK.runs, kinds = CASES }) {
  const tools = names.map((name) => {
    const p = project(corpus.files);
    return { name, p, cases: CASES, ...TOOLS[name](p, corpus), times: {}, memory: {} };
  });
  try {
    for (const kind of kinds) {
      for (let turn = -warmups; turn < Math.max(runs, quickRuns); turn++) {
        const playing = tools.filter(({ cases, stop, times }) => {
          if (!cases.includes(kind)) return false;
          // Only what stays running can warm up.
          if (turn < -1) return stop !== undefined;
          return turn < runs || (kind !== 'clean' && median(times[kind]) < QUICK.seconds);
        });
        // Ant overlooks an edit within a second of the class.
        if (playing.length > 0) await sleep(1100);
        for (const tool of playing) await runOnce(tool, corpus, kind, turn);
      }
    }
  } finally {
    for (const { stop } of tools) await stop?.();
  }
  return tools.map(({ name, version, times, memory }) => ({
    name,
    version,
    memory,
    seconds: Object.fromEntries(Object.entries(times).map(([kind, values]) => [kind, median(values)])),
  }));
}

async function runOnce(tool, corpus, kind, turn) {
  const { p } = tool;
  if (kind === 'clean') clean(p, tool);
  else if (!p.has('out')) await firstBuild(tool);
  const edited = kind.endsWith('edit') ? editBody(p, corpus, kind.split(' ')[0]) : undefined;
  const output = (edited ?? corpus.edits.small[0]).replace(/^src(.*)java$/, 'out$1class');
  const bytes = () => p.has(output) && digest(p.read(output));
  const before = bytes();
  const build = async () => {
    const result = await tool.build(edited);
    if (result.status !== 0) throw new Error(`${tool.name} failed:\n${result.output}`);
  };
  if (turn === -1) tool.memory[kind] = await weigh(p.dir, build);
  else if (turn < 0) await build();
  else (tool.times[kind] ??= []).push(await time(build));
  if ((bytes() === before) !== (kind === 'nothing changed'))
    throw new Error(`${tool.name} did not do the work of "${kind}"`);
}

/** For a tool whose clean build is not timed. */
async function firstBuild(tool) {
  clean(tool.p, tool);
  await tool.build();
}
