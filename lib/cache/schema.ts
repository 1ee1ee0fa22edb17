import { z } from 'zod';

// The JSON in the cache. It may come from anyone, and parts of it reach the state, the log and javac.

const text = z.string().regex(/^\P{Cc}*$/u);
const texts = z.array(text).readonly();
/** It becomes part of a path, and is a field in the list of sources that javac gets. */
const javaName = z.string().regex(/^[^\p{Cc} /\\]*$/u);
const javaNames = z.array(javaName).readonly();
const pairs = z.array(z.tuple([text, text]));
const size = z.int().nonnegative();
const key = z.string().regex(/^[\da-f]{64}$/);
const outputs = z.array(z.tuple([text, size]));

const processing = z.object({
  processors: z
    .array(
      z.object({
        name: javaName,
        annotations: texts,
        reads: texts,
        trees: texts,
        packages: texts,
        listsSources: z.boolean(),
        listsAnnotations: z.boolean(),
        readsCode: z.boolean(),
        claims: z.boolean(),
      }),
    )
    .readonly(),
  lombok: z.object({ resolvesVal: z.boolean() }).optional(),
  hasErrorProne: z.boolean(),
  resources: texts,
  code: texts,
  readsAnyResource: z.boolean(),
  hidesCode: z.boolean(),
});

const inputs = z.object({
  classpath: pairs,
  files: pairs,
  resources: pairs,
  lombokConfigs: pairs,
  library: pairs,
  jarClasses: pairs,
});

/** A SourceRecord. `hash` is that of a listed source. */
const record = z.object({
  name: text,
  hash: text.optional(),
  module: javaName.optional(),
  declares: javaNames,
  generated: javaNames.optional(),
  losses: z.enum(['members', 'all']).optional(),
  hasAuxiliary: z.literal(true).optional(),
  isCompact: z.literal(true).optional(),
  permitsOrder: text.optional(),
  factBytes: size,
  outputs,
});

export const MANIFEST = z.object({
  key,
  task: key,
  inputs,
  untracked: text.optional(),
  processing: processing.optional(),
  records: z.array(record),
  shared: outputs,
});

const words = z.array(z.string());

export const FACTS = z.object({
  classes: z.record(
    z.string(),
    z.object({ shape: z.string(), contract: z.string(), members: z.record(z.string(), z.string()) }),
  ),
  uses: words,
  inherits: words,
  names: words,
  packages: words,
  wildcards: words,
  constants: words,
  outline: z.string().optional(),
  declarations: z.string().optional(),
  annotations: words.optional(),
  wildcardUses: words.optional(),
  signatures: z.string().optional(),
});

export const RECENT = z.array(
  z.object({
    key,
    sourceCount: size,
    sample: texts,
    reach: z.object({ implicit: texts, isUntracked: z.boolean(), processing: processing.optional() }),
  }),
);

export type Manifest = z.infer<typeof MANIFEST>;
export type PortableInputs = Manifest['inputs'];
export type RecentBuild = z.infer<typeof RECENT>[number];
