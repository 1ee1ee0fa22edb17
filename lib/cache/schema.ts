import * as v from 'valibot';
import { isObject } from '../options/values.js';

// The JSON in the cache. It may come from anyone, and parts of it reach the state, the log and javac.

const text = v.pipe(v.string(), v.regex(/^\P{Cc}*$/u));
const texts = v.pipe(v.array(text), v.readonly());
/** It becomes part of a path, and is a field in the list of sources that javac gets. */
const javaName = v.pipe(v.string(), v.regex(/^[^\p{Cc} /\\]*$/u));
const javaNames = v.pipe(v.array(javaName), v.readonly());
const pairs = v.array(v.strictTuple([text, text]));
const size = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const key = v.pipe(v.string(), v.regex(/^[\da-f]{64}$/));
const outputs = v.array(v.strictTuple([text, size]));

const processor = v.object({
  name: javaName,
  annotations: texts,
  reads: texts,
  trees: texts,
  packages: texts,
  listsSources: v.boolean(),
  listsAnnotations: v.boolean(),
  readsCode: v.boolean(),
  claims: v.boolean(),
});

const processing = v.object({
  processors: v.pipe(v.array(processor), v.readonly()),
  lombok: v.optional(v.object({ resolvesVal: v.boolean() })),
  hasErrorProne: v.boolean(),
  resources: texts,
  code: texts,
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

/** A SourceRecord. `hash` is that of a listed source. */
const record = v.object({
  name: text,
  hash: v.optional(text),
  module: v.optional(javaName),
  declares: javaNames,
  generated: v.optional(javaNames),
  losses: v.optional(v.picklist(['members', 'all'])),
  hasAuxiliary: v.optional(v.literal(true)),
  isCompact: v.optional(v.literal(true)),
  permitsOrder: v.optional(text),
  factBytes: size,
  outputs,
});

export const MANIFEST = v.object({
  key,
  task: key,
  inputs,
  untracked: v.optional(text),
  processing: v.optional(processing),
  records: v.array(record),
  shared: outputs,
});

// Facts hold a hundred thousand words, too many to give each a schema.
const isString = (value: unknown): boolean => typeof value === 'string';
const words = v.custom((value) => Array.isArray(value) && value.every(isString));
const hashes = v.custom((value) => isObject(value) && Object.values(value).every(isString));

export const FACTS = v.object({
  classes: v.record(v.string(), v.object({ shape: v.string(), contract: v.string(), members: hashes })),
  uses: words,
  inherits: words,
  names: words,
  packages: words,
  wildcards: words,
  constants: words,
  outline: v.optional(v.string()),
  declarations: v.optional(v.string()),
  annotations: v.optional(words),
  wildcardUses: v.optional(words),
  signatures: v.optional(v.string()),
});

export const RECENT = v.array(
  v.object({
    key,
    sourceCount: size,
    sample: texts,
    reach: v.object({ implicit: texts, isUntracked: v.boolean(), processing: v.optional(processing) }),
  }),
);

export type EntryManifest = v.InferOutput<typeof MANIFEST>;
export type PortableInputs = EntryManifest['inputs'];
export type RecentBuild = v.InferOutput<typeof RECENT>[number];
