// npm run bench:maven -- [--edits 9]. What "pom" and "prepare" cost.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { classpath, compile } from 'gulp-ant-javac';
import { start, withGulp } from '../test/support/gulp.js';
import { BOOT, dependencies, edit, FILTERED, modules, mvn, pom } from '../test/support/maven.js';
import { project, removeProjects, REPOSITORY } from '../test/support/project.js';
import { median, table, time } from './measure.js';
import { costOfOption } from './option-cost.js';

const { values } = parseArgs({
  options: { edits: { type: 'string', default: '9' } },
});
const turns = Number(values.edits);
const STARTERS = ['webmvc', 'data-jpa', 'security'].map(
  (name) => `org.springframework.boot:spring-boot-starter-${name}`,
);

try {
  table([
    [
      'modules',
      'jars',
      'asking / mvn validate',
      'added, new process',
      'added, warm',
      'with pom / without, new process',
    ],
    await costOfPom(1),
    await costOfPom(5),
  ]);
  table([['with prepare', 'nothing to do', 'an edited template', 'added'], ...(await costOfTemplate())]);
} finally {
  removeProjects();
}

/** Builds with nothing to do, and after an edit to one of 500 templates in a folder that the pom filters. */
async function costOfTemplate() {
  const templates = Array.from({ length: 500 }, (_, index) => [
    `src/main/resources/templates/part${index % 20}/page${index}.html`,
    '<p th:text="${customer.name}">Name</p>\n'.repeat(100),
  ]);
  const p = project({
    ...Object.fromEntries(templates),
    'pom.xml': pom('app', '', { build: FILTERED }),
    'src/main/resources/version.txt': '${project.version}',
    'src/main/java/A.java': 'class A {}',
  });
  const options = { basedir: p.dir, pom: 'pom.xml', prepare: true };
  const script = `const started = performance.now();
    require('gulp-ant-javac').compile(${JSON.stringify(options)}).then(() => console.log(performance.now() - started));`;
  const ways = {
    'in a new process': async () =>
      Number((await start(process.execPath, ['-e', script], { cwd: REPOSITORY }).ended).output),
    'in a warm one': async () => 1000 * (await time(() => compile(options))),
  };
  await compile(options);
  const rows = [];
  for (const [name, build] of Object.entries(ways)) {
    const idle = [];
    const edited = [];
    for (let turn = 0; turn < 2 * turns; turn++) {
      // A file's stamp proves it unchanged only once it is a moment old.
      await sleep(100);
      await build();
      idle.push(await build());
      edit(p, templates[0][0], 'Name', 'Name!');
      edited.push(await build());
    }
    rows.push([
      name,
      ...[median(idle), median(edited), median(edited) - median(idle)].map((ms) => `${ms.toFixed(1)} ms`),
    ]);
  }
  return rows;
}

/** Builds with nothing to do: with `pom`, and with the same options spelt out. */
async function costOfPom(size) {
  const names = Array.from({ length: size }, (_, index) => `m${index}`);
  const files = { 'pom.xml': pom('all', modules(...names)) };
  for (const [index, name] of names.entries()) {
    files[`${name}/pom.xml`] = pom(
      name,
      BOOT + dependencies(...STARTERS, ...(index > 0 ? [`:m${index - 1}:1.0`] : [])),
    );
    files[`${name}/src/main/java/${name}/A.java`] = `package ${name}; public class A {}`;
  }
  const [p, plain] = [withGulp(project(files), ''), withGulp(project(files), '')];
  const pathOf = (name) => classpath({ basedir: plain.dir, pom: name });
  const spelt = [];
  for (const name of names) {
    const [destdir, ...entries] = await pathOf(name);
    const generatedsourcesdir = `${name}/target/generated-sources/annotations`;
    spelt.push({
      srcdir: `${name}/src/main/java`,
      destdir,
      classpath: entries,
      generatedsourcesdir,
      release: 17,
      debug: true,
    });
  }
  const asking = await time(() => classpath({ basedir: p.dir, pom: 'pom.xml' }));
  const validating = await time(() => mvn(p.dir, 'validate'));

  const costs = await costOfOption(
    { dir: p.dir, calls: [{ pom: 'pom.xml' }] },
    { dir: plain.dir, calls: spelt },
    2 * turns,
  );
  return [size, spelt[0].classpath.length, `${asking.toFixed(1)} s / ${validating.toFixed(1)} s`, ...costs];
}
