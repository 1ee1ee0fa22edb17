import { readFileSync, realpathSync } from 'node:fs';
import type { ToolRun } from '../model/build-tool.js';
import type { AnswerInputKind, AnswerInputs } from '../model/project.js';
import { hash } from '../system/hash.js';
import { findOnPath } from '../system/find-program.js';
import { isInside } from '../system/paths.js';
import { exists, isDirectory, isFile, statOf } from '../system/stat.js';
import { filesDirectlyIn, listFolder } from '../system/walk.js';
import { isListed } from './footprint.js';

/** How to hash each kind of input, by its path or name. A hasher returns undefined if whatever was recorded may stand. */
const HASHERS: Record<AnswerInputKind, (name: string) => string | undefined> = {
  file: (file) => (isFile(file) ? hash(readFileSync(file)) : 'none'),
  stamp: sizeAndDate,
  folder: (folder) => (isDirectory(folder) ? hash(filesDirectlyIn(folder).join('\0')) : 'none'),
  listing: (folder) => hash(namesIn(folder).join('\0')),
  presence: (file) => String(exists(file)),
  variable: (name) => hash(valueOfVariable(name)),
  // An editor may start a build without the user's PATH. The answer of the last program then still serves.
  program(name) {
    const program = findOnPath(name);
    return program && hash(`${realpathSync(program)} ${sizeAndDate(program)}`);
  },
};
const KINDS = Object.keys(HASHERS) as AnswerInputKind[];

/** This stands in for a hash, and matches none. */
const UNKNOWN = '?';

/** Hashes the inputs of a run that began at `startedAt`. The tool may have missed a later save, so that counts as a change. */
export function hashInputs({ inputs, downloads }: ToolRun<object>, startedAt: number): AnswerInputs {
  const wasSavedMeanwhile = (file: string): boolean =>
    !downloads.some((folder) => isInside(file, folder)) && Math.floor(statOf(file)?.ctimeMs ?? 0) > startedAt;
  const hashInput = (kind: AnswerInputKind, name: string): string => {
    const value = HASHERS[kind](name) ?? UNKNOWN;
    return (kind === 'file' || kind === 'stamp') && wasSavedMeanwhile(name) ? UNKNOWN : value;
  };
  const tableOf = (kind: AnswerInputKind): Record<string, string> =>
    Object.fromEntries((inputs[kind] ?? []).map((name) => [name, hashInput(kind, name)]));
  return Object.fromEntries(KINDS.map((kind) => [kind, tableOf(kind)]));
}

/** Returns the path or name of the first input that is no longer as it was. */
export function firstChanged(inputs: AnswerInputs): string | undefined {
  for (const kind of KINDS) {
    for (const [name, recorded] of Object.entries(inputs[kind] ?? {}))
      if ((HASHERS[kind](name) ?? recorded) !== recorded) return kind === 'program' ? `the "${name}" on PATH` : name;
  }
  return undefined;
}

const namesIn = (folder: string): string[] =>
  listFolder(folder)
    .map(({ name }) => name)
    .filter(isListed)
    .sort();

function valueOfVariable(name: string): string {
  if (!name.endsWith('*')) return process.env[name] ?? '';
  const variables = Object.entries(process.env).filter(([other]) => other.startsWith(name.slice(0, -1)));
  return JSON.stringify(variables.sort());
}

function sizeAndDate(file: string): string {
  const stats = statOf(file);
  return stats ? `${stats.size} ${stats.mtimeMs}` : 'none';
}
