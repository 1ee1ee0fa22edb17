import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { CachedBuild, Restored } from '../model/cached-build.js';
import { noInputs, type Inputs } from '../model/inputs.js';
import type { SourceInfo } from '../model/source.js';
import type { Output, SourceRecord } from '../model/state.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { outputsIn, type CacheEntry } from './entry.js';
import { fitAnyDisk, inTheWay, outputFile } from './guards.js';
import type { Names } from './names.js';
import type { EntryManifest, PortableInputs } from './schema.js';

/** Turns an entry into a state of this checkout. Throws if it names a file that it may not write. */
export function fromEntry(
  { manifest, facts, files }: CacheEntry,
  task: Task,
  survey: Survey,
  names: Names,
): CachedBuild {
  const outputs = new Map(
    outputsIn(manifest).map(([name], index) => [outputFile(name, task, names), files[index] ?? Buffer.alloc(0)]),
  );
  const listed = new Map(survey.sources.map((source) => [source.path, source.info]));
  const records = new Map<string, SourceRecord>();
  const factsByFile = new Map<string, Buffer>();
  for (const [index, record] of manifest.records.entries()) {
    const { name, hash, module, declares, generated, losses, hasAuxiliary, isCompact, permitsOrder } = record;
    const file = names.fileOf(name);
    const info = hash === undefined ? undefined : infoFor(hash, listed.get(file));
    const own = unstamped(record.outputs, names);
    records.set(file, {
      info,
      module,
      declares,
      outputs: own,
      generated,
      losses,
      hasAuxiliary,
      isCompact,
      permitsOrder,
    });
    if (facts[index]?.length) factsByFile.set(file, facts[index]);
  }
  if (outputs.size < files.length || records.size < facts.length) throw new Error('it names a file twice');

  const { untracked, processing } = manifest;
  const inputs = { ...localInputs(manifest.inputs, names), settings: survey.inputs.settings };
  return {
    state: { inputs, records, shared: unstamped(manifest.shared, names), untracked, processing },
    facts: factsByFile,
    stage(scratch, forJavac) {
      const obstacle = inTheWay(outputs, survey, names);
      if (obstacle !== undefined)
        return void task.log.info(`Not restored from the build cache, as something else is in the way of ${obstacle}`);
      const placeOf = (output: string): string =>
        `${scratch}${path.sep}${names.ofOutput(output) ?? ''}`.replaceAll('/', path.sep);
      // Publishing must not fail half way, so names that a disk could refuse are tried out first.
      if (forJavac || !fitAnyDisk(outputsIn(manifest).map(([name]) => name))) write({ outputs, placeOf });
      return { outputs, placeOf };
    },
  };
}

/** A source with the same text counts as untouched. Of any other, only the hash is looked at. */
const infoFor = (hash: string, present: SourceInfo | undefined): SourceInfo =>
  present?.hash === hash
    ? present
    : { stamp: undefined, given: undefined, hash, package: null, copied: false, ascii: true };

/** Publishing stamps them. */
const unstamped = (outputs: EntryManifest['shared'], names: Names): Output[] =>
  outputs.map(([name, size]) => ({ file: names.fileOf(name), stamp: [size, 0, 0, false, ''] }));

function localInputs(inputs: PortableInputs, names: Names): Inputs {
  const local = (pairs: PortableInputs['files']): [string, string][] =>
    pairs.map(([name, hash]) => [names.fileOf(name), hash]);
  const none = noInputs();
  return {
    ...none,
    classpath: local(inputs.classpath),
    files: Object.fromEntries(local(inputs.files)),
    resources: Object.fromEntries(local(inputs.resources)),
    lombokConfigs: Object.fromEntries(local(inputs.lombokConfigs)),
    library: Object.assign(none.library, Object.fromEntries(names.library(inputs.library, 'in'))),
    jarClasses: Object.fromEntries(inputs.jarClasses),
  };
}

function write({ outputs, placeOf }: Restored): void {
  for (const folder of new Set([...outputs.keys()].map(path.dirname))) mkdirSync(placeOf(folder), { recursive: true });
  // On a disk that ignores letter case, one file would silently replace another.
  for (const [file, bytes] of outputs) writeFileSync(placeOf(file), bytes, { flag: 'wx' });
}
