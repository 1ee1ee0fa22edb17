import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Vinyl from 'vinyl';
import { describe, expect, test } from 'vitest';
import { Lookahead } from '../../lib/pipeline/lookahead.ts';
import { setUp } from '../../lib/stream/run-build.ts';
import { WarmState } from '../../lib/system/warm-state.ts';
import { pipeTask, runGulp, withGulp } from '../support/gulp.js';
import { project } from '../support/project.js';
import { stream } from '../support/stream.js';

const GLOB = 'src/*.java';
const OUT = { destdir: 'out' };
const constant = (value) => `class A { static final String X = "${value}"; }`;
const holds = (p, value) => p.read('out/B.class').includes(value);
const vinyl = (p, name) =>
  new Vinyl({
    base: p.at('src'),
    path: p.at('src', name),
    contents: p.read(`src/${name}`),
    stat: fs.statSync(p.at('src', name)),
  });

/** A project whose sources were old enough at their build for their stamps to be trusted. */
async function settled(options = OUT) {
  const p = project({ 'src/A.java': constant('first'), 'src/B.java': 'class B { String x = A.X; }' });
  await sleep(100);
  await stream(p, GLOB, options);
  return p;
}

test.each([OUT, {}])('with %j, only the contents of a changed source are kept', async (options) => {
  const p = await settled(options);
  p.write({ 'src/A.java': constant('other') });
  const lookahead = new Lookahead(setUp({ basedir: p.dir, daemon: true, ...options }, new WarmState()));
  const kept = ['A.java', 'B.java'].map((name) => {
    const { path, base, contents, stat } = vinyl(p, name);
    return lookahead.see({ path, base, contents }, stat).contents?.toString();
  });
  expect(kept).toEqual([constant('other'), undefined]);
});

describe('a source that is untouched when the stream begins', () => {
  test('is compiled as a plugin changes it, and again once the plugin is gone', async () => {
    const p = await settled();
    const change = (file) => file.basename === 'A.java' && file.contents.write(constant('other'));
    await stream(p, GLOB, OUT, { change });
    expect(holds(p, 'other')).toBe(true);
    await stream(p, GLOB, OUT);
    expect(p.tree()).toEqual(p.clean());
  });

  test('is compiled when an earlier step rewrites it on disk, unread', async () => {
    const p = await settled();
    const change = (file) => file.basename === 'A.java' && p.write({ 'src/A.java': constant('other') });
    await stream(p, GLOB, OUT, { src: { read: false }, change });
    expect(holds(p, 'other')).toBe(true);
  });

  test('is compiled when an earlier step saves it again', async () => {
    const p = await settled();
    const change = (file) => {
      if (file.basename !== 'A.java') return;
      p.date('src/A.java', Date.now() + 5);
      file.stat = fs.statSync(file.path);
    };
    expect(p.names((await stream(p, GLOB, OUT, { change })).compiled)).toEqual(['src/A.java']);
  });

  test('and saved before the compiler reads it is compiled again, also once it is changed back', async () => {
    const p = await settled();
    p.remove('out/A.class');
    const files = function* () {
      yield* [vinyl(p, 'A.java'), vinyl(p, 'B.java')];
      p.write({ 'src/A.java': constant('other') });
    };
    await stream(p, files(), OUT);
    p.write({ 'src/A.java': constant('first') });
    await stream(p, GLOB, OUT);
    expect(p.tree()).toEqual(p.clean());
  });
});

test('a file that the stream remembers is compiled as delivered, not as on disk', async () => {
  const p = await settled();
  const remembered = [vinyl(p, 'A.java'), vinyl(p, 'B.java')];
  p.write({ 'src/A.java': constant('other') }).remove('out/A.class');
  await stream(p, remembered, OUT);
  expect(p.read('out/A.class').includes('first')).toBe(true);
});

test('what another process built in between is known', async () => {
  const p = withGulp(await settled(), pipeTask(OUT));
  p.write({ 'src/C.java': 'class C {}' });
  expect((await runGulp(p)).output).toContain('Compiled 1 of 3 sources');
  expect((await stream(p, GLOB, OUT)).compiled).toEqual([]);
  p.remove('src/C.java');
  expect(p.names((await stream(p, GLOB, OUT)).removed)).toEqual(['out/C.class']);
});

test.each([0, 50])('after an edit %i ms after a build, the JVM starts before the first file arrives', async (delay) => {
  // Each JVM leaves a file in jvms, and the stream waits for one.
  const p = withGulp(
    await settled(),
    `const fs = require('fs');
     async function* late() {
       for (let tries = 0; fs.readdirSync('jvms').length === 0; tries++) {
         if (tries === 1000) throw new Error('No JVM');
         await require('timers/promises').setTimeout(20);
       }
       yield* gulp.src('${GLOB}');
     }
     exports.default = () => require('stream').Readable.from(late()).pipe(javac({ destdir: 'out' }));`,
  );
  p.write({ 'jvms/': '', 'src/A.java': constant('other') });
  // File clocks tick coarsely, so an edit can have the very time of the build.
  const [markers, built] = ['.gulp-ant-javac/built', Date.now() - 50];
  p.date(`${markers}/${p.list(markers)[0]}`, built);
  p.date('src/A.java', built + delay);
  const { output } = await runGulp(p, [], { env: { JAVA_TOOL_OPTIONS: '-Xlog:gc:file=jvms/%p.log' } });
  expect(output).toContain('Compiled 2 of 2 sources');
  expect(p.list('jvms')).toHaveLength(1);
});
