import { property, type Config } from '../../options/config.js';
import { isIgnoredByDefault, isInIgnoredFolder } from '../../system/ignored.js';
import { readTextFile } from '../../system/text-file.js';
import { matchesPattern, mayMatchBelow, parsePattern, parseRegex, type Pattern } from '../../formats/patterns.js';

const PACKAGES_FOLDER = 'node_modules';
/** Matches `%ant[...]`, with which build files mark a pattern that is no regular expression. */
const MARKED_AS_ANT = /^%ant\[(.*)\]$/s;

/** The options that include and exclude sources. It takes names relative to a source root, with forward slashes. */
export interface Selection {
  /** Whether a file is selected. It may go by several names, of which one must be included, and none excluded. */
  selects(...names: string[]): boolean;
  /** Whether nothing below a folder can be selected, so that a scan need not enter it. */
  skipsFolder(name: string): boolean;
  /** Whether the patterns alone, without the default excludes, could select something below a folder. */
  mayReach(name: string): boolean;
}

/** Parses the patterns of the options, and reads those in `includesfile` and `excludesfile`. */
export function createSelection(config: Config): Selection {
  const fold = (text: string): string => (config.casesensitive ? text : text.toLowerCase());
  const compile = (texts: readonly string[], files: readonly string[], option: string): (Pattern | RegExp)[] =>
    [...texts, ...files.flatMap((file) => readPatterns(file, option, config))].map(
      (text) => parseRegex(text, config.casesensitive) ?? parsePattern(fold(text.replace(MARKED_AS_ANT, '$1'))),
    );
  const includes = compile(config.includes, config.includesfile, 'includesfile');
  const excludes = compile(config.excludes, config.excludesfile, 'excludesfile');
  const wholeFolders = excludes.filter(isAntPattern).filter((pattern) => pattern.at(-1) === '**');
  // Packages ship Java sources too, this one among them. A scan enters their folder only if an include names it.
  const skipsPackages = !includes.filter(isAntPattern).some((pattern) => pattern.includes(PACKAGES_FOLDER));
  const isSkippedByDefault = (name: string): boolean =>
    isInIgnoredFolder(name) || (skipsPackages && fold(name).split('/').includes(PACKAGES_FOLDER));

  return {
    selects(...names) {
      const matchedBy = (patterns: readonly (Pattern | RegExp)[]): boolean =>
        patterns.length > 0 && names.some((name) => matchesAny(patterns, fold(name).split('/')));
      if (config.defaultexcludes && names.some(isIgnoredByDefault)) return false;
      return (includes.length === 0 || matchedBy(includes)) && !matchedBy(excludes);
    },
    skipsFolder: (name) =>
      (config.defaultexcludes && isSkippedByDefault(name)) || matchesAny(wholeFolders, fold(name).split('/')),
    mayReach(name) {
      const segments = fold(name).split('/');
      const leadsThere = (pattern: Pattern | RegExp): boolean =>
        !isAntPattern(pattern) || mayMatchBelow(pattern, segments);
      return !matchesAny(wholeFolders, segments) && (includes.length === 0 || includes.some(leadsThere));
    },
  };
}

const isAntPattern = (pattern: Pattern | RegExp): pattern is Pattern => !(pattern instanceof RegExp);

const matchesAny = (patterns: readonly (Pattern | RegExp)[], segments: readonly string[]): boolean =>
  patterns.some((pattern) =>
    isAntPattern(pattern) ? matchesPattern(pattern, segments) : pattern.test(segments.join('/')),
  );

/** Reads a file with a pattern on each line. As in Ant, `${name}` stands for a property, and `$$` for a dollar sign. */
function readPatterns(file: string, option: string, config: Config): string[] {
  const lines = readTextFile(file, `The option "${option}"`, config.encoding).split(/[\r\n]/);
  const expand = (whole: string, name?: string): string =>
    name === undefined ? '$' : (property(config, name) ?? whole);
  return lines.map((line) => line.trimEnd().replace(/\$\$|\$\{([^{}]*)\}/g, expand)).filter(Boolean);
}
