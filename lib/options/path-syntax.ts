import path from 'node:path';

/** Matches one entry of a path on Windows. It may start with a drive, as in `C:\` or `\\?\C:\`. */
const WINDOWS_ENTRY = /\s*(?:\\\\[?.]\\)?[a-z]:[\\/][^:;]*|[^:;]+/gi;

/**
 * Splits a path into entries by Ant's rule: `:` and `;` both separate on every system, except for the colon after a
 * Windows drive letter.
 */
export function splitPath(text: string, { sep }: path.PlatformPath = path): string[] {
  const entry = sep === '\\' ? WINDOWS_ENTRY : /[^:;]+/g;
  return (text.match(entry) ?? []).map((item) => item.trim()).filter(Boolean);
}

/** Makes a path entry absolute. Either slash separates folders, so that one gulpfile serves every system. */
export const resolveEntry = (entry: string, basedir: string, platform: path.PlatformPath = path): string =>
  platform.resolve(basedir, entry.replace(/[\\/]/g, platform.sep));
