import { tokens } from './tokens.js';

const TYPE_KEYWORDS = new Set(['class', 'interface', 'enum', 'record']);
const NAME = /^[\p{ID_Start}\p{Sc}\p{Pc}][\p{ID_Continue}\p{Sc}\p{Pc}]*$/u;

export const isJavaName = (word: string): boolean => NAME.test(word);

/** The package that a source declares: empty for the unnamed one, null for a source with no code at all. */
export function packageOf(source: string): string | null {
  let parts: string[] | undefined;
  let hasCode = false;
  for (const token of topLevelTokens(source)) {
    hasCode = true;
    if (token === ';' || token === '{') break;
    if (token === 'package') parts = [];
    else if (isJavaName(token)) parts?.push(token);
  }
  return hasCode ? (parts ?? []).join('.') : null;
}

/** The top-level types of a source; null when it holds nothing but package and import lines. */
export function typesOf(source: string): string[] | null {
  const types: string[] = [];
  let [previous, inHeaderLine, hasBody] = ['', false, false];
  for (const token of topLevelTokens(source)) {
    if (token === 'package' || token === 'import') inHeaderLine = true;
    else if (token === ';') inHeaderLine = false;
    else if (!inHeaderLine) {
      hasBody = true;
      if (
        TYPE_KEYWORDS.has(previous) &&
        isJavaName(token) &&
        !/^(class|interface|enum|record|extends|implements)$/.test(token)
      )
        types.push(token);
    }
    previous = previous === '.' ? '' : token;
  }
  return hasBody || inHeaderLine ? types : null;
}

const UNINDENTED_TYPE = /\n(?:[a-z-]+ )*?(?:class|@?interface|enum|record) ([\w$]+)/g;

/** The same, many times quicker, but it can miss a type that is indented. `name` is the file's. */
export function likelyTypesOf(source: string, name: string): string[] {
  const found = [...source.matchAll(UNINDENTED_TYPE)];
  return found.length === 1 && found[0]?.[1] === name ? [name] : (typesOf(source) ?? []);
}

/** Leaves out all that is inside braces or parentheses. */
function* topLevelTokens(source: string): Generator<string> {
  let depth = 0;
  for (const token of tokens(source)) {
    // Java drops format characters from names.
    if (depth === 0) yield token.replace(/\p{Cf}/gu, '');
    if (token === '{' || token === '(') depth++;
    else if ((token === '}' || token === ')') && depth > 0) depth--;
  }
}
