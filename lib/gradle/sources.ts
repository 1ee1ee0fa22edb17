import path from 'node:path';
import { selectorOf } from '../formats/patterns.js';
import type { FilePatterns } from '../model/steps.js';
import { nameUnder, unique } from '../system/paths.js';
import { walk } from '../system/walk.js';
import { mergePatterns } from './patterns.js';
import type { CompilationReport, FileTree } from './report.js';

/** The sources of a compilation as a task of ours takes them: roots that all have the same patterns. */
export interface SourceSelection extends FilePatterns {
  readonly roots: readonly string[];
  /** How it may differ from Gradle's own, each as the end of a sentence about the task. */
  readonly doubts: readonly string[];
}

/** Returns the roots and patterns for a compilation. Gradle has patterns for each root, and may select by code too. */
export function selectSources({ sources, sourceFiles }: CompilationReport): SourceSelection {
  const roots = unique(sources.filter(({ kind }) => kind !== 'archive').map(rootOf));
  const merged = sources.map(({ patterns }) => mergePatterns(patterns.filter((layer) => !selectsAnyJava(layer))));
  const includesAll = merged.some(({ includes }) => includes.length === 0);
  const includes = includesAll ? [] : unique(merged.flatMap((each) => each.includes));
  const excludes = unique(merged.flatMap((each) => each.excludes));
  if (!sourceFiles) return { roots, includes, excludes, doubts: [] };

  // What the patterns cannot express is settled by the files that Gradle selects now.
  const selects = selectorOf({ includes, excludes });
  const ours = new Map(
    roots
      .flatMap((root) => walk(root).map((file) => [file, nameUnder(file, root)] as const))
      .filter(([file, name]) => file.endsWith('.java') && selects(name)),
  );
  const gradles = new Set(sourceFiles.filter((file) => file.endsWith('.java')));
  const surplus = [...ours].flatMap(([file, name]) => (gradles.has(file) ? [] : name));
  const missed = [...gradles].find((file) => !ours.has(file) || surplus.includes(ours.get(file) ?? ''));
  const doubts = [
    ...(missed === undefined ? [] : [`selects ${missed} in a way that is not understood here, so it is left out`]),
    ...(surplus.length > 0 || merged.some(({ isExact }) => !isExact)
      ? ['selects its sources by more than patterns. A new source is compiled here even if it would be left out there']
      : []),
  ];
  return { roots, includes, excludes: [...excludes, ...surplus], doubts };
}

const rootOf = (tree: FileTree): string => (tree.path.endsWith('.java') ? path.dirname(tree.path) : tree.path);

const selectsAnyJava = ({ includes, excludes, hasCode }: FileTree['patterns'][number]): boolean =>
  includes.join() === '**/*.java' && excludes.length === 0 && !hasCode;
