// The stream and incremental builds, with Windows' paths.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { stopDaemon } from 'gulp-ant-javac';
import { pipeTask } from '../support/gulp.js';
import { project } from '../support/project.js';
import { ACCENTED, BEYOND, followsEdits, gulp, holds, namesOf, outputOf, RENAMED, SHOP, test } from './support.js';

const withSmallDrive = (file) => file[0].toLowerCase() + file.slice(1);

test('a gulp stream builds, and then has nothing to do, also under a small drive letter', async () => {
  const p = project(SHOP, ACCENTED);
  const task = pipeTask({ destdir: 'out', classpath: 'lib/*.jar', debug: true });
  assert.match(await outputOf(gulp(p, task)), /Compiled 3 of 3/);
  assert.match(await outputOf(gulp(p, task, withSmallDrive(p.dir))), /Compiled 0 of 3/);
});

for (const name of [ACCENTED, BEYOND]) test(`edits are followed in "${name}"`, () => followsEdits(project(SHOP, name)));

test('edits are followed when the options differ from the disk in case and slashes', async () => {
  const p = project({ ...SHOP, 'out/other.txt': '' });
  await followsEdits(p, { srcdir: withSmallDrive(p.at('SRC')).replaceAll('\\', '/'), destdir: '.\\Out\\' });
});

test('a path may have over 260 characters', async () => {
  const deep = 'a-long-name-for-a-folder/'.repeat(11);
  const p = project(Object.fromEntries(Object.entries(SHOP).map(([file, text]) => [deep + file, text])));
  assert.equal((await p.compile({ srcdir: `${deep}src`, destdir: `${deep}out`, verify: true })).compiled.length, 3);
});

test('a compile error has its place and its text', async () => {
  const p = project({ 'src/é/日本.java': 'package é;\r\nclass 日本 { int x = größe; }\r\n' }, BEYOND);
  for (const options of [{}, { fork: true }]) {
    const { diagnostics } = await p.compile({ ...options, failonerror: false });
    assert.deepEqual(
      diagnostics.map(({ file, line, column }) => [file, line, column]),
      [[p.at('src/é/日本.java'), 2, 20]],
    );
    assert.match(diagnostics[0].message, /^[^\r]*variable größe[^\r]*$/);
  }
});

test('a class and a package that are renamed only in case lose their old names', async () => {
  const p = project({ 'src/Shop/Url.java': 'package Shop; public class Url {}' });
  await p.compile();
  p.remove('src/Shop');
  await p.write({ 'src/shop/URL.java': 'package shop; public class URL {}' }).compile();
  assert.deepEqual(p.list(), ['shop/URL.class']);
});

test('the build cache restores another checkout', async () => {
  const buildcache = { dir: project({}, ACCENTED).dir };
  await project(SHOP).compile({ buildcache });
  const p = project(SHOP, BEYOND);
  assert.equal((await p.compile({ buildcache })).restored.length, 3);
  assert.equal(namesOf((await p.write(RENAMED).compile({ buildcache })).compiled), 'Cart.java Names.java');
});

test('the daemon outlives gulp, serves the next one, and lets the folder be renamed', async () => {
  const p = project(SHOP, ACCENTED.replace('é', 'e'));
  const task = pipeTask({ destdir: 'out', daemon: true });
  await outputOf(gulp(p, task));
  assert.match(await outputOf(gulp(p.write(RENAMED), task)), /Compiled 2 of 3/);
  holds(p, 'out/shop/Cart.class', 'second');
  fs.renameSync(p.dir, `${p.dir}-moved`);
  assert.equal(await stopDaemon(), 1);
});

test('the daemon starts in a folder beyond the code page', async () => {
  await outputOf(gulp(project(SHOP, BEYOND), pipeTask({ destdir: 'out', daemon: true })));
  assert.equal(await stopDaemon(), 1);
});
