import path from 'node:path';

/** Ant's rule: `:` and `;` both separate on every system, except after a Windows drive letter. */
export function splitPath(text: string, { sep }: path.PlatformPath = path): string[] {
  const entry = sep === '\\' ? /\s*(?:\\\\[?.]\\)?[a-z]:[\\/][^:;]*|[^:;]+/gi : /[^:;]+/g;
  return (text.match(entry) ?? []).map((item) => item.trim()).filter(Boolean);
}

/** Either slash separates folders, so that one gulpfile serves every system. */
export const resolveEntry = (entry: string, basedir: string, platform: path.PlatformPath = path): string =>
  platform.resolve(basedir, entry.replace(/[\\/]/g, platform.sep));
