const MOST_LINES = 8;

/** The lines between the first and the last difference of a file's two texts. */
export function diff(file, before = '', after = '') {
  if (!after) return `--- ${file} is deleted`;
  if (!before) return `--- ${file} is back`;
  const [old, next] = [before.split('\n'), after.split('\n')];
  const first = old.findIndex((line, index) => line !== next[index]);
  const [removed, added] = [old.slice(first), next.slice(first)];
  while (removed.length > 0 && removed.at(-1) === added.at(-1)) for (const lines of [removed, added]) lines.pop();
  const marked = (mark, lines) => [
    ...lines.slice(0, MOST_LINES).map((line) => mark + line),
    ...(lines.length > MOST_LINES ? [`${mark} … ${lines.length - MOST_LINES} more`] : []),
  ];
  return [`--- ${file}:${first + 1}`, ...marked('-', removed), ...marked('+', added)].join('\n');
}
