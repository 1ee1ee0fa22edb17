// npm run bench:gradle -- [--turns 14]. What the option "gradle" costs.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { classpath } from 'gulp-ant-javac';
import setUpGradle, { GRADLE_HOME, gradleBin, NEWEST_GRADLE } from '../test/support/gradle-home.js';
import { start, withGulp } from '../test/support/gulp.js';
import { project, removeProjects } from '../test/support/project.js';
import { table, time } from './measure.js';
import { costOfOption } from './option-cost.js';

const { values } = parseArgs({ options: { turns: { type: 'string', default: '14' } } });
const STARTERS = ['webmvc', 'data-jpa', 'security'].map(
  (name) => `'org.springframework.boot:spring-boot-starter-${name}:4.2.0'`,
);

const stopDaemons = setUpGradle();
process.env.PATH = gradleBin(NEWEST_GRADLE) + path.delimiter + process.env.PATH;
process.env.GRADLE_USER_HOME = GRADLE_HOME;
try {
  table([
    [
      'projects',
      'jars',
      'asking / gradle help',
      'added, new process',
      'added, warm',
      'with gradle / without, new process',
    ],
    await costOfGradle(1),
    await costOfGradle(5),
  ]);
} finally {
  stopDaemons();
  removeProjects();
}

async function costOfGradle(size) {
  const names = Array.from({ length: size }, (_, index) => `m${index}`);
  const files = { 'settings.gradle': names.map((name) => `include '${name}'`).join('\n') };
  for (const [index, name] of names.entries()) {
    const dependencies = [...STARTERS, ...(index > 0 ? [`project(':m${index - 1}')`] : [])];
    files[`${name}/build.gradle`] = `plugins { id 'java-library' }
      repositories { mavenCentral() }
      dependencies { implementation ${dependencies.join(', ')} }`;
    files[`${name}/src/main/java/${name}/A.java`] = `package ${name}; public class A {}`;
  }
  const [p, plain] = [withGulp(project(files), ''), withGulp(project(files), '')];
  const spelt = [];
  for (const name of names) {
    const [destdir, ...entries] = await classpath({ basedir: plain.dir, gradle: name });
    spelt.push({
      srcdir: `${name}/src/main/java`,
      destdir,
      classpath: entries.filter((entry) => !entry.includes(path.join('build', 'resources'))),
      generatedsourcesdir: `${name}/build/generated/sources/annotationProcessor/java/main`,
      nativeheaderdir: `${name}/build/generated/sources/headers/java/main`,
      compilerarg: '-proc:none',
      debug: true,
    });
  }
  const help = () => start('gradle', ['help'], { cwd: p.dir }).ended;
  await help();
  const asking = await time(() => classpath({ basedir: p.dir, gradle: '.' }));
  const helping = await time(help);
  const costs = await costOfOption(
    { dir: p.dir, calls: [{ gradle: '.' }] },
    { dir: plain.dir, calls: spelt },
    Number(values.turns),
  );
  return [size, spelt[0].classpath.length, `${asking.toFixed(1)} s / ${helping.toFixed(1)} s`, ...costs];
}
