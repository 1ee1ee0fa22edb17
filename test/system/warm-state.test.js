import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { runCompile } from '../../lib/stream/compile.ts';
import { WarmState } from '../../lib/system/warm-state.ts';
import { project } from '../support/project.js';

/** A project, its options, and the ids of the JVMs that have compiled it: each leaves a log that is named by its id. */
function projectWithJvmLogs() {
  const p = project({ 'src/A.java': 'class A {}', 'jvms/': '' });
  // On Windows, the colon of a drive would end the name unless that is quoted.
  const compilerarg = `-J-Xlog:gc:file="${p.at('jvms')}/%p"`;
  const options = { basedir: p.dir, srcdir: 'src', destdir: 'out', compilerarg };
  return { p, options, jvms: () => fs.readdirSync(p.at('jvms')).map(Number) };
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test('an owner keeps its JVM between builds, and closing it ends that JVM alone', async () => {
  const { p, options, jvms } = projectWithJvmLogs();
  const first = new WarmState();
  const second = new WarmState();
  const edit = (warm, field) => {
    p.write({ 'src/A.java': `class A { int ${field}; }` });
    return runCompile(options, warm);
  };
  await edit(first, 'a');
  await edit(first, 'b');
  const [firstJvm, ...others] = jvms();
  expect(others).toEqual([]);

  await edit(second, 'c');
  await first.close();
  const secondJvm = jvms().find((pid) => pid !== firstJvm);
  expect([isRunning(firstJvm), isRunning(secondJvm)]).toEqual([false, true]);

  await edit(second, 'd');
  await second.close();
  expect([jvms().length, isRunning(secondJvm), p.tree()]).toEqual([2, false, p.clean()]);
});

test('closing lets a running build finish, and refuses a later one', async () => {
  const { p, options, jvms } = projectWithJvmLogs();
  const warm = new WarmState();
  const building = runCompile(options, warm);
  await vi.waitUntil(() => jvms().length > 0, { timeout: 120_000, interval: 5 });
  await warm.close();
  expect([(await building).failed, p.tree(), jvms().some(isRunning)]).toEqual([false, p.clean(), false]);
  await expect(runCompile(options, warm)).rejects.toThrow('its compiler has been closed');
});
