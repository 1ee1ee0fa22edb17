// npm run bench:processors -- [--runs 5] [spring] [indexer] [jpa] [jpa-lombok]
// What an edit costs beside a clean build in applications with annotation processors, for a warm compile() and for Gradle.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { jdk } from '../test/support/jdks.js';
import { project, removeProjects } from '../test/support/project.js';
import { application, APPLICATIONS } from './applications.js';
import { gradleIn } from './gradle.js';
import { median, table, time } from './measure.js';

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '5' } },
  allowPositionals: true,
});
const CLEAN = 'a clean build';
const TARGETS = {
  spring: { 'a method body': 0.03, 'a new method': 0.1, 'a new class': 0.35 },
  indexer: { 'a method body': 0.06 },
  jpa: { 'a new method': 0.1 },
  'jpa-lombok': { 'a new method': 0.1 },
};

try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(APPLICATIONS)) await measure(name);
} finally {
  removeProjects();
}

/** The two tools have a copy each, and take turns. The first run of each kind is not counted. */
async function measure(name) {
  const app = application(name);
  const tools = [ours(app), gradle(app)];
  const cases = { [CLEAN]: undefined, ...app.edits };
  const medians = {};
  let edits = 0;
  try {
    for (const [kind, edit] of Object.entries(cases)) {
      const times = tools.map(() => []);
      for (let run = 0; run <= Number(values.runs); run++) {
        edits++;
        for (const [index, tool] of tools.entries()) {
          if (edit) edit(tool.p, edits);
          else tool.outputs.filter(tool.p.has).forEach(tool.p.remove);
          // The other tool's JVM goes on optimising code for a moment.
          await sleep(1000);
          times[index].push(await time(tool.build));
        }
      }
      medians[kind] = times.map((each) => median(each.slice(1)));
      // This fails unless the outputs equal those of a clean build.
      if (edit) await tools[0].build({ verify: true });
    }
  } finally {
    await tools[1].stop();
  }
  const share = (seconds, index) => (seconds / medians[CLEAN][index]).toFixed(2);
  table([
    [`${name}, on JDK ${jdk.version}`, 'compile()', 'of clean', 'target', 'Gradle', 'of clean', 'compile() / Gradle'],
    ...Object.entries(medians).map(([kind, [a, b]]) => [
      ...[kind, `${a.toFixed(2)} s`, share(a, 0), TARGETS[name][kind] ?? ''],
      ...[`${b.toFixed(2)} s`, share(b, 1), (a / b).toFixed(2)],
    ]),
  ]);
}

function ours({ files, classpath, processorpath, args }) {
  const p = project(files);
  const options = { classpath, processorpath, compilerarg: args, generatedsourcesdir: 'gen', debug: true };
  const build = async (more) => {
    const { updated } = await p.compile({ ...options, ...more });
    if (!updated && !more) throw new Error('compile() did nothing');
  };
  return { p, build, outputs: ['out', 'gen', '.gulp-ant-javac'] };
}

function gradle({ files, classpath, processorpath, args }) {
  const p = project({
    ...files,
    'settings.gradle': '',
    'build.gradle': `plugins { id 'java' }
      sourceSets.main.java.srcDirs = ['src']
      dependencies {
        implementation files(${JSON.stringify(classpath)})
        annotationProcessor files(${JSON.stringify(processorpath)})
      }
      compileJava.options.compilerArgs += ${JSON.stringify(args)}`,
    // With its default heap, the daemon could lose time to the garbage collector.
    'gradle.properties': 'org.gradle.configuration-cache=true\norg.gradle.jvmargs=-Xmx2g',
  });
  const run = gradleIn(p);
  const build = async () => {
    const { status, output } = await run('compileJava').ended;
    if (status !== 0 || !output.includes('1 executed')) throw new Error(output);
  };
  return { p, build, outputs: ['build'], stop: () => run('--stop').ended };
}
