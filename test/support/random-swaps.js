import fs from 'node:fs';
import { program } from 'gulp-ant-javac';
import { ask } from './programs.js';
import { project } from './project.js';
import { editServer, filesOf, firstServer, QUESTIONS } from './random-server.js';
import { randomSource } from './random/source.js';
import { freePort } from './servers.js';

/**
 * Edits a running server at random, and after each update compares its answers with those of a fresh start. Only some
 * questions are asked each time, so that classes are loaded and initialised late. Returns how often each result came.
 */
export async function randomSwaps({ seed, steps, javaHome }) {
  const random = randomSource(seed);
  const state = firstServer(random);
  const p = project();
  const [kept, fresh] = await Promise.all(
    [true, false].map(async (swap) => {
      const port = await freePort();
      const options = { basedir: p.dir, destdir: 'out', javaHome, args: [port], ready: port, swap };
      return { port, ...program({ ...options, jvmargs: '-XX:TieredStopAtLevel=1' }) };
    }),
  );
  const build = () => {
    for (const [name, text] of Object.entries(filesOf(state))) {
      if (text === undefined) fs.rmSync(p.at(name), { force: true });
      else if (!p.has(name) || String(p.read(name)) !== text) p.write({ [name]: text });
    }
    return p.compile({ debug: true, javaHome });
  };
  const totals = { started: 0, swapped: 0, restarted: 0, unchanged: 0 };
  const history = [];
  try {
    for (let step = 0; step < steps; step++) {
      for (let edits = random.pick([1, 1, 1, 2]); edits > 0; edits--) {
        history.push(editServer(state, random));
        await build();
        // The program may load a class that is newer than the others.
        if (step > 0 && random.int(4) === 0) await ask(kept.port, random.pick(QUESTIONS));
      }
      const [result] = await Promise.all([kept.update(), fresh.restart()]);
      totals[result]++;
      history.push(`-> ${result}`);
      for (const question of QUESTIONS.filter(() => random.int(3) > 0)) {
        const [actual, expected] = await Promise.all([kept, fresh].map(({ port }) => ask(port, question)));
        if (actual === expected && !/Exception|Error/.test(expected)) continue;
        const lastSteps = history.slice(-12).join('\n');
        throw new Error(`Seed ${seed}, step ${step}: "${actual}", but a fresh start says "${expected}".\n${lastSteps}`);
      }
    }
  } finally {
    await Promise.all([kept.stop(), fresh.stop()]);
  }
  return totals;
}
