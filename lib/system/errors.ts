/** An error whose message tells the user the cause and the remedy, so it is shown without a stack trace. */
export class BuildError extends Error {}

/** Returns the code of a Node system error, such as "ENOENT", or undefined if the error has none. */
export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Returns the message of any thrown value, whether or not it is an Error. */
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const NOT_WRITABLE = 'Check its permissions, or point "destdir" or "cachedir" at a folder that can be written.';
const FULL = 'Free some space and build again.';
const IN_THE_WAY = 'A file and a folder want the same path. Move the one that is in the way.';

/** The advice to the user for each code of a file system error. */
const FILE_ADVICE: Record<string, string> = {
  EACCES: NOT_WRITABLE,
  // Windows has this code for a file that is open, too.
  EPERM:
    process.platform === 'win32'
      ? `Another program may have the file open: close it and build again. ${NOT_WRITABLE}`
      : NOT_WRITABLE,
  EROFS: NOT_WRITABLE,
  ENOSPC: FULL,
  EDQUOT: FULL,
  EBUSY: 'Another program has the file open. Close it and build again.',
  EEXIST: IN_THE_WAY,
  EISDIR: IN_THE_WAY,
  ENOTDIR: IN_THE_WAY,
};

/** Returns a BuildError with advice for a file system error that the user can fix, and any other error as it is. */
export function withAdvice(error: unknown): unknown {
  const advice = FILE_ADVICE[errorCode(error) ?? ''];
  return advice ? new BuildError(`${messageOf(error)}\n${advice}`, { cause: error }) : error;
}
