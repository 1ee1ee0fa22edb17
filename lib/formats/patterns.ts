import { BuildError } from '../system/errors.js';

/** An Ant pattern, split into segments. */
export type Pattern = readonly string[];

/** Splits an Ant pattern into segments. As in Ant, either slash separates, and a final one means all below. */
export function parsePattern(text: string): Pattern {
  const slashed = text.replaceAll('\\', '/');
  const segments = (slashed.endsWith('/') ? `${slashed}**` : slashed).split('/').filter(Boolean);
  // Names are relative, so a rooted pattern matches none.
  return slashed.startsWith('/') ? ['/', ...segments] : segments;
}

/** Returns the expression in `%regex[...]`, which must match a whole name. Returns undefined for any other pattern. */
export function parseRegex(text: string, isCaseSensitive: boolean): RegExp | undefined {
  const [, ignoresCase, expression] = /^%regex\[(\(\?i\))?(.*)\]$/s.exec(text) ?? [];
  if (expression === undefined) return undefined;
  try {
    // The flag "u" refuses the escapes that only Java knows, which would otherwise match a mere letter. It also refuses
    // a needless backslash before a sign, so such signs are written as codes.
    const source = expression.replace(
      /\\([^A-Za-z\d])/g,
      (_escape, sign: string) => `\\u{${sign.charCodeAt(0).toString(16)}}`,
    );
    return new RegExp(`^(?:${source})$`, ignoresCase || !isCaseSensitive ? 'iu' : 'u');
  } catch {
    throw new BuildError(
      `The pattern ${text} is not a regular expression that JavaScript understands. Rewrite it, or use an Ant pattern.`,
    );
  }
}

/**
 * Whether a name's segments match a pattern. `**` matches any number of segments. Within a segment, `*` matches any
 * characters and `?` one. Nothing else is special.
 */
export const matchesPattern = (pattern: Pattern, segments: readonly string[]): boolean =>
  matchesSequence(pattern, segments, '**', (part, segment) =>
    matchesSequence(part, segment, '*', (wanted, actual) => wanted === '?' || wanted === actual),
  );

/** Returns a test of whether a name with forward slashes matches an include, if there are any, and no exclude. */
export function selectorOf(patterns: Record<'includes' | 'excludes', readonly string[]>): (name: string) => boolean {
  const includes = patterns.includes.map(parsePattern);
  const excludes = patterns.excludes.map(parsePattern);
  return (name) => {
    const matches = (pattern: Pattern): boolean => matchesPattern(pattern, name.split('/'));
    return (includes.length === 0 || includes.some(matches)) && !excludes.some(matches);
  };
}

/** Returns a test of whether the includes could match anything below a folder, whose name has forward slashes. */
export function reachOf({ includes }: Record<'includes', readonly string[]>): (folderName: string) => boolean {
  const patterns = includes.map(parsePattern);
  return (name) => patterns.length === 0 || patterns.some((pattern) => mayMatchBelow(pattern, name.split('/')));
}

/** Whether a pattern could match a name below the folder with these segments. */
export function mayMatchBelow(pattern: Pattern, segments: readonly string[]): boolean {
  const fixedLength = pattern.includes('**') ? pattern.indexOf('**') : pattern.length;
  if (fixedLength === pattern.length && segments.length >= pattern.length) return false;
  const length = Math.min(fixedLength, segments.length);
  return matchesPattern(pattern.slice(0, length), segments.slice(0, length));
}

/**
 * Whether items match a pattern in which `wildcard` stands for any run of them. It backtracks to the last wildcard
 * only, whereas a regular expression could take exponential time.
 */
function matchesSequence(
  pattern: ArrayLike<string>,
  items: ArrayLike<string>,
  wildcard: string,
  matchesItem: (wanted: string, actual: string) => boolean,
): boolean {
  let next = 0;
  let afterWildcard = -1;
  // The last wildcard has consumed the items before this index.
  let resume = 0;
  for (let index = 0; index < items.length;) {
    const wanted = pattern[next];
    if (wanted === wildcard) {
      next++;
      afterWildcard = next;
      resume = index;
    } else if (wanted !== undefined && matchesItem(wanted, items[index] ?? '')) {
      next++;
      index++;
    } else {
      if (afterWildcard < 0) return false;
      next = afterWildcard;
      resume++;
      index = resume;
    }
  }
  while (pattern[next] === wildcard) next++;
  return next === pattern.length;
}
