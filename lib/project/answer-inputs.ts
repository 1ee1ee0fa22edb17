import { readFileSync } from 'node:fs';
import type { ToolRun } from '../model/build-tool.js';
import type { AnswerInputKind, AnswerInputs } from '../model/project.js';
import { hash } from '../system/hash.js';
import { isInside } from '../system/paths.js';
import { exists, isDirectory, isFile, statOf } from '../system/stat.js';
import { filesDirectlyIn } from '../system/walk.js';

/** How to hash each kind of input, by its path or name. */
const HASHERS: Record<AnswerInputKind, (name: string) => string> = {
  file: (file) => (isFile(file) ? hash(readFileSync(file)) : 'none'),
  folder: (folder) => (isDirectory(folder) ? hash(filesDirectlyIn(folder).join('\0')) : 'none'),
  presence: (file) => String(exists(file)),
  variable: (name) => hash(process.env[name] ?? ''),
};
const KINDS = Object.keys(HASHERS) as AnswerInputKind[];

/** This stands in for a hash, and matches none. */
const UNKNOWN = '?';

/** Hashes the inputs of a run that began at `startedAt`. The tool may have missed a later save, so that counts as a change. */
export function hashInputs({ inputs, downloads }: ToolRun<object>, startedAt: number): AnswerInputs {
  const wasSavedMeanwhile = (file: string): boolean =>
    !downloads.some((folder) => isInside(file, folder)) && (statOf(file)?.ctimeMs ?? 0) > startedAt;
  const hashInput = (kind: AnswerInputKind, name: string): string => {
    const value = HASHERS[kind](name);
    return kind === 'file' && wasSavedMeanwhile(name) ? UNKNOWN : value;
  };
  const tableOf = (kind: AnswerInputKind): Record<string, string> =>
    Object.fromEntries(inputs[kind].map((name) => [name, hashInput(kind, name)]));
  return Object.fromEntries(KINDS.map((kind) => [kind, tableOf(kind)])) as AnswerInputs;
}

/** Returns the path or name of the first input that is no longer as it was. */
export function firstChanged(inputs: AnswerInputs): string | undefined {
  for (const kind of KINDS) {
    const changed = Object.entries(inputs[kind]).find(([name, recorded]) => HASHERS[kind](name) !== recorded);
    if (changed) return changed[0];
  }
  return undefined;
}
