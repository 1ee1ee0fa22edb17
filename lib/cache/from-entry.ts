import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { CachedBuild } from '../model/cached-build.js';
import { noInputs, type Inputs } from '../model/inputs.js';
import type { SourceInfo } from '../model/source.js';
import type { Output, SourceRecord } from '../model/state.js';
import type { PreviousOutputs, Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { mapParts, mapRecord } from '../state/portable-state.js';
import { outputsIn, type CacheEntry } from './entry.js';
import { fitAnyDisk, inTheWay, outputFile } from './guards.js';
import type { Names } from './names.js';
import type { EntryManifest, PortableInputs } from './schema.js';

const NO_BYTES = Buffer.alloc(0);

/**
 * Turns an entry into a build of this checkout. Throws if the entry names a file twice, or one that it may not write.
 */
export function fromEntry(entry: CacheEntry, task: Task, survey: Survey, names: Names): CachedBuild {
  const { manifest, facts, files } = entry;
  const outputNames = outputsIn(manifest).map(([name]) => name);
  const outputs = new Map(outputNames.map((name, index) => [outputFile(name, task, names), files[index] ?? NO_BYTES]));
  const listed = new Map(survey.sources.map((source) => [source.path, source.info]));
  const records = new Map<string, SourceRecord>();
  const factsByFile = new Map<string, Buffer>();
  for (const [index, stored] of manifest.records.entries()) {
    const { name, hash, outputs: sizes, factBytes, module, declares, ...rest } = stored;
    const info = hash === undefined ? undefined : infoFor(hash, listed.get(names.fileOf(name)));
    const portable = { info, module, declares, outputs: unstamped(sizes), ...rest };
    const [file, record] = mapRecord(name, portable, names.decode);
    records.set(file, record);
    if (factBytes > 0) factsByFile.set(file, facts[index] ?? NO_BYTES);
  }
  if (outputs.size < files.length || records.size < facts.length) throw new Error('it names a file twice');

  const { untracked, processing } = manifest;
  const inputs = { ...inputsFrom(manifest.inputs, names), settings: survey.inputs.settings };
  const parts = mapParts({ inputs, shared: unstamped(manifest.shared), untracked, processing }, names.decode);
  return {
    state: { ...parts, records },
    facts: factsByFile,
    prepareOutputs(folder, forJavac) {
      const obstacle = inTheWay(outputs, survey, names);
      if (obstacle !== undefined) {
        task.log.info(`Not restored from the build cache, as something else is in the way of ${obstacle}`);
        return undefined;
      }
      const locate = (output: string): string =>
        `${folder}${path.sep}${names.ofOutput(output) ?? ''}`.replaceAll('/', path.sep);
      const previous = { locate, unpublished: outputs };
      // Publishing must not fail half way, so names that a disk could refuse are tried out first.
      if (forJavac || !fitAnyDisk(outputNames)) write(previous);
      return previous;
    },
  };
}

/**
 * Returns the info for a source in an entry. A source with the same text in this checkout counts as untouched. For any
 * other source, planning looks only at the hash, so the remaining fields are placeholders.
 */
const infoFor = (hash: string, present: SourceInfo | undefined): SourceInfo =>
  present?.hash === hash
    ? present
    : { stamp: undefined, given: undefined, hash, package: null, copied: false, ascii: true };

/**
 * Gives outputs placeholder stamps, as an entry holds only their sizes. They get real stamps when they are published.
 */
const unstamped = (outputs: EntryManifest['shared']): Output[] =>
  outputs.map(([name, size]) => ({ file: name, stamp: [size, 0, 0, false, ''] }));

/** Turns an entry's lists of pairs into tables. Their keys are still the cache's names. */
function inputsFrom(inputs: PortableInputs, names: Names): Inputs {
  const empty = noInputs();
  return {
    ...empty,
    classpath: inputs.classpath,
    files: Object.fromEntries(inputs.files),
    resources: Object.fromEntries(inputs.resources),
    lombokConfigs: Object.fromEntries(inputs.lombokConfigs),
    library: Object.assign(empty.library, Object.fromEntries(names.library(inputs.library, 'decode'))),
    jarClasses: Object.fromEntries(inputs.jarClasses),
  };
}

/** Writes the unpublished outputs into the folder where javac can read them. */
function write({ unpublished, locate }: PreviousOutputs): void {
  const folders = new Set([...unpublished.keys()].map(path.dirname));
  for (const folder of folders) mkdirSync(locate(folder), { recursive: true });
  // The flag refuses to overwrite: on a disk that ignores letter case, one file would silently replace another.
  for (const [file, bytes] of unpublished) writeFileSync(locate(file), bytes, { flag: 'wx' });
}
