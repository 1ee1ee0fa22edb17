import type { ProgramResult } from '../system/process.js';
import { errorMessage, isError, type Message } from '../model/result.js';
import type { RunOutcome } from './invocation.js';
import { parseMessages } from './messages.js';

export const STOPPED_EARLY = 'An annotation processor may have called System.exit.';

const UNMAPPABLE = /unmappable character/;
const ADVICE: readonly (readonly [sign: RegExp, advice: string])[] = [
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

const JAVAC_CRASHED = 4;

export function outcomeOf({ status, output }: ProgramResult, basedir: string, hasPlugin = false): RunOutcome {
  return {
    ...judge(status === 0, messagesOf(output, status === 0, basedir, hasPlugin), describeStatus(status)),
    crashed: status === JAVAC_CRASHED,
  };
}

/**
 * After a success, a line that only looks like an error is a processor's print, and is kept as plain text. An unmappable
 * character stays an error, as javac can report one and still succeed.
 */
export function messagesOf(output: string, succeeded: boolean, basedir: string, hasPlugin = false): Message[] {
  const isLookalike = (message: Message): boolean =>
    isError(message) && !message.diagnostic?.code && !UNMAPPABLE.test(message.text);
  return parseMessages(output, basedir, hasPlugin).map((message) =>
    succeeded && isLookalike(message) ? { text: message.text } : message,
  );
}

/** Any error is a failure, whatever the exit status; and any failure has an error that says why. */
export function judge(succeeded: boolean, messages: readonly Message[], ending: string): RunOutcome {
  const hasError = messages.some(isError);
  if (succeeded && !hasError) return { success: true, messages: [...messages] };

  const everything = messages.map(({ text, diagnostic }) => diagnostic?.message ?? text).join('\n');
  const advice = ADVICE.find(([sign]) => sign.test(everything))?.[1];
  if (hasError) return { success: false, messages: [...messages, ...(advice ? [{ text: advice }] : [])] };
  const printed = messages.filter((message) => !message.diagnostic).map(({ text }) => text);
  const error = errorMessage([advice ?? ending, ...printed].join('\n'));
  return { success: false, messages: [...messages.filter((message) => message.diagnostic), error] };
}

function describeStatus(status: number | string): string {
  if (typeof status === 'string') return `The compiler was killed by ${status}.`;
  return `The compiler failed with exit status ${status}.`;
}
