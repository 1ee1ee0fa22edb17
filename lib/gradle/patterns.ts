import type { FilePatterns } from '../model/steps.js';
import { unique } from '../system/paths.js';
import type { PatternLayer } from './report.js';

/** One set of patterns that selects at least what several layers do together. */
export interface MergedPatterns extends FilePatterns {
  /** False if it may select more. */
  readonly isExact: boolean;
}

/** Merges the layers of patterns that a file must all pass. */
export function mergePatterns(layers: readonly PatternLayer[]): MergedPatterns {
  const including = layers.map(({ includes }) => includes).filter((includes) => includes.length > 0);
  return {
    includes: (including[0] ?? []).map(asAntPattern),
    excludes: unique(layers.flatMap(({ excludes }) => excludes)).map(asAntPattern),
    isExact: unique(including.map((includes) => includes.join())).length <= 1 && !layers.some(({ hasCode }) => hasCode),
  };
}

/** Gradle ignores a leading slash, with which an Ant pattern would match nothing. */
const asAntPattern = (pattern: string): string => pattern.replace(/^[\\/]+/, '');
