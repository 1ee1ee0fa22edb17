import { readFileSync } from 'node:fs';
import path from 'node:path';
import { reachOf, selectorOf } from '../formats/patterns.js';
import { hashOf, type Stamp } from '../model/stamp.js';
import type { Step } from '../model/steps.js';
import { hashFile } from '../system/hash.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import { nameUnder, unique } from '../system/paths.js';
import { stampFile } from '../system/stamp.js';
import { statOf } from '../system/stat.js';
import { filesAt, mayHoldJava } from '../system/walk.js';
import type { StampTable } from './prepared.js';

/** Matches the names of the files that can include others, as by OpenAPI's `$ref` or a schema's `schemaLocation`. */
const MAY_INCLUDE = /\.(ya?ml|json|xml|xsd|wsdl|xjb|raml)$/i;
/** Matches a word that may be the relative path of another such file. */
const MENTION = /[^\s"'<>#:,=()[\]{}]+\.(ya?ml|json|xml|xsd|wsdl|xjb|raml)\b/gi;

/** Stamps the files that a step reads, with those that they mention. `previous` are the stamps from its last run. */
export function stampInputs({ inputs, patterns }: Step, previous: StampTable = {}): StampTable {
  const listed = inputs.flatMap((input) => {
    const own = patterns?.[input] ?? { includes: [], excludes: [] };
    const selects = selectorOf(own);
    const reaches = reachOf(own);
    const files = filesAt(input, { enter: (folder, name) => mayHoldJava(name) && reaches(nameUnder(folder, input)) });
    return files.filter((file) => file === input || selects(nameUnder(file, input)));
  });
  const stamps: Record<string, Stamp> = {};
  const files = new Set(listed.filter((file) => !isIgnoredByDefault(path.basename(file))));
  // While no file has changed, each mentions what it did before, and need not be read.
  const isAsBefore = [...files].every((file) => file in previous) && Object.keys(previous).every(isUnchanged);
  function isUnchanged(file: string): boolean {
    const stamp = stampFile(file, previous[file], hashFile);
    if (stamp) stamps[file] = stamp;
    return stamp !== undefined && hashOf(stamp) === hashOf(previous[file] ?? stamp);
  }
  if (isAsBefore) return stamps;

  const current: Record<string, Stamp> = {};
  // A loop over a Set also visits what is added meanwhile, and so follows a chain of mentions.
  for (const file of files) {
    const stamp = stamps[file] ?? stampFile(file, previous[file], hashFile);
    if (!stamp) continue;
    current[file] = stamp;
    for (const mentioned of mentionsIn(file)) files.add(mentioned);
  }
  return current;
}

/** Describes the first difference between two tables of stamps, or returns undefined if the contents are the same. */
export function firstDifference(before: StampTable, now: StampTable): string | undefined {
  for (const file of unique([...Object.keys(now), ...Object.keys(before)])) {
    const oldStamp = before[file];
    const newStamp = now[file];
    if (!oldStamp) return `${file} is new`;
    if (!newStamp) return `${file} was removed`;
    if (hashOf(oldStamp) !== hashOf(newStamp)) return `${file} changed`;
  }
  return undefined;
}

/** Whether a step only has input folders, and those are empty. A parent's build file may set it up for every module. */
export const hasNothingToRead = ({ inputs }: Step, stamps: StampTable): boolean =>
  inputs.length > 0 && Object.keys(stamps).length === 0 && inputs.every((input) => path.extname(input) === '');

function mentionsIn(file: string): string[] {
  if (!MAY_INCLUDE.test(file)) return [];
  const words = unique(readFileSync(file, 'utf8').match(MENTION) ?? []);
  return words.map((word) => path.resolve(path.dirname(file), word)).filter((other) => statOf(other)?.isFile());
}
