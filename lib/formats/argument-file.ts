const ESCAPES: Record<string, string> = {
  '\\': '\\\\',
  '"': '\\"',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\f': '\\f',
};
const UNESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f' };

/** One argument in javac's `@file` syntax. */
export const quoteForJavac = (argument: string): string =>
  /^[^\s"'#\\]+$/.test(argument)
    ? argument
    : `"${argument.replace(/[\\"\n\r\t\f]/g, (char) => ESCAPES[char] ?? char)}"`;

/** The other compilers know quotes, but no escapes. */
export const quotePlainly = (argument: string): string =>
  /[ #]/.test(argument) ? `"${process.platform === 'win32' ? argument.replaceAll('\\', '/') : argument}"` : argument;

/** Reads an `@file` as javac does. A line end closes any quote, unless a backslash comes before it. */
export function parseArgumentFile(text: string): string[] {
  const quoted = (quote: string): string =>
    String.raw`${quote}(?:\\[\r\n][ \t\f\r\n]*|\\.|[^${quote}\\\r\n])*${quote}?`;
  const piece = new RegExp(`${quoted('"')}|${quoted("'")}`, 'gs');
  const word = new RegExp(String.raw`#[^\r\n]*|(?:${piece.source}|[^ \t\f\r\n"'])+`, 'gs');
  return (text.match(word) ?? [])
    .filter((found) => !found.startsWith('#'))
    .map((found) => found.replace(piece, unquoted));
}

function unquoted(piece: string): string {
  return piece.slice(1).replace(/\\[\r\n][ \t\f\r\n]*|\\(.)|(["'])$/gs, (whole, escaped?: string, quote?: string) => {
    if (quote) return quote === piece[0] ? '' : whole;
    return escaped === undefined ? '' : (UNESCAPES[escaped] ?? escaped);
  });
}

/** Reads JDK_JAVAC_OPTIONS as javac does: quotes group words, and there are no escapes or comments. */
export const parseOptionsVariable = (text: string): string[] =>
  (text.match(/(?:"[^"]*"?|'[^']*'?|[^ \t\f\r\n"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"?|'([^']*)'?/g, '$1$2'),
  );
