import { randomBytes } from 'node:crypto';
import { BuildError } from '../system/errors.js';
import { MAX_REQUEST_BYTES, mebibytes } from '../system/limits.js';

// A request is a 32-bit length, then its fields in UTF-8 with NULs between. A reply is one short marked line, since the
// JVM may print on the same pipe. Anything long travels in a file.
const MARK = '@gulp-ant-javac:reply ';
const MAX_LINE = 64 * 1024;

/** A request to compile. Several may run at once, and each reply names the id of its own. */
export interface CompileRequest {
  readonly id: string;
  readonly bytes: Buffer;
}

/** By this, a daemon knows which requests come from one process. */
const CLIENT = randomBytes(8).toString('hex');

export function compileRequest(outputFile: string, args: readonly string[]): CompileRequest {
  const id = `${CLIENT}-${randomBytes(8).toString('hex')}`;
  return { id, bytes: encodeRequest(['compile', id, outputFile, ...args]) };
}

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

/** Returns a function that takes the worker's output in chunks of any size, and sorts it into replies and noise. */
export function replyReader(
  onReply: (words: string[]) => void,
  onNoise: (line: string) => void,
): (chunk: string) => void {
  let rest = '';
  return (chunk) => {
    const lines = (rest + chunk).split('\n');
    rest = (lines.pop() ?? '').slice(0, MAX_LINE);
    for (const line of lines) {
      if (line.startsWith(MARK)) onReply(line.slice(MARK.length).split(' '));
      else if (line !== '') onNoise(line);
    }
  };
}
