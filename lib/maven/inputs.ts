import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ToolRun } from '../model/build-tool.js';
import { foldersUpFrom, unique } from '../system/paths.js';
import { isDirectory, isFile } from '../system/stat.js';
import { decode } from '../system/text.js';
import { filesDirectlyIn } from '../system/walk.js';
import type { MavenReport } from './report.js';

/** The environment variables that Maven's launcher and its JVM read. */
const VARIABLES = ['MAVEN_OPTS', 'MAVEN_ARGS', 'MAVEN_CONFIG', 'MAVEN_BASEDIR', 'JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS'];

/** Returns all that a run of Maven on the `top` pom has read, besides `mavenargs` and the JDK. */
export function inputsOf({ read, probed, downloads }: MavenReport, top: string): Omit<ToolRun<object>, 'data'> {
  const folders = dotMvnAbove(top);
  const files = unique([
    ...read.map((file) => path.resolve(file)),
    // Other folders below .mvn are passed over, as extensions keep their working files there.
    ...folders.flatMap((folder) => [
      ...filesDirectlyIn(folder),
      path.join(folder, 'wrapper', 'maven-wrapper.properties'),
    ]),
    ...['.mavenrc', 'mavenrc_pre.cmd'].map((name) => path.join(os.homedir(), name)),
  ]);
  // Poms and settings can use any variable, as ${env.NAME}.
  const mentions = files.filter(isFile).flatMap((file) => [...decode(readFileSync(file)).matchAll(/\benv\.(\w+)/g)]);
  const variables = [...VARIABLES, ...mentions.map(([, name = '']) => name)];
  return {
    inputs: { file: files, folder: folders, presence: probed, variable: variables },
    downloads: downloads.map((folder) => path.resolve(folder)),
  };
}

/**
 * Returns the paths at which Maven looks for its folder .mvn, from the pom upwards, as far as the first that exists.
 */
export function dotMvnAbove(pom: string): string[] {
  const candidates = foldersUpFrom(path.dirname(pom)).map((folder) => path.join(folder, '.mvn'));
  const index = candidates.findIndex(isDirectory);
  return index < 0 ? candidates : candidates.slice(0, index + 1);
}
