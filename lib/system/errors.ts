/** A fault whose message names the cause and the cure, so it is shown without a stack. */
export class BuildError extends Error {}

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const NOT_WRITABLE = 'Check its permissions, or point "destdir" or "cachedir" at a folder that can be written.';
const FULL = 'Free some space and build again.';
const IN_THE_WAY = 'A file and a folder want the same path. Move the one that is in the way.';

const FILE_ADVICE: Record<string, string> = {
  EACCES: NOT_WRITABLE,
  EPERM: NOT_WRITABLE,
  EROFS: NOT_WRITABLE,
  ENOSPC: FULL,
  EDQUOT: FULL,
  EBUSY: 'Another program has the file open. Close it and build again.',
  EEXIST: IN_THE_WAY,
  EISDIR: IN_THE_WAY,
  ENOTDIR: IN_THE_WAY,
};

/** Turns a file system error that the user can cure into a BuildError. */
export function explained(error: unknown): unknown {
  const advice = FILE_ADVICE[errorCode(error) ?? ''];
  return advice ? new BuildError(`${messageOf(error)}\n${advice}`, { cause: error }) : error;
}
