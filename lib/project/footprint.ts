import path from 'node:path';
import type { FolderRule, Footprint } from '../model/footprint.js';
import type { AnswerInputs, SourceSet, Unit } from '../model/project.js';
import type { Step } from '../model/steps.js';
import { ANY_SOURCES } from '../pipeline/footprint.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import { isInside } from '../system/paths.js';
import { mayEnter } from '../system/walk.js';
import type { StampTable } from './prepared.js';

// This file notes for `watch()` what a project's build reads and writes, besides what its tasks do.

/** Matches the files in which editors keep unsaved work. They come and go beside any file that is being edited. */
const EDITORS_FILE = /^(\..+\.sw[a-p]|4913|.+___jb_(tmp|old)___)$/;

/** Returns false for an editor's temporary file, which should start no build even in a folder that is read whole. */
export const isWorthWatching = (name: string): boolean => !EDITORS_FILE.test(path.posix.basename(name));

const OWN_FILES: FolderRule = { key: 'own files', enters: () => false, reads: isWorthWatching };
const ALL_FILES: FolderRule = {
  key: 'all files',
  enters: mayEnter,
  reads: (name) => isWorthWatching(name) && !isIgnoredByDefault(name),
};

/** Notes the files that a tool's answer rests on. Downloaded ones, known only by their stamp, are left out. */
export function noteAnswerInputs({ file, presence, folder }: AnswerInputs, footprint: Footprint | undefined): void {
  for (const input of [...Object.keys(file), ...Object.keys(presence)]) footprint?.reads(input);
  for (const input of Object.keys(folder)) footprint?.reads(input, OWN_FILES);
}

/** Notes where a unit may get sources. A folder that does not exist, or holds none, is left out of its task. */
export function notePossibleRoots({ options, sourceSet }: Unit, footprint: Footprint): void {
  for (const root of [...options.srcdir, ...sourceSet.extraRoots]) footprint.reads(root);
  for (const folder of sourceSet.steps.flatMap(({ outputs }) => outputs)) footprint.reads(folder, ANY_SOURCES);
}

/** Notes a generator's inputs. `stamps` are those of its files, and of the files that they mention. */
export function noteStepInputs({ inputs }: Step, stamps: StampTable, footprint: Footprint | undefined): void {
  if (!footprint) return;
  for (const input of inputs) footprint.reads(input, ALL_FILES);
  for (const file of Object.keys(stamps)) if (!inputs.some((input) => isInside(file, input))) footprint.found(file);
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
