import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { hash } from '../system/hash.js';
import { foldersUpFrom, isInside, unique } from '../system/paths.js';
import { exists, isDirectory, isFile, statOf } from '../system/stat.js';
import { decode } from '../system/text.js';
import { listFolder } from '../system/walk.js';
import type { MavenReport } from './report.js';

/** All that an answer of Maven rests on, besides `mavenargs` and the JDK: hashes by kind, and then by name. */
export type AnswerInputs = Readonly<Record<Kind, Readonly<Record<string, string>>>>;

const MEASURES = {
  file: (file: string): string => (isFile(file) ? hash(readFileSync(file)) : 'none'),
  /** Only the names of its files count. */
  folder: (folder: string): string => (isDirectory(folder) ? hash(filesIn(folder).join('\0')) : 'none'),
  presence: (file: string): string => String(exists(file)),
  variable: (name: string): string => hash(process.env[name] ?? ''),
};
type Kind = keyof typeof MEASURES;

const VARIABLES = ['MAVEN_OPTS', 'MAVEN_ARGS', 'MAVEN_CONFIG', 'MAVEN_BASEDIR', 'JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS'];
/** Matches no hash. */
const UNKNOWN = '?';

/** Hashes the inputs of a run that began at `startedAt`. A file that was saved since then counts as changed. */
export function inputsOf({ read, probed, downloads }: MavenReport, top: string, startedAt: number): AnswerInputs {
  const folders = dotMvnAbove(top);
  const files = unique([
    ...read.map((file) => path.resolve(file)),
    ...folders.flatMap((folder) => [...filesIn(folder), path.join(folder, 'wrapper', 'maven-wrapper.properties')]),
    ...['.mavenrc', 'mavenrc_pre.cmd'].map((name) => path.join(os.homedir(), name)),
  ]);
  const isNew = (file: string): boolean =>
    !downloads.some((folder) => isInside(file, path.resolve(folder))) && (statOf(file)?.ctimeMs ?? 0) > startedAt;
  const named = files.filter(isFile).flatMap((file) => [...decode(readFileSync(file)).matchAll(/\benv\.(\w+)/g)]);
  const measured = (kind: Kind, names: readonly string[]): Record<string, string> =>
    Object.fromEntries(names.map((name) => [name, MEASURES[kind](name)]));
  return {
    file: { ...measured('file', files), ...Object.fromEntries(files.filter(isNew).map((file) => [file, UNKNOWN])) },
    folder: measured('folder', folders),
    presence: measured('presence', probed),
    variable: measured('variable', [...VARIABLES, ...named.map(([, name = '']) => name)]),
  };
}

/** The name of an input that is no longer as it was. */
export function firstChanged(inputs: AnswerInputs): string | undefined {
  for (const kind of Object.keys(MEASURES) as Kind[]) {
    const changed = Object.entries(inputs[kind]).find(([name, was]) => MEASURES[kind](name) !== was);
    if (changed) return changed[0];
  }
  return undefined;
}

/** The places where Maven looks for its folder .mvn, from the pom upwards, as far as the one that it finds. */
export function dotMvnAbove(pom: string): string[] {
  const places = foldersUpFrom(path.dirname(pom)).map((folder) => path.join(folder, '.mvn'));
  return places.slice(0, places.findIndex(isDirectory) + 1 || undefined);
}

// Folders below .mvn are passed over, as extensions keep their working files there.
const filesIn = (folder: string): string[] =>
  listFolder(folder)
    .map(({ name }) => path.join(folder, name))
    .filter(isFile)
    .sort();
