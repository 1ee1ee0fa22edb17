/** The letter that follows the backslash when a control character is escaped, and the reverse table. */
const ESCAPES: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f' };
const UNESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f' };

/** Returns one argument in the syntax of javac's argument files (`@file`), quoted and escaped if necessary. */
export const quoteForJavac = (argument: string): string =>
  /^[^\s"'#\\]+$/.test(argument) ? argument : `"${argument.replace(/[\\"\n\r\t\f]/g, escaped)}"`;

const escaped = (char: string): string => `\\${ESCAPES[char] ?? char}`;

/** Quotes one argument for the argument file of a compiler other than javac. Those know quotes, but no escapes. */
export function quotePlainly(argument: string): string {
  if (!/[ #]/.test(argument)) return argument;
  return `"${process.platform === 'win32' ? argument.replaceAll('\\', '/') : argument}"`;
}

/**
 * Splits an argument file into arguments as javac does. A line end closes any open quote, unless a backslash comes
 * before it.
 */
export function parseArgumentFile(text: string): string[] {
  const quoted = (quote: string): string =>
    String.raw`${quote}(?:\\[\r\n][ \t\f\r\n]*|\\.|[^${quote}\\\r\n])*${quote}?`;
  const quotedPart = new RegExp(`${quoted('"')}|${quoted("'")}`, 'gs');
  const commentOrWord = new RegExp(String.raw`#[^\r\n]*|(?:${quotedPart.source}|[^ \t\f\r\n"'])+`, 'gs');
  const words = (text.match(commentOrWord) ?? []).filter((match) => !match.startsWith('#'));
  return words.map((word) => word.replace(quotedPart, unquoted));
}

/** Returns the text of a quoted part of an argument: without quotes or line continuations, and with escapes decoded. */
function unquoted(part: string): string {
  return part.slice(1).replace(/\\[\r\n][ \t\f\r\n]*|\\(.)|(["'])$/gs, (match, char?: string, lastQuote?: string) => {
    if (lastQuote) return lastQuote === part[0] ? '' : match;
    return char === undefined ? '' : (UNESCAPES[char] ?? char);
  });
}

/** Splits the value of JDK_JAVAC_OPTIONS as javac does: quotes group words, and there are no escapes or comments. */
export const parseOptionsVariable = (text: string): string[] =>
  (text.match(/(?:"[^"]*"?|'[^']*'?|[^ \t\f\r\n"'])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"?|'([^']*)'?/g, '$1$2'),
  );
