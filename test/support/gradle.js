import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { compile } from 'gulp-ant-javac';
import { beforeEach, expect, vi } from 'vitest';
import { GRADLE_HOME, gradleBin, NEWEST_GRADLE, OLDEST_GRADLE } from './gradle-home.js';
import { installedJdks, jdk } from './jdks.js';
import { hashTree, project } from './project.js';
import { logged } from './stream.js';

/** The version under test. With OLDEST_GRADLE set, it is the oldest that is supported. */
export const GRADLE_VERSION = process.env.OLDEST_GRADLE ? OLDEST_GRADLE : NEWEST_GRADLE;

/** What a build with nothing to do gives. */
export const NOTHING = { started: [], compiled: [], written: [], removed: [] };

/** Puts Gradle first on PATH, for each test of a file. */
export function useGradle() {
  beforeEach(() => {
    vi.stubEnv('PATH', gradleBin(GRADLE_VERSION) + path.delimiter + process.env.PATH);
    vi.stubEnv('GRADLE_USER_HOME', GRADLE_HOME);
    vi.stubEnv('JAVA_OPTS', '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC');
  });
}

/** A settings script for these projects, in either language, that takes plugins and libraries from Maven Central. */
export const settings = (...projects) => `pluginManagement { repositories { mavenCentral() } }
dependencyResolutionManagement { repositories { mavenCentral() } }
rootProject.name = "top"
${projects.map((name) => `include("${name}")`).join('\n')}
`;

/** An installed JDK other than the one under test. */
export const otherJdk = installedJdks.find(({ version }) => version !== jdk.version && version >= 17);

/** Runs the real Gradle, and returns what it printed. */
export async function gradle(dir, ...args) {
  return (await execa('gradle', args, { cwd: dir, all: true, env: { JAVA_HOME: jdk.home } })).all;
}

/** Builds with `gradle`, and adds to the result the log, and its lines that say why Gradle was `started`. */
export async function build(p, options) {
  const result = await logged(() => compile({ basedir: p.dir, gradle: '.', ...options }));
  const started = [...result.log.info, ...result.log.warn].filter((line) => line.includes('Gradle'));
  return { ...result, started };
}

/** Hashes of all that Gradle's Java plugin writes into the `build` folders, apart from those of the scripts' own classes. */
export const outputsOf = (dir) =>
  Object.fromEntries(
    Object.entries(hashTree(dir)).filter(
      ([name]) =>
        /(^|\/)build\/(classes|resources|generated\/sources)\//.test(name) && !/^(buildSrc|build-logic)\//.test(name),
    ),
  );

/** Has Gradle run some tasks in a fresh copy of the project, and returns the outputs. */
export async function gradlesOutputs(p, ...args) {
  const copy = project();
  const filter = (file) => !/^(build|\.gradle|\.gulp-ant-javac)$/.test(path.basename(file));
  fs.cpSync(p.dir, copy.dir, { recursive: true, filter });
  await gradle(copy.dir, ...args);
  return outputsOf(copy.dir);
}

/** Checks that the outputs are, byte for byte, those of a clean build by Gradle. */
export async function expectGradlesOutputs(p, ...args) {
  expect(outputsOf(p.dir)).not.toEqual({});
  expect(outputsOf(p.dir)).toEqual(await gradlesOutputs(p, ...(args.length > 0 ? args : ['classes'])));
}
