import { stripVTControlCharacters } from 'node:util';
import { BuildError } from '../system/errors.js';
import type { ProgramResult } from '../system/process.js';

/** An error quotes at most this many lines of Gradle's output. */
const MAX_LINES = 40;
/** Matches the standard advice with which Gradle ends the account of each failure. */
const STANDARD_ADVICE = /^\* Try:\n(.+\n)*/gm;
/** Matches the lines that Gradle prints in any build, and that say nothing of the cause. */
const ROUTINE_LINE =
  /^(FAILURE: |BUILD (FAILED|SUCCESSFUL)|\d+ actionable task|Starting a Gradle Daemon|WARNING: |> (Task|Configure project) \S+( [A-Z-]+)?$|\s+at |\s*$)/;
/** Matches the greeting that a new version of Gradle prints once. */
const WELCOME = /^Welcome to Gradle.*\n(\n|Here are the highlights.*\n| - .*\n|For more details see .*\n)*/m;

/** The reason why an Android project has no answer. */
export const ANDROID = "It is an Android project, whose sources only Android's own plugin can compile.";

/** Each piece of advice, after the words in Gradle's reason that call for it. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [
    /It is an Android project|\bcom\.android\./,
    'The option "gradle" does not support Android. Have it name a plain Java project of the build.',
  ],
  [/needs version \d+ or later/, 'Upgrade the wrapper, or give "srcdir" and "classpath" in place of "gradle".'],
  [/offline mode/, 'Build once without "--offline", so that Gradle can download it.'],
  [
    /Unsupported class file major version|requires JVM \d+|What went wrong:\n\d+(\.\d+)*$/m,
    'This Gradle does not run on this JDK. Set JAVA_HOME to one that it supports: a toolchain can still compile with another.',
  ],
  [/Cannot find a Java installation|No matching toolchains/, 'Install that JDK, or choose another with "javaHome".'],
  [
    /Could not (resolve|find|download|GET|HEAD) (?!method)|was not found in any of/,
    'Check its name and version. If they are right, check the repositories, the network and the credentials.',
  ],
  [/Unknown command-line option|not found in root project/, 'Check "gradleargs".'],
];

/** Returns the error for whatever kept Gradle from answering, with its reason, what to do, and a command to try. */
export function gradleFailure(buildFile: string, reason: string, command: string): BuildError {
  const [, advice = 'Correct the build, and try again.'] = ADVICE.find(([words]) => words.test(reason)) ?? [];
  return new BuildError(
    `Gradle could not work out the build of ${buildFile}:\n${reason.trim()}\n${advice} To try Gradle by itself: ${command}`,
  );
}

/** Returns Gradle's own words for a run that failed, with what its scripts and tasks printed. */
export function wordsOf({ status, output }: ProgramResult): string {
  const text = `${stripVTControlCharacters(output).replaceAll('\r\n', '\n')}\n`;
  // After an unknown option comes the list of all options.
  const [beforeUsage = ''] = text
    .replace(WELCOME, '')
    .replace(STANDARD_ADVICE, '')
    .split(/^(?:To see (?:help|more detail)|USAGE: )/m);
  const lines = beforeUsage.split('\n').filter((line) => !ROUTINE_LINE.test(line));
  const explains = lines.includes('* What went wrong:');
  return [...(explains ? [] : [`It ended with status ${status}.`]), ...shortened(lines)].join('\n');
}

/** Leaves out lines from before Gradle's account of the failure first, and then from its end. */
function shortened(lines: readonly string[]): string[] {
  const account = lines.findIndex((line) => /^\* (Where|What went wrong):/.test(line));
  const start = Math.max(0, Math.min(account < 0 ? Infinity : account, lines.length - MAX_LINES));
  return lines.slice(start, start + MAX_LINES);
}
