const WORD = /[\p{ID_Continue}\p{Sc}\p{Pc}\p{Cf}]+/uy;
const LINE_END = /[\r\n]|$/g;
/** Matches a Unicode escape. It also consumes pairs of backslashes, as the second of a pair starts no escape. */
const UNICODE_ESCAPE = /\\\\|\\u+([\da-fA-F]{4})/g;

/**
 * Yields the words and punctuation of a Java source, without comments. A string or character literal yields one `"`.
 */
export function* tokens(source: string): Generator<string, void> {
  const text = source.replace(UNICODE_ESCAPE, (whole, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : whole,
  );
  for (let position = 0; position < text.length;) {
    const char = text.charAt(position);
    if (char <= ' ') {
      position++;
    } else if (text.startsWith('//', position)) {
      LINE_END.lastIndex = position;
      position = LINE_END.exec(text)?.index ?? text.length;
    } else if (text.startsWith('/*', position)) {
      const end = text.indexOf('*/', position + 2);
      // A comment that is never closed is a compile error, so it counts as code.
      if (end < 0) yield '/*';
      position = end < 0 ? text.length : end + 2;
    } else if (char === '"' || char === "'") {
      position = afterLiteral(text, position, text.startsWith('"""', position) ? '"""' : char);
      yield '"';
    } else {
      WORD.lastIndex = position;
      const token = WORD.exec(text)?.[0] ?? char;
      position += token.length;
      yield token;
    }
  }
}

/** Returns the position just after the string, text block or character literal that opens at `start`. */
function afterLiteral(text: string, start: number, quote: string): number {
  let position = start + quote.length;
  while (position < text.length && !text.startsWith(quote, position)) position += text[position] === '\\' ? 2 : 1;
  return position + quote.length;
}
