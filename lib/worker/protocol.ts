import { randomBytes } from 'node:crypto';
import { BuildError } from '../system/errors.js';
import { MAX_REQUEST_BYTES, mebibytes } from '../system/limits.js';
import { lineReader } from '../system/lines.js';
import { javaEnvironment } from '../system/locale.js';

// This file has the protocol between Node and the worker. Channel.java is the other end. A request is a 32-bit length,
// followed by its fields in UTF-8 with NULs between them. A reply is one short line with a prefix, because the JVM may
// print other text on the same pipe. Anything long travels in a file.

const REPLY_PREFIX = '@gulp-ant-javac:reply ';

/** An encoded request to compile. Several may run at once, so each reply names the id of its request. */
export interface CompileRequest {
  readonly id: string;
  readonly bytes: Buffer;
}

/** The start of every request id from this process, by which a daemon tells its clients apart. */
const CLIENT_ID = randomBytes(8).toString('hex');

/** What a worker says once it has finished a request. */
export interface Completion {
  /** javac's exit status. */
  readonly status: number;
  /** Whether the JVM takes no more requests. */
  readonly isRetiring: boolean;
  /** Whether the result may differ from that of a new JVM, so that the request must be repeated. See Isolation.java. */
  readonly disturbed: boolean;
}

/** Reads the reply "done <id> <status>", which may go on with the words "retiring" and "disturbed". */
export const readCompletion = ([, , status, ...remarks]: readonly string[]): Completion => ({
  status: Number(status),
  isRetiring: remarks.includes('retiring'),
  disturbed: remarks.includes('disturbed'),
});

/** Returns a request to run javac with `args` and the current variables, and to write all that it prints to `outputFile`. */
export function compileRequest(outputFile: string, args: readonly string[]): CompileRequest {
  const id = `${CLIENT_ID}-${randomBytes(8).toString('hex')}`;
  const variables = assignmentsOf(workerEnvironment());
  return { id, bytes: encodeRequest(['compile', id, outputFile, String(variables.length), ...variables, ...args]) };
}

/** Returns the first request to a new JVM, which tells it the variables that it was started with. */
export const firstRequest = (environment: NodeJS.ProcessEnv): Buffer => encodeRequest(assignmentsOf(environment));

/** Returns a worker's variables. JDK_JAVA_OPTIONS is left out, because the java launcher reads it and javac does not. */
export const workerEnvironment = (): NodeJS.ProcessEnv => ({ ...javaEnvironment(), JDK_JAVA_OPTIONS: undefined });

const assignmentsOf = (environment: NodeJS.ProcessEnv): string[] =>
  Object.entries(environment).flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value}`]));

/** Returns the bytes of a request, whose first field is its kind. Throws if it is too large for the worker. */
export function encodeRequest(fields: readonly string[]): Buffer {
  const body = Buffer.from(fields.join('\0'));
  if (body.length > MAX_REQUEST_BYTES) {
    throw new BuildError(
      `The compiler's arguments take ${mebibytes(body.length)}, and the limit is ${mebibytes(MAX_REQUEST_BYTES)}. ` +
        'Split the sources between several tasks, or set "fork".',
    );
  }
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  return Buffer.concat([length, body]);
}

/**
 * Returns a function that takes the worker's output in chunks of any size. It passes the words of each reply to
 * `onReply`, and any other line to `onNoise`.
 */
export function replyReader(
  onReply: (words: string[]) => void,
  onNoise?: (line: string) => void,
): (chunk: string) => void {
  return lineReader((line) => {
    if (line.startsWith(REPLY_PREFIX)) onReply(line.slice(REPLY_PREFIX.length).split(' '));
    else if (line !== '') onNoise?.(line);
  });
}
