import { tokens } from './tokens.js';

/** The name that a module-info.java declares, and the modules that it requires. Undefined when it declares none. */
export function moduleOf(source: string): { name: string; requires: string[] } | undefined {
  let text = [...tokens(source)].join(' ').replaceAll(' . ', '.');
  // The arguments of annotations may hold braces and any word.
  while (/\([^()]*\)/.test(text)) text = text.replace(/\([^()]*\)/g, '');
  const [, name, body = ''] = /(?:^| )module (\S+) \{(.*)/.exec(text) ?? [];
  const requires = body.split(';').flatMap((directive) => /^ requires .*?(\S+) $/.exec(directive)?.[1] ?? []);
  return name === undefined ? undefined : { name, requires };
}
