import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { StagedFile } from '../model/compilation.js';
import { filesIn } from '../model/ledger.js';
import type { WriteEffect, Writes } from '../model/summary.js';
import type { Ownership, Survey } from '../model/survey.js';
import type { Store } from '../model/task.js';
import { forgetOriginal, saveOriginal } from '../state/originals.js';
import { isFile } from '../system/stat.js';
import { effectOfWriting } from '../system/track-writes.js';
import { placeFile } from './files.js';

/** Saves a copy of each file that is not the plugin's, and that a processor's output is about to replace. */
export function saveOriginals(staged: readonly StagedFile[], ownership: Ownership, store: Store): void {
  const { files, others, hasLedger } = ownership;
  const resources = staged.filter(({ source, to }) => source === undefined && !/\.(class|java|h)$/.test(to));
  if (resources.length === 0) return;
  // Where there are classes but no ledger, an earlier compile has probably left the resources too.
  const mayBeOldOutput = !hasLedger && staged.some(({ to }) => to.endsWith('.class') && isFile(to));
  const ofOtherTasks = new Set(filesIn(others));
  for (const { to } of resources) {
    if (!isFile(to) || mayBeOldOutput) forgetOriginal(to, store);
    else if (!files.has(to) && !ofOtherTasks.has(to)) saveOriginal(to, store);
  }
}

/**
 * Returns the name of a shared output that its processor could have read beforehand, because someone else's file was
 * already there. Returns undefined if there is none.
 */
export function sharedFileInPlace(staged: readonly StagedFile[], { ownership }: Survey): string | undefined {
  const wasHidden = (file: string): boolean => ownership.hidden.has(file) && !ownership.originals.has(file);
  const visible = staged.find(({ source, to }) => source === undefined && !wasHidden(to) && isFile(to));
  return visible && path.basename(visible.to);
}

/** Puts the originals of obsolete outputs back, and returns what that did to each of those files. */
export function restoreOriginals(obsolete: readonly string[], { originals }: Ownership): Writes {
  const writes = new Map<string, WriteEffect>();
  for (const file of obsolete) {
    const original = originals.get(file);
    if (original === undefined) continue;
    const bytes = readFileSync(original);
    writes.set(file, effectOfWriting(file, bytes));
    placeFile(file, bytes);
  }
  return writes;
}
