// Surveys and compilations made by hand, so that planning is tested without a disk or a JVM. They are TypeScript, so that
// `npm run typecheck` notices when they no longer fit the model.
import path from 'node:path';
import type { Compilation } from '../../lib/model/compilation.ts';
import { differencesOf } from '../../lib/model/differences.ts';
import { FactsTable, type ClassAbi, type Facts } from '../../lib/model/facts.ts';
import { noInputs, type Inputs } from '../../lib/model/inputs.ts';
import { isReadAsClass, type PartialPlan, type Plan } from '../../lib/model/plan.ts';
import type { Processing, ProcessorRecord } from '../../lib/model/processing.ts';
import type { Source, SourceInfo } from '../../lib/model/source.ts';
import type { Stamp } from '../../lib/model/stamp.ts';
import type { SourceRecord, State } from '../../lib/model/state.ts';
import { PUBLISHED, type Survey } from '../../lib/model/survey.ts';
import { firstPlan } from '../../lib/plan/first-plan.ts';
import { Disk } from '../../lib/system/disk.ts';
import { WarmState } from '../../lib/system/warm-state.ts';

/** A source that declares one class: whatever differs from a plain one. */
export interface ClassSketch extends Partial<ClassAbi>, Partial<Omit<Facts, 'classes'>> {
  implicit?: boolean;
  declares?: string[];
  record?: Partial<SourceRecord>;
}

/** What has happened since the previous build. Sources go by their class names. */
export interface Happenings {
  edited?: string[];
  touched?: string[];
  deleted?: string[];
  added?: string[];
  outputs?: Record<string, Stamp | undefined>;
  oldInputs?: Partial<Inputs>;
  inputs?: Partial<Inputs>;
  state?: Partial<State>;
}

export const fileOf = (name: string): string => path.resolve('/src', `${name.replaceAll('.', '/')}.java`);
export const nameOf = (file: string): string => path.basename(file, '.java');
const classOf = (name: string): string => path.resolve('/out', `${name.replaceAll('.', '/')}.class`);
export const stamp = (hash: string, time = 1): Stamp => [1, time, time, true, hash];

function factsOf(name: string, sketch: ClassSketch): Facts {
  const { shape = 's', contract = 'c', members = {}, packages = ['p'], outline = 'o' } = sketch;
  const { uses = [], inherits = [], names = [], wildcards = [], constants = [] } = sketch;
  const { declarations, header, annotations, wildcardUses, signatures } = sketch;
  const classes = { [name]: { shape, contract, members } };
  const optional = { outline, declarations, header, annotations, wildcardUses, signatures };
  return { classes, uses, inherits, names, packages, wildcards, constants, ...optional };
}

function infoOf(name: string, hash = 'text', time = 1): SourceInfo {
  const packageName = name.replace(/\.?[^.]*$/, '');
  return { stamp: stamp(hash, time), given: undefined, hash, package: packageName, copied: false, ascii: true };
}

export function sourceOf(name: string, hash?: string, time?: number): Source {
  const file = fileOf(name);
  const root = path.resolve('/src');
  return { path: file, info: infoOf(name, hash, time), root, module: undefined, name: path.relative(root, file) };
}

function recordOf(name: string, { implicit, declares = [name], record }: ClassSketch): SourceRecord {
  return {
    info: implicit ? undefined : infoOf(name),
    module: undefined,
    declares,
    outputs: [{ file: classOf(name), stamp: stamp('bytes', 2) }],
    hasAuxiliary: String(declares) !== name || undefined,
    ...record,
  };
}

/** `classes` describes the previous build, by class name. */
export function surveyOf(classes: Record<string, ClassSketch>, happenings: Happenings = {}): Survey {
  const { edited = [], touched = [], deleted = [], added = [] } = happenings;
  const inputs = { ...noInputs(), settings: { 'the JDK': '17' }, ...happenings.oldInputs };
  const { records, facts } = compilationOf(classes);
  const stillListed = Object.keys(classes).filter((name) => !classes[name].implicit && !deleted.includes(name));
  const sources = [...stillListed, ...added].map((name) =>
    sourceOf(name, edited.includes(name) ? 'edited' : 'text', touched.includes(name) ? 3 : 1),
  );
  const outputs = new Map(Object.entries(happenings.outputs ?? {}).map(([name, found]) => [classOf(name), found]));
  const none = new Set<string>();
  return {
    sources,
    sourcepath: [],
    startedAt: 0,
    disk: new Disk(new WarmState()),
    absent: none,
    inputs: { ...inputs, ...happenings.inputs },
    outputs,
    previousOutputs: PUBLISHED,
    ownership: {
      replaced: [],
      others: [],
      files: none,
      hidden: none,
      overwritten: none,
      originals: new Map(),
      deselected: none,
      hasLedger: true,
    },
    history: {
      kind: 'changed',
      state: { inputs, records, shared: [], ...happenings.state },
      facts: new FactsTable(new Map([...facts].map(([file, each]) => [file, Buffer.from(JSON.stringify(each))]))),
      ...differencesOf(sources, records, outputs),
    },
  };
}

/** Lombok and these processors, each of which reads nothing beyond what is said of it. */
export function processingOf(processors: (Partial<ProcessorRecord> & { name: string })[]): Processing {
  const readsNothing = { annotations: [], reads: [], headers: [], trees: [], packages: [], resources: [], outputs: [] };
  const flags = { listsSources: false, listsAnnotations: false, readsCode: false, claims: false, sharesState: false };
  return {
    processors: processors.map((processor) => ({ ...readsNothing, ...flags, ...processor })),
    rounds: 2,
    lombok: { resolvesVal: false },
    hasErrorProne: false,
    resources: [],
    code: [],
    readsAnyResource: false,
    hidesCode: false,
  };
}

export const planOf = (survey: Survey): Plan => firstPlan(survey, { mayReadClasses: true });

/** What javac reports for these classes. */
export function compilationOf(classes: Record<string, ClassSketch>, more: Partial<Compilation> = {}): Compilation {
  const entries = Object.entries(classes);
  return {
    success: true,
    messages: [],
    batch: new Map(entries.map(([name]) => [fileOf(name), 'changed'])),
    records: new Map(entries.map(([name, sketch]) => [fileOf(name), recordOf(name, sketch)])),
    facts: new Map(entries.map(([name, sketch]) => [fileOf(name), factsOf(name, sketch)])),
    permitsOrders: new Map(),
    neighboursRead: undefined,
    staged: [],
    ...more,
  };
}

/** A plan in short: the reasons by class name, or the reason for a full build. */
export const shown = (plan: Plan | undefined): Record<string, string> | string | undefined =>
  plan?.kind === 'partial'
    ? Object.fromEntries([...plan.batch].map(([file, reason]) => [nameOf(file), reason]))
    : plan?.reason;

/** Returns the plan, which the test expects to be a partial one. */
export function partial(plan: Plan | undefined): PartialPlan {
  if (plan?.kind !== 'partial') throw new Error(`The plan is not partial: ${plan?.reason}`);
  return plan;
}

export const readAsClasses = (plan: Plan | undefined): string[] =>
  [...partial(plan).records.keys()].filter((file) => isReadAsClass(partial(plan), file)).map(nameOf);
