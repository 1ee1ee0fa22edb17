/** An Ant pattern, split into segments. */
export type Pattern = readonly string[];

export function parsePattern(text: string): Pattern {
  const slashed = text.replaceAll('\\', '/');
  const segments = (slashed.endsWith('/') ? `${slashed}**` : slashed).split('/').filter(Boolean);
  // Names are relative, so a rooted pattern matches none.
  return slashed.startsWith('/') ? ['/', ...segments] : segments;
}

/** `**` is any number of segments; within one, `*` is any run and `?` one character. Nothing else is special. */
export const matchesPattern = (pattern: Pattern, segments: readonly string[]): boolean =>
  matchesSequence(pattern, segments, '**', (part, segment) =>
    matchesSequence(part, segment, '*', (wanted, found) => wanted === '?' || wanted === found),
  );

// Backtracks to the last wildcard only. A regular expression could take exponential time.
function matchesSequence(
  pattern: ArrayLike<string>,
  items: ArrayLike<string>,
  wildcard: string,
  matchesItem: (wanted: string, found: string) => boolean,
): boolean {
  let [next, afterWildcard, resume] = [0, -1, 0];
  for (let index = 0; index < items.length;) {
    const wanted = pattern[next];
    if (wanted === wildcard) [afterWildcard, resume] = [++next, index];
    else if (wanted !== undefined && matchesItem(wanted, items[index] ?? '')) [next, index] = [next + 1, index + 1];
    else if (afterWildcard >= 0) [next, index] = [afterWildcard, ++resume];
    else return false;
  }
  while (pattern[next] === wildcard) next++;
  return next === pattern.length;
}
