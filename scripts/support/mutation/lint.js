import { javac, javaFiles } from '../../../test/support/project.js';

/** The strictest lint flags under which the project compiles. Some warnings have no category, and rule out -Werror. */
export function strictestLint(p, flags) {
  const args = [...flags, '-Xlint:all', '-Xmaxwarns', '100000', '-d', p.at('lint'), ...javaFiles(p.at('src'))];
  const { ok, output } = javac(['-J-Duser.language=en', ...args]);
  if (!ok) throw new Error(`The corpus does not compile:\n${output}`);
  const tripped = new Set([...output.matchAll(/(?:^|: )warning: (?:\[([\w-]+)\])?/gm)].map((match) => match[1]));
  const off = [...tripped].filter(Boolean).sort();
  return [['-Xlint:all', ...off].join(',-'), ...(tripped.has(undefined) ? [] : ['-Werror'])];
}
