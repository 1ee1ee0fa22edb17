/** An Ant pattern, split into segments. */
export type Pattern = readonly string[];

/** Splits an Ant pattern into segments. As in Ant, either slash separates, and a final one means all below. */
export function parsePattern(text: string): Pattern {
  const slashed = text.replaceAll('\\', '/');
  const segments = (slashed.endsWith('/') ? `${slashed}**` : slashed).split('/').filter(Boolean);
  // Names are relative, so a rooted pattern matches none.
  return slashed.startsWith('/') ? ['/', ...segments] : segments;
}

/**
 * Whether a name's segments match a pattern. `**` matches any number of segments. Within a segment, `*` matches any
 * characters and `?` one. Nothing else is special.
 */
export const matchesPattern = (pattern: Pattern, segments: readonly string[]): boolean =>
  matchesSequence(pattern, segments, '**', (part, segment) =>
    matchesSequence(part, segment, '*', (wanted, actual) => wanted === '?' || wanted === actual),
  );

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
