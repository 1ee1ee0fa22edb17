import { tokens } from './tokens.js';

/**
 * Returns the name of the module that the text of a module-info.java declares, and the modules that it requires.
 * Returns undefined if the text declares no module.
 */
export function moduleOf(source: string): { name: string; requires: string[] } | undefined {
  let text = [...tokens(source)].join(' ').replaceAll(' . ', '.');
  // The arguments of annotations are removed, innermost first, because they may hold braces and any word.
  while (/\([^()]*\)/.test(text)) text = text.replace(/\([^()]*\)/g, '');
  const [, name, body = ''] = /(?:^| )module (\S+) \{(.*)/.exec(text) ?? [];
  const requires = body.split(';').flatMap((directive) => /^ requires .*?(\S+) $/.exec(directive)?.[1] ?? []);
  return name === undefined ? undefined : { name, requires };
}
