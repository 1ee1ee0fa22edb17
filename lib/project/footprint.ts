import path from 'node:path';
import { reachOf, selectorOf } from '../formats/patterns.js';
import type { FolderRule, Footprint } from '../model/footprint.js';
import type { AnswerInputs, SourceSet, Unit } from '../model/project.js';
import type { FilePatterns, Step } from '../model/steps.js';
import { ANY_SOURCES } from '../pipeline/footprint.js';
import { keyOf } from '../system/hash.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import { isInside } from '../system/paths.js';
import { mayEnter } from '../system/walk.js';
import type { StampTable } from './prepared.js';

// This file notes for `watch()` what a project's build reads and writes, besides what its tasks do.

/** Matches the files in which editors keep unsaved work. They come and go beside any file that is being edited. */
const EDITORS_FILE = /^(\..+\.sw[a-p]|4913|.+___jb_(tmp|old)___)$/;

/** Returns false for an editor's temporary file, which should start no build even in a folder that is read whole. */
export const isWorthWatching = (name: string): boolean => !EDITORS_FILE.test(path.posix.basename(name));

/** Whether a name counts in a folder's listing. Those that builds and editors add do not. */
export const isListed = (name: string): boolean =>
  mayEnter(name) && name !== 'build' && isWorthWatching(name) && !isIgnoredByDefault(name);

/** A new subfolder is noticed by its first file. */
const LISTING: FolderRule = {
  key: 'listing',
  enters: (name) => !name.includes('/') && isListed(name),
  reads: isListed,
};
const OWN_FILES: FolderRule = { key: 'own files', enters: () => false, reads: isWorthWatching };
const ALL_FILES: FolderRule = {
  key: 'all files',
  enters: mayEnter,
  reads: (name) => isWorthWatching(name) && !isIgnoredByDefault(name),
};

/** Notes the files that a tool's answer rests on. Downloaded ones, known only by their stamp, are left out. */
export function noteAnswerInputs(inputs: AnswerInputs, footprint: Footprint | undefined): void {
  if (!footprint) return;
  const { file = {}, presence = {}, folder = {}, listing = {} } = inputs;
  for (const input of [...Object.keys(file), ...Object.keys(presence)]) footprint.reads(input);
  for (const input of Object.keys(folder)) footprint.reads(input, OWN_FILES);
  for (const input of Object.keys(listing)) footprint.reads(input, LISTING);
}

/** Notes where a unit may get sources. A folder that does not exist, or holds none, is left out of its task. */
export function notePossibleRoots({ options, sourceSet }: Unit, footprint: Footprint): void {
  for (const root of [...options.srcdir, ...sourceSet.extraRoots]) footprint.reads(root);
  for (const folder of sourceSet.steps.flatMap(({ outputs }) => outputs)) footprint.reads(folder, ANY_SOURCES);
}

/** Notes a generator's inputs. `stamps` are those of its files, and of the files that they mention. */
export function noteStepInputs({ inputs, patterns }: Step, stamps: StampTable, footprint: Footprint | undefined): void {
  if (!footprint) return;
  for (const input of inputs) footprint.reads(input, narrowed(ALL_FILES, patterns?.[input]));
  for (const file of Object.keys(stamps)) if (!inputs.some((input) => isInside(file, input))) footprint.found(file);
}

function narrowed(rule: FolderRule, patterns: FilePatterns | undefined): FolderRule {
  if (!patterns) return rule;
  const selects = selectorOf(patterns);
  const reaches = reachOf(patterns);
  return {
    key: keyOf([rule.key, patterns]),
    enters: (name) => rule.enters(name) && reaches(name),
    reads: (name) => rule.reads(name) && selects(name),
  };
}

/** Notes that steps have written into these folders. A change there to a file that the user wrote for a step still counts. */
export function noteStepWrites(
  folders: readonly string[],
  { steps, subproject }: SourceSet,
  footprint: Footprint | undefined,
): void {
  const isInAny = (file: string, some: readonly string[]): boolean => some.some((folder) => isInside(file, folder));
  const userInputs = steps.flatMap(({ inputs }) => inputs).filter((input) => !isInside(input, subproject.buildFolder));
  footprint?.stepWrote((file) => isInAny(file, folders) && !isInAny(file, userInputs));
}
