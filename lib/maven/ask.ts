import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Resolved } from '../model/project.js';
import type { Setup } from '../model/task.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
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

/** Runs Maven on the top pom, with our extension in place of a build. `wanted` are the poms that must be resolved. */
export async function askMaven(setup: Setup, top: string, wanted: readonly string[]): Promise<MavenReport> {
  const { config, toolchain } = setup;
  const program = findMaven(top, config);
  const jdk = await toolchain.jdk();
  const extension = await installExtension(jdk, setup);
  return withProcessScratch(path.dirname(extension), async (scratch) => {
    const question = path.join(scratch, 'question');
    const report = path.join(scratch, 'report');
    writeFileSync(question, wanted.join('\n'));
    const extensions = `-Dmaven.ext.class.path=${joinPath([...userExtensionPath(top, config), extension])}`;
    const { status, output } = await runProgram(program, ['-B', '-f', top, ...config.mavenargs, extensions, NO_PHASE], {
      cwd: path.dirname(top),
      env: { JAVA_HOME: jdk.home, GULP_ANT_JAVAC_QUESTION: question },
      advice: 'Check that it runs in a terminal.',
    });
    const answer = readWholeJson<Resolved<MavenReport>>(report);
    if (!answer) {
      checkFreeSpace(scratch);
      throw mavenFailure(top, `"${program}" ended with status ${status}.\n${summarizeOutput(output)}`, top, config);
    }
    const { value, failure } = answer;
    if (value === undefined) throw mavenFailure(top, failure, top, config);
    return value;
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
  if (/processing the POMs|<annotationProcessorPaths>/.test(reason)) return 'Correct the pom, and build again.';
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
