import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Setup } from '../model/task.js';
import { keyOf } from '../system/hash.js';
import { forLauncher } from '../system/locale.js';
import { runProgram, type ProgramResult } from '../system/process.js';
import { checkFreeSpace, readWholeJson } from '../system/reports.js';
import { withProcessScratch } from '../system/scratch.js';
import { isFile } from '../system/stat.js';
import { markUsed, removeUnused } from '../system/unused.js';
import { userCache } from '../system/user-cache.js';
import { filesDirectlyIn } from '../system/walk.js';
import { writeAtomically } from '../system/write.js';
import { findGradle } from './program.js';

/**
 * The init script reads all projects from one task, which the configuration cache, isolated projects and parallel builds
 * forbid. These flags hold for our run alone, and leave Gradle's configuration cache as it is.
 */
const WHOLE_BUILD = [
  '--no-configuration-cache',
  '-Dorg.gradle.unsafe.isolated-projects=false',
  '-Dorg.gradle.isolated-projects=false',
  '--no-parallel',
  '--no-configure-on-demand',
];
/** Our runs are no builds of the user's, so they publish no scan, write no report, and do not fail for a deprecation. */
const QUIETLY = ['--console=plain', '--warning-mode=none', '--no-scan', '-Dorg.gradle.problems.report=false'];

/** What the init script is to do: report on the projects in the `wanted` folders, or run only `steps` and `helpers`. */
type InitRequest =
  { readonly wanted: readonly string[] } | { readonly steps: readonly string[]; readonly helpers: readonly string[] };

/** How a run of Gradle ended, with the init script's report if it wrote one. */
export interface GradleResult<Report> extends ProgramResult {
  readonly report: Report | undefined;
}

/** Runs some tasks of the build in `root`, with our init script. */
export async function runGradle<Report>(
  { config, toolchain }: Setup,
  root: string,
  tasks: readonly string[],
  request: InitRequest,
  env: Readonly<Record<string, string>> = {},
): Promise<GradleResult<Report>> {
  const program = findGradle(root, config);
  const jdk = await toolchain.jdk();
  const script = installInitScript();
  return withProcessScratch(path.dirname(script), async (scratch) => {
    writeFileSync(path.join(scratch, 'request'), JSON.stringify(request));
    const own = [...WHOLE_BUILD, ...QUIETLY, '--init-script', script, `-Dgulpantjavac.folder=${scratch}`];
    const result = await runProgram(program, forLauncher([...config.gradleargs, ...own, ...tasks], root), {
      cwd: root,
      env: { ...env, JAVA_HOME: jdk.home },
      advice: 'Check that it runs in a terminal.',
    });
    if (result.status !== 0) checkFreeSpace(scratch);
    return { ...result, report: readWholeJson<Report>(path.join(scratch, 'report')) };
  });
}

/** Returns the init script, which is joined from its parts on first use. Its path stays, so that Gradle compiles it once. */
function installInitScript(): string {
  const parts = filesDirectlyIn(path.join(path.dirname(import.meta.filename), 'gradle'));
  const text = parts.map((part) => readFileSync(part, 'utf8')).join('\n');
  const cache = userCache('gradle');
  const folder = path.join(cache, keyOf(text));
  const script = path.join(folder, 'gulp-ant-javac.gradle');
  markUsed(folder);
  if (!isFile(script)) {
    removeUnused(cache);
    mkdirSync(folder, { recursive: true });
    writeAtomically(script, text);
  }
  return script;
}
