import type { Inputs } from './inputs.js';
import { keysWhere } from './layered-map.js';
import type { Processing } from './processing.js';
import type { SourceInfo } from './source.js';
import type { Stamp } from './stamp.js';

/** A file that a build wrote, with the stamp that it had then. */
export interface Output {
  readonly file: string;
  readonly stamp: Stamp;
}

/** The new stamps of the outputs whose recorded stamps no longer hold. A missing file has the value undefined. */
export type NewStamps = ReadonlyMap<string, Stamp | undefined>;

/** Returns an output's current stamp, or undefined if the file is missing. */
export const stampNow = ({ file, stamp }: Output, changed: NewStamps): Stamp | undefined =>
  changed.has(file) ? changed.get(file) : stamp;

/** What is known of one compiled source, apart from its facts. */
export interface SourceRecord {
  /**
   * What reading the source revealed. It is undefined for a source that the task does not list: a generated one, or an
   * implicit one from the source path.
   */
  readonly info: SourceInfo | undefined;
  /** The source's module. It is set only when several modules are compiled together. */
  readonly module: string | undefined;
  /** The binary names of the source's top-level classes. */
  readonly declares: readonly string[];
  readonly outputs: readonly Output[];
  /** The classes of a source that a processor generated. Their files, and the source itself, are in `State.shared`. */
  readonly generated?: readonly string[];
  /**
   * Set when the class files lack something that javac knows from the source, such as the bound of the wildcard in
   * `Box<?>`. The value says who could notice: only the users of some members, or all users.
   */
  readonly losses?: 'members' | 'all';
  /**
   * Set when Lombok changes the source's declarations. The value says who would miss that: only those who look at its
   * members, or all who get the source.
   */
  readonly rewritten?: 'members' | 'all';
  /**
   * Set when the source declares a top-level class that is not named like the file. javac warns about the users of such
   * a class, but only if it knows which file declares it.
   */
  readonly hasAuxiliary?: true;
  /** Set for a compact source file, whose class no other source can name. */
  readonly isCompact?: true;
  /** A hash of the order of its inferred permits lists, if other sources can change that. */
  readonly permitsOrder?: string;
  /**
   * Set when the source changed during its build, so that it is unknown which version the outputs and facts stem from.
   */
  readonly isDistrusted?: true;
}

/** Records by the absolute path of their source. */
export type SourceRecords = ReadonlyMap<string, SourceRecord>;

/**
 * What the last successful build with one set of compiler options knew. It is only a cache: losing it costs a full
 * build.
 */
export interface State {
  readonly inputs: Inputs;
  readonly records: SourceRecords;
  /** Outputs that belong to no one source, such as those of processors. */
  readonly shared: readonly Output[];
  /**
   * The name of a shared output that replaced someone else's file. Its processor may have read that file, so such a
   * build is not stored in the build cache.
   */
  readonly foundInPlace?: string;
  /** The reason why dependencies are unknown, if they are. Any change then compiles everything. */
  readonly untracked?: string;
  /** The processors and plugins that took part. It is undefined if there were none, or if they could not be watched. */
  readonly processing?: Processing;
  /** The reason why the next build must compile everything even if nothing changes, if it must. */
  readonly distrusted?: string;
}

/** Returns all outputs of a build, the shared ones included. */
export function outputsOf({ records, shared }: State): Output[] {
  const all = [...shared];
  records.forEach(({ outputs }) => outputs.forEach((output) => all.push(output)));
  return all;
}

/** Returns the paths of outputs. */
export const filesOf = (outputs: readonly Output[]): string[] => outputs.map(({ file }) => file);

/** Whether a record is that of an implicit source: one that the task does not list, and that javac found by itself. */
export const isImplicit = ({ info, generated }: SourceRecord): boolean => !info && !generated;
const isGenerated = ({ generated }: SourceRecord): boolean => generated !== undefined;

/** Returns the paths of the implicit sources. */
export const implicitSources = (records: SourceRecords): string[] => keysWhere(records, isImplicit);
/** Returns the paths of the sources that processors generated. */
export const generatedSources = (records: SourceRecords): string[] => keysWhere(records, isGenerated);

/**
 * Whether two values have the same JSON. Few have to be serialised, as a value that a stamp proved unchanged is the
 * very same object.
 */
export const isEqual = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
