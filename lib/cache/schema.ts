import * as v from 'valibot';
import { isObject } from '../options/values.js';

// These schemas validate the JSON in the cache, which may come from anyone, and parts of which reach the state, the log
// and javac.

/** A string without control characters. */
const text = v.pipe(v.string(), v.regex(/^\P{Cc}*$/u));
const texts = v.pipe(v.array(text), v.readonly());
/** A Java name becomes part of a path, and a field in javac's list of sources, so it may hold no slash or space. */
const javaName = v.pipe(v.string(), v.regex(/^[^\p{Cc} /\\]*$/u));
const javaNames = v.pipe(v.array(javaName), v.readonly());
const pairs = v.array(v.strictTuple([text, text]));
const size = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const key = v.pipe(v.string(), v.regex(/^[\da-f]{64}$/));
const outputs = v.array(v.strictTuple([text, size]));

/** A processor's output is read from below an output folder, so its name may not lead out of that. */
const processorOutput = v.object({
  round: size,
  kind: v.picklist(['source', 'class resource', 'source resource']),
  name: v.pipe(
    text,
    v.check((name) => name !== '' && !name.split(/[\\/]/).includes('..')),
  ),
  hash: v.pipe(v.string(), v.regex(/^[\da-f]+$/)),
});

const processor = v.object({
  name: javaName,
  annotations: texts,
  reads: texts,
  headers: texts,
  trees: texts,
  packages: texts,
  resources: texts,
  outputs: v.pipe(v.array(processorOutput), v.readonly()),
  libraries: v.optional(texts),
  sharesState: v.boolean(),
  listsSources: v.boolean(),
  listsAnnotations: v.boolean(),
  readsCode: v.boolean(),
  claims: v.boolean(),
  isUncalled: v.optional(v.literal(true)),
});

const processing = v.object({
  processors: v.pipe(v.array(processor), v.readonly()),
  rounds: size,
  hasUnknownOutputs: v.optional(v.literal(true)),
  lombok: v.optional(v.object({ resolvesVal: v.boolean() })),
  hasErrorProne: v.boolean(),
  resources: texts,
  code: texts,
  takesPaths: v.optional(v.literal(true)),
  readsAnyResource: v.boolean(),
  hidesCode: v.boolean(),
});

const inputs = v.object({
  classpath: pairs,
  files: pairs,
  resources: pairs,
  lombokConfigs: pairs,
  library: pairs,
  jarClasses: pairs,
});

/** The stored form of a SourceRecord. Only a source that the task lists has a `hash`. */
const record = v.object({
  name: text,
  hash: v.optional(text),
  module: v.optional(javaName),
  declares: javaNames,
  generated: v.optional(javaNames),
  losses: v.optional(v.picklist(['members', 'all'])),
  rewritten: v.optional(v.picklist(['members', 'all'])),
  hasAuxiliary: v.optional(v.literal(true)),
  isCompact: v.optional(v.literal(true)),
  permitsOrder: v.optional(text),
  factBytes: size,
  outputs,
});

/** The first line of an entry: the build's state, and the sizes of the facts and outputs that follow. */
export const MANIFEST = v.object({
  key,
  task: key,
  inputs,
  untracked: v.optional(text),
  processing: v.optional(processing),
  records: v.array(record),
  shared: outputs,
});

// Facts can hold a hundred thousand strings. A schema for each would be slow, so plain loops check them.
const isString = (value: unknown): boolean => typeof value === 'string';
const strings = v.custom((value) => Array.isArray(value) && value.every(isString));
const hashes = v.custom((value) => isObject(value) && Object.values(value).every(isString));

/** The facts of one source. */
export const FACTS = v.object({
  classes: v.record(v.string(), v.object({ shape: v.string(), contract: v.string(), members: hashes })),
  uses: strings,
  inherits: strings,
  names: strings,
  packages: strings,
  wildcards: strings,
  constants: strings,
  outline: v.optional(v.string()),
  declarations: v.optional(v.string()),
  header: v.optional(v.string()),
  annotations: v.optional(strings),
  wildcardUses: v.optional(strings),
  earlyUses: v.optional(v.record(v.string(), strings)),
  lateMembers: v.optional(hashes),
  signatures: v.optional(v.string()),
});

/** A list of recent builds (recent.ts). The stored field `reach` holds the build's InputExtent. */
export const RECENT = v.array(
  v.object({
    key,
    sourceCount: size,
    sample: texts,
    reach: v.object({ implicit: texts, isUntracked: v.boolean(), processing: v.optional(processing) }),
  }),
);

/** The description of a build that an entry starts with. */
export type EntryManifest = v.InferOutput<typeof MANIFEST>;
/** A build's inputs under the cache's names, without stamps. */
export type PortableInputs = EntryManifest['inputs'];
/** One build in a list of recent builds. */
export type RecentBuild = v.InferOutput<typeof RECENT>[number];
