// Finds the declarations in Java text. It is rough: a misreading only makes a mutation that does not compile.

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[^]*?\*\/|"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const MODIFIER =
  'public|protected|private|static|final|abstract|default|sealed|non-sealed|synchronized|volatile|transient|native|strictfp';
const PREFIX = new RegExp(`\\s*(?:(@(?!interface)[\\w.]+)|(${MODIFIER})\\b)`, 'y');
const TYPE_HEADING = /^(class|interface|enum|record|@interface)\s+([\w$]+)/;
const CLOSERS = { '(': ')', '{': '}', '<': '>' };

/** The text with comments and the insides of literals blanked, so that offsets stay. */
export const codeOf = (text) =>
  text.replace(COMMENT_OR_LITERAL, (found) =>
    found[0] === '/' ? ' '.repeat(found.length) : `${found[0]}${' '.repeat(found.length - 2)}${found[0]}`,
  );

/** The offset after the bracket that closes the one at `open`. */
export function afterBrackets(code, open) {
  for (let at = open, depth = 0; at < code.length; at++) {
    if (code[at] === code[open]) depth++;
    else if (code[at] === CLOSERS[code[open]] && --depth === 0) return at + 1;
  }
  return code.length;
}

/** The items of a list, split at the commas outside brackets. */
export function items(list) {
  const found = [''];
  let depth = 0;
  for (const char of list) {
    depth += Number('<({'.includes(char)) - Number('>)}'.includes(char));
    if (char === ',' && depth === 0) found.push('');
    else found[found.length - 1] += char;
  }
  return found.map((item) => item.trim()).filter(Boolean);
}

/**
 * Types and their members, outside method bodies. Each has a `kind`, a `name`, an `owner`, spans for its `annotations`
 * and `modifiers`, and offsets: `start`, `heading` (after the modifiers), `nameAt`, `body` (its `{`, `=` or `;`), `end`.
 */
export function declarationsIn(code, from = 0, to = code.length, owner = undefined) {
  const found = [];
  let inConstants = owner?.form === 'enum';
  for (let start = from; ;) {
    while (start < to && /\s/.test(code[start])) start++;
    if (start >= to) return found;
    const { body, end } = extent(code, start, to, inConstants);
    const declaration = !inConstants && describe(code, { start, body, end, owner });
    if (inConstants) owner.constants = { start, end: body };
    if (declaration) found.push(declaration);
    if (declaration?.kind === 'type') found.push(...declarationsIn(code, body + 1, end - 1, declaration));
    [start, inConstants] = [end, false];
  }
}

function extent(code, start, to, inConstants) {
  let assignment;
  for (let at = start; at < to;) {
    const char = code[at];
    if (char === ';') return { body: assignment ?? at, end: at + 1 };
    if (char === '{' && !assignment && !inConstants) return { body: at, end: afterBrackets(code, at) };
    if (char === '=') assignment ??= at;
    at = char === '(' || char === '{' ? afterBrackets(code, at) : at + 1;
  }
  return { body: to, end: to };
}

function describe(code, place) {
  const [annotations, modifiers] = [[], []];
  let heading = place.start;
  for (let match; (PREFIX.lastIndex = heading), (match = PREFIX.exec(code));) {
    const word = match[1] ?? match[2];
    const start = PREFIX.lastIndex - word.length;
    heading = match[1] && code[PREFIX.lastIndex] === '(' ? afterBrackets(code, PREFIX.lastIndex) : PREFIX.lastIndex;
    (match[1] ? annotations : modifiers).push({ word, start, end: heading });
  }
  while (/\s/.test(code[heading])) heading++;
  const text = code.slice(heading, place.body);
  const named = (kind, name, after, more) => ({
    ...place,
    ...more,
    kind,
    name,
    annotations,
    modifiers,
    heading,
    nameAt: heading + after - name.length,
  });

  const type = TYPE_HEADING.exec(text);
  if (type) return named('type', type[2], type[0].length, { form: type[1] });
  if (!place.owner) return undefined;
  const call = /(?<![@\w$])([\w$]+)\(/.exec(text);
  if (call) return named(call[1] === place.owner.name ? 'constructor' : 'method', call[1], call.index + call[1].length);
  const field = /\s([\w$]+)[\s[\]]*$/.exec(text);
  return field ? named('field', field[1], field.index + 1 + field[1].length) : undefined;
}
