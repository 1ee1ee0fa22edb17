import type { Inputs } from './inputs.js';
import { keysWhere } from './layered-map.js';
import type { Processing } from './processing.js';
import type { SourceInfo } from './source.js';
import type { Stamp } from './stamp.js';

/** A file that a build wrote, as it was then. */
export interface Output {
  readonly file: string;
  readonly stamp: Stamp;
}

/** The outputs whose recorded stamps no longer hold, with their new ones; undefined for a missing file. */
export type NewStamps = ReadonlyMap<string, Stamp | undefined>;

/** Undefined when it is missing. */
export const stampNow = ({ file, stamp }: Output, changed: NewStamps): Stamp | undefined =>
  changed.has(file) ? changed.get(file) : stamp;

/** What is known of one compiled source, apart from its facts. */
export interface SourceRecord {
  /** Undefined for a source that the task does not list: a generated one, or an implicit one from the source path. */
  readonly info: SourceInfo | undefined;
  /** Set when several modules are compiled together. */
  readonly module: string | undefined;
  /** Its top-level classes. */
  readonly declares: readonly string[];
  readonly outputs: readonly Output[];
  /** Set for a source that a processor generated: its classes. Their files, and its own, are among State.shared. */
  readonly generated?: readonly string[];
  /** Set when its class files lose something that javac knows from the source: about some members, or for all users. */
  readonly losses?: 'members' | 'all';
  /** It declares a class of another name than its own. javac warns of that class's users, but only if it knows the file. */
  readonly hasAuxiliary?: true;
  /** It is a compact source file, whose class no other source can name. */
  readonly isCompact?: true;
  /** A hash of the order of its inferred permits lists, if other sources can change that. */
  readonly permitsOrder?: string;
  /** It changed during its build, so nobody knows which version the outputs and facts stem from. */
  readonly isDistrusted?: true;
}

/** Records by the absolute path of their source. */
export type SourceRecords = ReadonlyMap<string, SourceRecord>;

/** What the last successful build with one set of compiler options knew. It is a cache. */
export interface State {
  readonly inputs: Inputs;
  readonly records: SourceRecords;
  /** Outputs that belong to no one source, such as those of processors. */
  readonly shared: readonly Output[];
  /** The name of one of those that was there before, and not ours. Its processor may have read it, so this build is not shared. */
  readonly foundInPlace?: string;
  /** Set when dependencies are unknown, so that any change compiles everything: the reason. */
  readonly untracked?: string;
  /** Undefined when javac works alone, or when what else takes part could not be watched. */
  readonly processing?: Processing;
  /** Set when the next build must compile everything, whether or not anything changes: the reason. */
  readonly distrusted?: string;
}

export function outputsOf({ records, shared }: State): Output[] {
  const all = [...shared];
  records.forEach(({ outputs }) => outputs.forEach((output) => all.push(output)));
  return all;
}

export const filesOf = (outputs: readonly Output[]): string[] => outputs.map(({ file }) => file);

export const isImplicit = ({ info, generated }: SourceRecord): boolean => !info && !generated;
const isGenerated = ({ generated }: SourceRecord): boolean => generated !== undefined;

export const implicitSources = (records: SourceRecords): string[] => keysWhere(records, isImplicit);
export const generatedSources = (records: SourceRecords): string[] => keysWhere(records, isGenerated);

/** What a stamp vouched for is the very same object, so few values have to be serialised. */
export const isEqual = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
