import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { stopDaemon } from 'gulp-ant-javac';
import { NEWEST_GRADLE } from '../test/support/gradle-home.js';
import { runGulp, start, withGulp } from '../test/support/gulp.js';
import { jdk } from '../test/support/jdks.js';
import { startOracle } from '../test/support/oracle.js';
import { javaFiles } from '../test/support/project.js';
import { gradleIn } from './gradle.js';

const run = (p, program, args) => start(program, args, { cwd: p.dir, env: { JAVA_HOME: jdk.home } }).ended;
const versionOf = (program, pattern) =>
  pattern.exec(
    execFileSync(program, [program === 'ant' ? '-version' : '--version'], { encoding: 'utf8', stdio: 'pipe' }),
  )[0];
export const pluginOptions = ({ classpath, args }) => ({ destdir: 'out', classpath, compilerarg: args });

/** The body of a gulp task, for each way to use the plugin. */
export const TASKS = {
  plugin: (options) => `gulp.src('src/**/*.java').pipe(javac(${JSON.stringify(options)}))`,
  'one thread': (options) => TASKS.plugin({ ...options, jobs: 1 }),
  unread: (options) => `gulp.src('src/**/*.java', { read: false }).pipe(javac(${JSON.stringify(options)}))`,
  daemon: (options) => TASKS.plugin({ ...options, daemon: true }),
  'compile()': (options) => `javac.compile(${JSON.stringify({ ...options, srcdir: 'src' })})`,
  'bare gulp': () => `gulp.src('src/**/*.java')`,
};

const plugin = (name, more) => (p, corpus) => {
  withGulp(p, `exports.default = () => ${TASKS[name](pluginOptions(corpus))};`);
  return { build: () => runGulp(p), state: ['.gulp-ant-javac'], ...more };
};

const bareGulp = (options) => (p) => {
  const task = `require('gulp').src('src/**/*.java', ${JSON.stringify(options)})`;
  withGulp(p, '').write({ 'gulpfile.js': `exports.default = () => ${task};` });
  return { build: () => runGulp(p), cases: ['nothing changed'] };
};

const javacArguments = ({ classpath, args = [] }) => [
  '-g:none',
  '-encoding',
  'UTF-8',
  '-cp',
  ['out', ...classpath].join(path.delimiter),
  ...args,
];

/** Each sets a project up, and returns how to build it. All compile without debug information, as UTF-8. */
export const TOOLS = {
  'bare gulp': bareGulp({}),
  'bare unread': bareGulp({ read: false }),
  plugin: plugin('plugin'),
  'one thread': plugin('one thread', { cases: ['clean'] }),
  unread: plugin('unread', { cases: ['nothing changed', 'small edit'] }),
  'compile()': plugin('compile()'),
  daemon: plugin('daemon', { stop: stopDaemon }),
  javac(p, corpus) {
    p.write({ files: javaFiles(p.at('src')).join('\n') });
    return {
      build: () => run(p, jdk.javac, [...javacArguments(corpus), '-d', 'out', '@files']),
      cases: ['clean'],
      version: `JDK ${jdk.version}`,
    };
  },
  'warm javac'(p, corpus) {
    const oracle = startOracle(p.dir);
    const build = async (edited) => {
      const line = await oracle.compile(
        [...javacArguments(corpus), '-implicit:none', '-d', 'out', ...(edited ? [edited] : javaFiles(p.at('src')))],
        p.at('args'),
      );
      return { status: Number(line[0]), output: line };
    };
    return { build, cases: ['clean', 'small edit', 'large edit'], stop: oracle.stop };
  },
  Ant(p, { classpath }) {
    p.write({
      'build.xml': `<project default="c"><target name="c"><mkdir dir="out"/>
        <javac srcdir="src" destdir="out" encoding="UTF-8" includeantruntime="false" classpath="${classpath.join(':')}"/>
      </target></project>`,
    });
    return { build: () => run(p, 'ant', ['-q']), version: versionOf('ant', /Ant.* version [\d.]+/) };
  },
  Maven(p, { classpath, args = [] }) {
    const dependency = (jar, n) =>
      `<dependency><groupId>b</groupId><artifactId>d${n}</artifactId><version>1</version><scope>system</scope><systemPath>${jar}</systemPath></dependency>`;
    p.write({
      'pom.xml': `<project><modelVersion>4.0.0</modelVersion><groupId>b</groupId><artifactId>b</artifactId><version>1</version>
        <properties><project.build.sourceEncoding>UTF-8</project.build.sourceEncoding></properties>
        <dependencies>${classpath.map(dependency).join('')}</dependencies>
        <build><sourceDirectory>src</sourceDirectory><outputDirectory>out</outputDirectory><plugins><plugin>
          <artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version>
          <configuration><source>${jdk.version}</source><target>${jdk.version}</target><debuglevel>none</debuglevel>
            <compilerArgs>${args.map((arg) => `<arg>${arg}</arg>`).join('')}</compilerArgs></configuration>
        </plugin></plugins></build></project>`,
    });
    return {
      build: () => run(p, 'mvn', ['-q', '-B', 'compiler:compile']),
      state: ['target'],
      version: `${versionOf('mvn', /Maven [\d.]+/)}, compiler plugin 3.14.1`,
    };
  },
  Gradle(p, { classpath }) {
    p.write({
      'settings.gradle': '',
      'build.gradle': `plugins { id 'java' }
        sourceSets.main.java { srcDirs = ['src']; destinationDirectory = file('out') }
        dependencies { implementation files(${JSON.stringify(classpath)}) }
        compileJava.options.with { debug = false; encoding = 'UTF-8' }`,
      'gradle.properties': 'org.gradle.configuration-cache=true\norg.gradle.jvmargs=-Xmx3g',
    });
    // Only the processes that run in the project are weighed, and the daemon runs in Gradle's home.
    const gradle = gradleIn(p, p.at('gradle-home'));
    return {
      build: () => gradle('-q', 'compileJava').ended,
      stop: () => gradle('--stop').ended,
      version: `Gradle ${NEWEST_GRADLE}`,
    };
  },
};

export function clean(p, { state = [] }) {
  for (const folder of ['out', ...state]) fs.rmSync(p.at(folder), { recursive: true, force: true });
  fs.mkdirSync(p.at('out'));
}
