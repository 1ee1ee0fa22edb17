import type { ProgramResult } from '../system/process.js';
import { errorMessage, isError, type Message } from '../model/result.js';
import type { RunOutcome } from './invocation.js';
import { parseMessages } from './messages.js';

/** The hint that is added to the error when the compiler ends before it has finished. */
export const STOPPED_EARLY = 'An annotation processor may have called System.exit.';

const UNMAPPABLE = /unmappable character/;
/** What to tell the user when the output of a failed compile shows one of these symptoms. The first match counts. */
const ADVICE: readonly (readonly [symptom: RegExp, advice: string])[] = [
  [
    /java\.lang\.OutOfMemoryError/,
    'The compiler ran out of memory. Raise the option "memoryMaximumSize", for example to "2g".',
  ],
  [
    /java\.lang\.StackOverflowError/,
    'The compiler ran out of stack. Split the deepest expression, or set "fork" and add "-J-Xss256m" to "compilerarg".',
  ],
  [UNMAPPABLE, 'A source is not in the encoding that the compiler was told. Correct the option "encoding".'],
  [
    /error reading .*\.(jar|zip)|zip END header|invalid (CEN|LOC) header/i,
    'A jar cannot be read. Fetch or build it again.',
  ],
];

/** The exit status with which javac reports an abnormal end, as opposed to errors in the sources. */
const JAVAC_CRASHED = 4;

/** Turns the exit status and output of a compiler into an outcome. */
export function outcomeOf({ status, output }: ProgramResult, basedir: string, hasPlugin = false): RunOutcome {
  const messages = messagesOf(output, status === 0, basedir, hasPlugin);
  const outcome = decideOutcome(status === 0, messages, describeStatus(status));
  return { ...outcome, crashed: status === JAVAC_CRASHED, hadPlugin: hasPlugin };
}

/**
 * Parses a compiler's output into messages. If the compiler succeeded, a line that only looks like an error was printed
 * by a processor, and is kept as plain text. An unmappable character stays an error, because javac can report one and
 * still succeed.
 */
export function messagesOf(output: string, succeeded: boolean, basedir: string, hasPlugin = false): Message[] {
  const isLookalike = (message: Message): boolean =>
    isError(message) && !message.diagnostic?.code && !UNMAPPABLE.test(message.text);
  return parseMessages(output, basedir, hasPlugin).map((message) =>
    succeeded && isLookalike(message) ? { text: message.text } : message,
  );
}

/**
 * Decides whether a run succeeded. Any error makes it a failure, whatever the compiler said. A failure without an error
 * gets one, which holds the advice for its symptom, or else `fallbackReason`, and the plain output.
 */
export function decideOutcome(succeeded: boolean, messages: readonly Message[], fallbackReason: string): RunOutcome {
  const hasError = messages.some(isError);
  if (succeeded && !hasError) return { success: true, messages };

  const allText = messages.map(({ text, diagnostic }) => diagnostic?.message ?? text).join('\n');
  const advice = ADVICE.find(([symptom]) => symptom.test(allText))?.[1];
  if (hasError) return { success: false, messages: advice ? [...messages, { text: advice }] : messages };
  const printed = messages.filter((message) => !message.diagnostic).map(({ text }) => text);
  const error = errorMessage([advice ?? fallbackReason, ...printed].join('\n'));
  return { success: false, messages: [...messages.filter((message) => message.diagnostic), error] };
}

function describeStatus(status: number | string): string {
  if (typeof status === 'string') return `The compiler was killed by ${status}.`;
  return `The compiler failed with exit status ${status}.`;
}
