import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Resolved } from '../model/project.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { forLauncher } from '../system/locale.js';
import { joinPath } from '../system/paths.js';
import { runProgram } from '../system/process.js';
import { checkFreeSpace, readWholeJson } from '../system/reports.js';
import { withProcessScratch } from '../system/scratch.js';
import { isFile } from '../system/stat.js';
import { installExtension } from './extension.js';
import { dotMvnAbove } from './inputs.js';
import { commandFor, findMaven } from './program.js';
import type { MavenReport } from './report.js';

/** A phase that no lifecycle has. If the extension does not load, Maven therefore stops before it runs any plugin. */
const NO_PHASE = 'gulp-ant-javac';
/** An error quotes at most this many lines of Maven's output. */
const MAX_LINES = 30;

/** What the extension is to do: the lines of its request, the first of which is "describe" or "run". */
interface ExtensionRequest {
  readonly lines: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

/** Asks Maven to describe its reactor. `wanted` are the poms that must be resolved. */
export async function askMaven(setup: Setup, top: string, wanted: readonly string[]): Promise<MavenReport> {
  const { value, failure } = await runExtension<MavenReport>(setup, top, { lines: ['describe', ...wanted] });
  if (value === undefined) throw mavenFailure(top, failure, top, setup.config);
  return value;
}

/** Runs Maven on the top pom, with our extension in place of a build. Returns its report, and all that Maven printed. */
export async function runExtension<Report>(
  setup: Setup,
  top: string,
  { lines, env }: ExtensionRequest,
): Promise<Resolved<Report> & { output: string }> {
  const { config, toolchain } = setup;
  const program = findMaven(top, config);
  const jdk = await toolchain.jdk();
  const extension = await installExtension(jdk, setup);
  return withProcessScratch(path.dirname(extension), async (scratch) => {
    const request = path.join(scratch, 'request');
    writeFileSync(request, lines.join('\n'));
    const extensions = `-Dmaven.ext.class.path=${joinPath([...userExtensionPath(top, config), extension])}`;
    const args = forLauncher(['-B', '-f', top, ...config.mavenargs, extensions, NO_PHASE], path.dirname(top));
    const { status, output } = await runProgram(program, args, {
      cwd: path.dirname(top),
      env: { ...env, JAVA_HOME: jdk.home, GULP_ANT_JAVAC_REQUEST: request },
      advice: 'Check that it runs in a terminal.',
    });
    const report = readWholeJson<Resolved<Report>>(path.join(scratch, 'report'));
    if (report) return { ...report, output };
    checkFreeSpace(scratch);
    return { failure: `"${program}" ended with status ${status}.\n${summarizeOutput(output)}`, output };
  });
}

/** Returns the error for whatever kept Maven from answering about `pom`, with Maven's reason and what to do. */
export function mavenFailure(pom: string, reason: string, top: string, config: Config, phase = 'compile'): BuildError {
  return new BuildError(
    `Maven could not work out the build of ${pom}:\n${reason.trim()}\n${adviceFor(reason)} To try Maven by itself: ${commandFor(phase, top, config)}`,
  );
}

function adviceFor(reason: string): string {
  if (/offline mode/.test(reason)) return 'Build once without "-o", so that Maven can download it.';
  if (/could not be resolved|Could not (find|transfer|collect|resolve)|Non-resolvable/.test(reason))
    return "Check its name and version in the pom. If they are right, check the network, and the mirrors and credentials in Maven's settings.xml.";
  if (/processing the POMs|<annotationProcessorPaths>|maven-compiler-plugin \d/.test(reason))
    return 'Correct the pom, and build again.';
  return 'Check "mavenargs", the folder .mvn, and Maven\'s settings.xml.';
}

/** Returns the user's value of maven.ext.class.path, if any. Maven reads only one value, so ours must include it. */
function userExtensionPath(top: string, { mavenargs }: Config): string[] {
  const files = ['jvm.config', 'maven.config'].map((name) => path.join(dotMvnAbove(top).at(-1) ?? '', name));
  const configs = files.filter(isFile).map((file) => readFileSync(file, 'utf8'));
  const texts = [process.env.MAVEN_OPTS, ...configs, process.env.MAVEN_ARGS];
  const words = [...texts.flatMap((text) => text?.split(/\s+/) ?? []), ...mavenargs];
  return words.flatMap((word) => /^(?:-D)?maven\.ext\.class\.path=(.+)/.exec(word)?.[1] ?? []).slice(-1);
}

/** Returns Maven's error lines without its standard advice, or else what it printed before any usage text. */
function summarizeOutput(output: string): string {
  const lines = stripVTControlCharacters(output)
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '' && !/^\s+at /.test(line));
  const errors = lines.filter((line) => /^\[(ERROR|FATAL)\] +(?!To see|Re-run|For more|\[Help)\S/.test(line));
  const usageStart = lines.findIndex((line) => line.startsWith('usage: '));
  const beforeUsage = usageStart > 0 ? lines.slice(0, usageStart) : lines;
  return (errors.length > 0 ? errors : beforeUsage).slice(-MAX_LINES).join('\n');
}
