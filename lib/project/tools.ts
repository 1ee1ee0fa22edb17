import { openGradle } from '../gradle/gradle.js';
import { openMaven } from '../maven/maven.js';
import type { BuildTool } from '../model/build-tool.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';

/** Each build tool, after the option that names a build file for it. This is the only file here that imports a tool. */
const TOOLS = [
  ['pom', openMaven],
  ['gradle', openGradle],
] as const;

/** Whether the options name a build file. */
export const hasBuildFile = (config: Config): boolean => TOOLS.some(([option]) => config[option] !== undefined);

/** Opens the tool whose build file the options name. Throws if that is no file. */
export function openBuildTool(setup: Setup): BuildTool {
  for (const [option, open] of TOOLS) {
    const buildFile = setup.config[option];
    if (buildFile !== undefined) return open(setup, buildFile);
  }
  throw new BuildError('No option names a build file.');
}
