// This file finds the package and the top-level types of a Java source from its tokens, without a parser or a JVM.

import { tokens } from './tokens.js';

const TYPE_KEYWORDS = new Set(['class', 'interface', 'enum', 'record']);
const IDENTIFIER = /^[\p{ID_Start}\p{Sc}\p{Pc}][\p{ID_Continue}\p{Sc}\p{Pc}]*$/u;
/** The keywords that may follow one of TYPE_KEYWORDS, and must not be taken for the name of a type. */
const NOT_TYPE_NAMES = new Set([...TYPE_KEYWORDS, 'extends', 'implements']);
/** Matches the declaration of a type that starts in the first column of a line, and captures the type's name. */
const UNINDENTED_TYPE = /\n(?:[a-z-]+ )*?(?:class|@?interface|enum|record) ([\w$]+)/g;

/** Returns the package that a source declares: '' for the unnamed package, or null if it has no code at all. */
export function packageOf(source: string): string | null {
  let parts: string[] | undefined;
  let hasCode = false;
  for (const token of topLevelTokens(source)) {
    hasCode = true;
    if (token === ';' || token === '{') break;
    if (token === 'package') parts = [];
    else if (IDENTIFIER.test(token)) parts?.push(token);
  }
  return hasCode ? (parts ?? []).join('.') : null;
}

/** Returns the names of a source's top-level types, or null if it holds nothing but package and import lines. */
export function typesOf(source: string): string[] | null {
  const types: string[] = [];
  let previous = '';
  let inPackageOrImport = false;
  let hasBody = false;
  for (const token of topLevelTokens(source)) {
    if (token === 'package' || token === 'import') inPackageOrImport = true;
    else if (token === ';') inPackageOrImport = false;
    else if (!inPackageOrImport) {
      hasBody = true;
      if (TYPE_KEYWORDS.has(previous) && IDENTIFIER.test(token) && !NOT_TYPE_NAMES.has(token)) types.push(token);
    }
    // A word after a dot, as in `Foo.class`, starts no declaration.
    previous = previous === '.' ? '' : token;
  }
  return hasBody || inPackageOrImport ? types : null;
}

/**
 * Guesses the names of a source's top-level types. This is many times quicker than `typesOf`, but can miss a type whose
 * declaration is indented. `name` is the file's name without its extension.
 */
export function likelyTypesOf(source: string, name: string): string[] {
  const matches = [...source.matchAll(UNINDENTED_TYPE)];
  return matches.length === 1 && matches[0]?.[1] === name ? [name] : (typesOf(source) ?? []);
}

/** Yields the tokens of a source that are outside all braces and parentheses, and the outermost opening ones. */
function* topLevelTokens(source: string): Generator<string> {
  let depth = 0;
  for (const token of tokens(source)) {
    // Java ignores Unicode format characters in names.
    if (depth === 0) yield token.replace(/\p{Cf}/gu, '');
    if (token === '{' || token === '(') depth++;
    else if ((token === '}' || token === ')') && depth > 0) depth--;
  }
}
