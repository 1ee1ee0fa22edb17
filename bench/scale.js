// npm run bench:scale -- [--turns 25]. What a build costs in a warm process as a project grows, and what a new jar costs.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { artifact } from '../scripts/support/downloads.js';
import { project, removeProjects } from '../test/support/project.js';
import { chainFile, chainOf, chainSource } from './corpora.js';
import { median, table, time } from './measure.js';

const turns = Number(parseArgs({ options: { turns: { type: 'string', default: '25' } } }).values.turns);

/** The least that any build must do: list the folders, and stat each source and class. */
function look(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) look(`${folder}/${entry.name}`);
    else fs.statSync(`${folder}/${entry.name}`);
  }
}

async function expecting(count, building) {
  const { compiled } = await building;
  if (compiled.length !== count) throw new Error(`${compiled.length} sources were compiled, not ${count}`);
}

try {
  const sizes = [250, 10_000].map((size) => ({
    size,
    p: project(chainOf(size)),
    times: { floor: [], idle: [], edit: [] },
  }));
  for (const { p, size } of sizes) await expecting(size, p.compile());
  for (let turn = -5; turn < turns; turn++) {
    for (const { p, times } of sizes) {
      // The first build after an edit still has to settle the new files' stamps.
      await sleep(100);
      await p.compile();
      const floor = await time(() => ['src', 'out'].forEach((folder) => look(p.at(folder))));
      const idle = await time(() => expecting(0, p.compile()));
      p.write({ [chainFile(125)]: chainSource(125, turn + 10) });
      const edit = await time(() => expecting(1, p.compile()));
      if (turn >= 0) for (const [name, value] of Object.entries({ floor, idle, edit })) times[name].push(value * 1000);
    }
  }
  const rows = sizes.map(({ size, times: { floor, idle, edit } }) => ({
    size,
    floor: median(floor),
    idle: median(idle),
    added: median(edit.map((each, turn) => each - idle[turn])),
  }));
  table([
    ['sources', 'listing and stat', 'nothing changed', 'added by a body edit'],
    ...rows.map(({ size, ...times }) => [size, ...Object.values(times).map((each) => `${each.toFixed(1)} ms`)]),
  ]);
  const [small, large] = rows;
  table([
    ['ratio', 'measured', 'target'],
    ['nothing changed / listing and stat, at 10,000', (large.idle / large.floor).toFixed(2), 1.5],
    ['added by an edit, at 10,000 / at 250', (large.added / small.added).toFixed(2), 2],
  ]);
  await replaceJar();
} finally {
  removeProjects();
}

/** Commons Lang gives way to its next version, under 102 sources of which one uses a class whose ABI has changed. */
async function replaceJar() {
  const plain = Array.from({ length: 101 }, (_, n) => [
    `src/C${n}.java`,
    `class C${n} { org.apache.commons.lang3.StringUtils value; }`,
  ]);
  const p = project({
    ...Object.fromEntries(plain),
    'src/User.java': 'class User { org.apache.commons.lang3.SystemProperties value; }',
  });
  const [older, newer] = ['3.19.0', '3.20.0'].map((version) => ({
    classpath: artifact(`org.apache.commons:commons-lang3:${version}`),
  }));
  await p.compile(older);
  const { compiled } = await p.compile({ ...newer, verify: true });
  table([
    ['after a new version of a jar', 'target'],
    [`${compiled.length} of 102 sources compiled`, 1],
  ]);
}
