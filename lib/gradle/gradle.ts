import path from 'node:path';
import type { BuildTool, ToolRun } from '../model/build-tool.js';
import type { Scope } from '../model/project.js';
import type { Setup } from '../model/task.js';
import { BuildError } from '../system/errors.js';
import { unique } from '../system/paths.js';
import { isFile } from '../system/stat.js';
import { projectsOf, type GradleProject } from './build.js';
import { describeBuild } from './describe.js';
import { gradleFailure, wordsOf } from './failure.js';
import { gradleInputs, likelyInputs } from './inputs.js';
import { runGradle } from './launch.js';
import { BUILD_SCRIPTS, buildFileIn, locateProject, pathsIn, SETTINGS_SCRIPTS, type GradleFolders } from './locate.js';
import { gradleCommand } from './program.js';
import type { GradleReport } from './report.js';
import { runTasks } from './run-steps.js';

/** What is stored of a run of Gradle. */
interface GradleAnswer {
  readonly projects: readonly GradleProject[];
}

/** Opens Gradle on a project's folder, or on a file in it. This is all that the rest of the code uses of this folder. */
export function openGradle(setup: Setup, option: string): BuildTool<GradleAnswer> {
  const { config, footprint } = setup;
  // The scripts may be missing for a moment, as during a checkout.
  if (footprint)
    pathsIn([...BUILD_SCRIPTS, ...SETTINGS_SCRIPTS])(config.buildFileFolder).forEach((file) => footprint.reads(file));
  const folders = locateProject(option, config.basedir);
  const { folder, root } = folders;
  const buildFile = buildFileIn(folder);
  const commandToCompile = (scope: Scope): string =>
    gradleCommand([scope === 'test' ? 'testClasses' : 'classes'], root, config);
  return {
    name: 'Gradle',
    option: 'gradle',
    terms: { buildFile: 'folder', unit: 'task', hasNoClasses: 'does not apply the plugin "java"' },
    buildFile,
    rootBuildFile: buildFileIn(root),
    args: config.gradleargs,
    answerVersion: 1,
    ask: (wanted) => askGradle(setup, folders, wanted),
    guessInputs: () => likelyInputs(root),
    describe: ({ projects }) => describeBuild(projects, buildFile, config.javaHome !== undefined),
    run: (request) => runTasks(setup, root, request),
    failure: (file, reason, scope) => gradleFailure(file, reason, commandToCompile(scope)),
    commandToCompile,
    // Without "--rerun", Gradle may find a step up to date, and the warning that led to this command would stay.
    commandToRun: (steps) =>
      gradleCommand(
        steps.flatMap(({ target, kind }) => (kind === 'unknown' ? target : [target, '--rerun'])),
        root,
        config,
      ),
  };
}

async function askGradle(
  setup: Setup,
  { folder, root }: GradleFolders,
  buildFiles: readonly string[],
): Promise<ToolRun<GradleAnswer>> {
  const { config, log } = setup;
  const wanted = buildFiles.map((file) => (isFile(file) ? path.dirname(file) : file));
  const result = await runGradle<GradleReport>(setup, root, [':gulpAntJavacReport'], { wanted });
  log.debug(result.output);
  const { report } = result;
  if (!report) throw gradleFailure(buildFileIn(root), wordsOf(result), gradleCommand(['classes'], root, config));

  const projects = projectsOf(report);
  if (!projects.some(({ buildFile }) => buildFile === buildFileIn(folder))) {
    throw new BuildError(
      `The option "gradle" names ${folder}, which is no project of the build in ${root}. ` +
        "Include it in that build's settings, or give it a settings.gradle of its own.",
    );
  }
  const programs = unique(report.read.commands.map((command) => path.basename(command.split(' ')[0] ?? '')));
  if (programs.length > 0)
    log.info(
      `The build's scripts run ${programs.join(' and ')}. Gradle is not asked again when only that output changes.`,
    );
  return { data: { projects }, ...gradleInputs(report, root, config.basedir) };
}
