import { BuildError } from '../system/errors.js';

// These are the words for what can go wrong with a program.

/** Matches what the JDK and Spring print when a server cannot have its port. */
const PORT_IN_USE = /Address already in use|Port \d+ was already in use/;

const FIND_THE_HOLDER = 'End the process that has it, which may be an earlier run, or give the program another port.';

/** Says how a program ended. `status` is a number, or a signal's name, or why its JVM did not start. */
export function howItEnded(status: number | string): string {
  if (typeof status === 'number') return `ended with status ${status}`;
  return status.startsWith('SIG') ? `was ended by ${status}` : `could not be started (${status})`;
}

/** Returns the error for a start that failed. `what` completes "The program ...". */
export function failedStart(what: string, lastLines: readonly string[]): BuildError {
  const output = lastLines.map((line) => `\n  ${line}`).join('');
  const advice = PORT_IN_USE.test(output) ? `\nIts port is taken. ${FIND_THE_HOLDER}` : '';
  return new BuildError(`The program ${what}.${output && ` Its last lines were:${output}`}${advice}`);
}

export const portTaken = (port: number): BuildError =>
  new BuildError(`The program was not started, as port ${port} is already in use. ${FIND_THE_HOLDER}`);

export const stoppedEarly = (): BuildError => new BuildError('The program was stopped before it was ready.');

/** Says what has not happened yet, while a program is not ready. */
export const whatIsAwaited = (ready: number | RegExp): string =>
  typeof ready === 'number' ? `nothing accepts connections on port ${ready}` : `no line of output matches ${ready}`;

export const neverReady = (ready: number | RegExp, seconds: number): BuildError =>
  new BuildError(
    `The program was not ready after ${seconds} s, and was stopped: ${whatIsAwaited(ready)}. ` +
      'Correct the option "ready", or raise "readytimeout" if it only needs longer.',
  );
