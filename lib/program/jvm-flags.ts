import { parseOptionsVariable } from '../formats/argument-file.js';
import type { ProgramConfig } from '../options/program.js';
import { environmentOf } from './java-process.js';

// This file draws conclusions from the user's flags for the JVM.

const FLAG_VARIABLES = ['JAVA_TOOL_OPTIONS', 'JDK_JAVA_OPTIONS', '_JAVA_OPTIONS'];

function userFlagsOf(config: ProgramConfig): string[] {
  const environment = environmentOf(config);
  return [...FLAG_VARIABLES.flatMap((name) => parseOptionsVariable(environment[name] ?? '')), ...config.jvmargs];
}

/** Whether a debugger can attach. It may then hold the program for any time, so nothing times out. */
export const hasDebugger = (config: ProgramConfig): boolean =>
  userFlagsOf(config).some((flag) => /^-(agentlib:|Xrun|agentpath:.*)jdwp/.test(flag));

/** Returns a flag with which the JVM may refuse to start if it is given an agent. */
export function flagAgainstAgents(config: ProgramConfig): string | undefined {
  const flags = userFlagsOf(config);
  const keepsInstrumentation = flags.some((flag) => /(^|[=,])java\.instrument(,|$)/.test(flag));
  return flags.find(
    (flag) =>
      flag.startsWith('-Djava.system.class.loader=') || (flag.startsWith('--limit-modules') && !keepsInstrumentation),
  );
}
