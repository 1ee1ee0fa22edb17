import { property, type Config } from '../../options/config.js';
import { isIgnoredByDefault, isInIgnoredFolder } from '../../system/ignored.js';
import { readTextFile } from '../../system/text-file.js';
import { matchesPattern, parsePattern, type Pattern } from './patterns.js';

/** Names are relative to a source root, with forward slashes. */
export interface Selection {
  /** A file may go by several names: one must be included, and none excluded. */
  selects(...names: string[]): boolean;
  /** True when nothing below the folder can be selected. */
  skipsFolder(name: string): boolean;
}

export function createSelection(config: Config): Selection {
  const fold = (text: string): string => (config.casesensitive ? text : text.toLowerCase());
  const compile = (texts: readonly string[], files: readonly string[], option: string): Pattern[] =>
    [...texts, ...files.flatMap((file) => readPatterns(file, option, config))].map((text) => parsePattern(fold(text)));
  const includes = compile(config.includes, config.includesfile, 'includesfile');
  const excludes = compile(config.excludes, config.excludesfile, 'excludesfile');
  const wholeFolders = excludes.filter((pattern) => pattern.at(-1) === '**');

  return {
    selects(...names) {
      const matchedBy = (patterns: readonly Pattern[]): boolean =>
        patterns.length > 0 && names.some((name) => matchesAny(patterns, fold(name).split('/')));
      if (config.defaultexcludes && names.some(isIgnoredByDefault)) return false;
      return (includes.length === 0 || matchedBy(includes)) && !matchedBy(excludes);
    },
    skipsFolder: (name) =>
      (config.defaultexcludes && isInIgnoredFolder(name)) || matchesAny(wholeFolders, fold(name).split('/')),
  };
}

const matchesAny = (patterns: readonly Pattern[], segments: readonly string[]): boolean =>
  patterns.some((pattern) => matchesPattern(pattern, segments));

function readPatterns(file: string, option: string, config: Config): string[] {
  return readTextFile(file, `The option "${option}"`, config.encoding)
    .split(/[\r\n]/)
    .map((line) =>
      line
        .trimEnd()
        .replace(/\$\$|\$\{([^{}]*)\}/g, (whole, name?: string) =>
          name === undefined ? '$' : (property(config, name) ?? whole),
        ),
    )
    .filter(Boolean);
}
