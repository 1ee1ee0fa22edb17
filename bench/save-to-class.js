import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'gulp-ant-javac';
import { startGulp, withGulp } from '../test/support/gulp.js';
import { project } from '../test/support/project.js';
import { chainFile, chainOf, chainSource, CORPORA, editBody } from './corpora.js';
import { gradleIn } from './gradle.js';
import { median, processesIn, table, time, timeUntil } from './measure.js';

const WATCH = `exports.default = () => javac.watch({ srcdir: 'src', destdir: 'out' }, () => console.log('built'));`;
const ms = (seconds) => `${(1000 * seconds).toFixed(0)} ms`;

/** Makes a body edit, and returns the time until the class file holds it. */
function timeOfSave(p, corpus, size, classes) {
  const name = editBody(p, corpus, size);
  const [mark] = /edit \d+/.exec(p.read(name));
  const classFile = p.at(classes, name.replace(/^src\/(.*)java$/, '$1class'));
  // Gradle deletes the file before it writes it.
  const holdsMark = () =>
    fs.promises.readFile(classFile).then(
      (bytes) => bytes.includes(mark),
      () => false,
    );
  return timeUntil(holdsMark);
}

/** Commons Lang under watch() and under `gradle --continuous`, which take turns. */
export async function saveToClass(saves) {
  const corpus = CORPORA.lang();
  const ours = withGulp(project(corpus.files), WATCH);
  const theirs = project({
    ...corpus.files,
    'settings.gradle': '',
    'build.gradle': `plugins { id 'java' }
      sourceSets.main.java.srcDirs = ['src']
      compileJava.options.with { debug = false; encoding = 'UTF-8' }`,
    'gradle.properties': 'org.gradle.configuration-cache=true',
  });
  const runGradle = gradleIn(theirs);
  try {
    const gradle = runGradle('--continuous', 'compileJava');
    await gradle.saw(/Waiting for changes/);
    // The classes are current, so only the warm-up keeps the first save from meeting a cold compiler.
    await ours.compile();
    const gulp = startGulp(ours);
    await gulp.saw(/built/);
    await sleep(5000);

    const times = { small: [[], []], large: [[], []] };
    let builds = 1;
    for (const size of Object.keys(times)) {
      for (let save = 0; save <= saves; save++) {
        times[size][0].push(await timeOfSave(ours, corpus, size, 'out'));
        await gulp.saw(/built/, ++builds);
        await sleep(500);
        times[size][1].push(await timeOfSave(theirs, corpus, size, 'build/classes/java/main'));
        await gradle.saw(/Waiting for changes/, builds);
        await sleep(1000);
      }
    }
    const row = (name, [a, b], target) => [name, ms(a), ms(b), (a / b).toFixed(2), target];
    const medians = (size) => times[size].map((each) => median(each.slice(1)));
    table([
      ['from a save to the class', 'watch()', 'gradle --continuous', 'ratio', 'target'],
      row(
        'the first save',
        times.small.map(([first]) => first),
        '',
      ),
      row('a small class', medians('small'), 0.25),
      row('a large class that many use', medians('large'), 0.25),
    ]);
  } finally {
    await runGradle('--stop').ended;
  }
}

/** What watch() adds to a warm compile() at 10,000 sources. Each has its own copy, in this one process. */
export async function saveAtScale(saves) {
  const [called, watched] = [project(chainOf(10_000)), project(chainOf(10_000))];
  await called.compile();
  let onBuilt;
  const built = () => new Promise((resolve) => (onBuilt = resolve));
  const watcher = watch({ basedir: watched.dir, srcdir: 'src', destdir: 'out' }, (result) => onBuilt(result));
  await built();
  await sleep(5000);
  const times = [[], []];
  for (let save = -5; save < saves; save++) {
    for (const [index, p] of [called, watched].entries()) {
      await sleep(500);
      p.write({ [chainFile(125)]: chainSource(125, save + 10) });
      const seconds = await time(async () => {
        const { compiled } = await (p === called ? p.compile() : built());
        if (compiled.length !== 1) throw new Error(`${compiled.length} sources were compiled`);
      });
      if (save >= 0) times[index].push(seconds);
    }
  }
  await watcher.close();
  const [plain, underWatch] = times.map(median);
  table([
    ['at 10,000 sources', 'compile()', 'watch()', 'ratio', 'added', 'target'],
    ['a body edit', ms(plain), ms(underWatch), (underWatch / plain).toFixed(2), ms(underWatch - plain), '20 ms'],
  ]);
}

/** The memory of Node and of the compiler's JVM over 500 saves in Commons Lang. */
export async function memoryOverSaves() {
  const corpus = CORPORA.lang();
  const task = `exports.default = () => javac.watch({ srcdir: 'src', destdir: 'out' }, () => {
    if (++builds % 100 === 1) (gc(), console.log('heap', process.memoryUsage().heapUsed));
    console.log('built');
  }); let builds = 0;`;
  const p = withGulp(project(corpus.files), task);
  const gulp = startGulp(p, [], { env: { NODE_OPTIONS: '--expose-gc' } });
  await gulp.saw(/built/);
  const rows = [];
  for (let save = 1; save <= 500; save++) {
    gulp.output = '';
    editBody(p, corpus, save % 2 ? 'small' : 'large');
    await gulp.saw(/Compiled 1 of[^]*built/);
    if (save % 100 !== 0) continue;
    const resident = (isJava) => processesIn(p.dir, 'VmRSS').find(({ name }) => (name === 'java') === isJava).size;
    rows.push([save, /heap (\d+)/.exec(gulp.output)[1] / 2 ** 20, resident(false), resident(true)]);
  }
  const [[, ...first]] = rows;
  const cells = (sizes) => sizes.map((size, index) => `${size.toFixed(0)} MiB (${(size / first[index]).toFixed(2)})`);
  table([['saves', "Node's live heap", 'Node', 'the JVM'], ...rows.map(([save, ...sizes]) => [save, ...cells(sizes)])]);
}
