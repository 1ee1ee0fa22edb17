const WORD = /[\p{ID_Continue}\p{Sc}\p{Pc}\p{Cf}]+/uy;
const LINE_END = /[\r\n]|$/g;
// A backslash that follows an odd number of others starts no escape.
const UNICODE_ESCAPE = /\\\\|\\u+([\da-fA-F]{4})/g;

/** Java's words and punctuation, without comments. Each string or character literal is one `"`. */
export function* tokens(source: string): Generator<string, void> {
  const text = source.replace(UNICODE_ESCAPE, (whole, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : whole,
  );
  for (let at = 0; at < text.length;) {
    const char = text.charAt(at);
    if (char <= ' ') {
      at++;
    } else if (text.startsWith('//', at)) {
      LINE_END.lastIndex = at;
      at = LINE_END.exec(text)?.index ?? text.length;
    } else if (text.startsWith('/*', at)) {
      const end = text.indexOf('*/', at + 2);
      // An open comment is an error, and so counts as code.
      if (end < 0) yield '/*';
      at = end < 0 ? text.length : end + 2;
    } else if (char === '"' || char === "'") {
      at = afterLiteral(text, at, text.startsWith('"""', at) ? '"""' : char);
      yield '"';
    } else {
      WORD.lastIndex = at;
      const token = WORD.exec(text)?.[0] ?? char;
      at += token.length;
      yield token;
    }
  }
}

function afterLiteral(text: string, start: number, quote: string): number {
  let at = start + quote.length;
  while (at < text.length && !text.startsWith(quote, at)) at += text[at] === '\\' ? 2 : 1;
  return at + quote.length;
}
