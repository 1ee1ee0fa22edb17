import type { Options } from '../options/table.js';
import type { ResourceStep, Step, StepIdentity } from './steps.js';

// What a build tool knows of a user's repository, in words that fit any tool. Each tool's folder makes a Project, and
// lib/project/ turns it into ordinary tasks. The stages, the state and the cache know nothing of it.

/** The main sources, or the tests. */
export type Scope = 'compile' | 'test';

/** A value, or the tool's reason why there is none. One part of an answer can fail while the others still serve. */
export type Resolved<T> =
  { readonly value: T; readonly failure?: undefined } | { readonly value?: undefined; readonly failure: string };

/** All that a tool builds together, seen from the build file that the user named. Every list is in the tool's order. */
export interface Project {
  readonly subprojects: readonly Subproject[];
  readonly sourceSets: readonly SourceSet[];
  readonly units: readonly Unit[];
  readonly inputs: AnswerInputs;
}

/** The part of a project that one build file describes. Users often call it a module, but it need not be a Java module. */
export interface Subproject {
  readonly name: string;
  /** The real path of its build file. */
  readonly buildFile: string;
  readonly folder: string;
  /** The folder that the tool's own cleaning would remove. */
  readonly buildFolder: string;
  /** It is the one that the user named, or lies below that one and was not left out by the tool's arguments. */
  readonly isRequested: boolean;
  /** False for one that only groups or configures others. */
  readonly hasClasses: boolean;
  /** The class that its build file names as the one to run. */
  readonly mainClass: string | undefined;
  /** Its dependencies in each scope, without its own classes. */
  readonly classpaths: Readonly<Record<Scope | 'runtime', Resolved<readonly string[]>>>;
}

/** A subproject's main sources, its tests, or a further set of sources that is compiled by itself. */
export interface SourceSet {
  readonly subproject: Subproject;
  readonly scope: Scope;
  /** Set for a further source set, such as test fixtures. Its scope is 'compile'. */
  readonly name?: string;
  /** Whether `compile()` builds it. A further set, or one from outside the requested subprojects, only if those need it. */
  readonly isRequested: boolean;
  /** Set when its scope is 'compile', but only tests need it. */
  readonly isOnlyForTests?: boolean;
  /** The source folders that the build file declares. */
  readonly roots: readonly string[];
  /** The further source folders that it has a plugin add. They need not exist. */
  readonly extraRoots: readonly string[];
  /** The folder for its classes. */
  readonly classes: string;
  /** The folders for its resources and for the classes of other languages, if those do not go with its classes. */
  readonly otherOutputs: readonly string[];
  /** What the tool runs before it compiles these sources, apart from copying resources. */
  readonly steps: readonly Step[];
  readonly resourceSteps: readonly ResourceStep[];
  /** The steps that only give values to later ones. They are run along with any of those. */
  readonly settingSteps: readonly StepIdentity[];
  /** Set when the tool could not say how the set is compiled: its reason. The set then has no units and no steps. */
  readonly failure: string | undefined;
}

/**
 * One run of the compiler that the tool would make. It is built as a task of its own, and most source sets have just one.
 * Its two methods look at what earlier units and steps have written, so they are to be called when its turn has come.
 */
export interface Unit {
  readonly sourceSet: SourceSet;
  /** Tells it from the other units of its source set. */
  readonly name: string;
  /** It compiles the source set's own folders in the usual way, and so is the one that a stream stands for. */
  readonly isPrimary: boolean;
  /** Set when the tool runs it only on its way to the tests, though it belongs to the main sources. */
  readonly isOnlyForTests: boolean;
  /** Whether a later unit of its source set compiles its sources again, into the same folder. See project/layers.ts. */
  readonly isOverwritten: boolean;
  readonly options: UnitOptions;
  /** The source sets whose classes it is compiled against, or whose processors it runs. */
  readonly prerequisites: readonly SourceSet[];
  /** Set when the tool would use a compiler other than javac: its name. */
  readonly otherCompiler: string | undefined;
  /** Set when the tool would use a JDK that is not followed here: a description for the warning. */
  readonly otherJdk: string | undefined;
  /** What the build file asks for that is not understood, and so is not followed. Each is logged as a warning. */
  readonly warnings: readonly string[];
  /** Whether the tool's compiler would replace bytes that are invalid in the sources' encoding, and go on. */
  readonly replacesInvalidBytes: boolean;
  /** Set when only this unit writes into its folders: a file that the tool writes whenever it has compiled there. */
  readonly receipt?: string;
  /** Returns the source roots that steps add to those of `options`. */
  findAddedRoots(knownRoots: KnownRoots): string[];
  /** Returns its paths and raw arguments, which depend on whether it compiles a module descriptor. */
  findPaths(sources: UnitSources): UnitPaths;
}

/** Returns the source roots that a step was seen to add. Undefined if it has not been run here, so that they must be guessed. */
export type KnownRoots = (step: Pick<Step, 'id' | 'settings'>) => readonly string[] | undefined;

/** What a unit compiles, once the user's options and the steps have had their say. */
export interface UnitSources {
  readonly roots: readonly string[];
  readonly selects: (name: string) => boolean;
  /** The class folders of the earlier units that it overwrites, the latest first. */
  readonly layers: readonly string[];
  readonly knownRoots: KnownRoots;
}

/** What the build file says about a unit, as the options that a user would write for it. */
export interface UnitOptions extends Options {
  readonly srcdir: readonly string[];
  readonly destdir: string;
  readonly processorpath: readonly string[];
}

/** A unit's dependencies, divided between javac's two paths, and its further arguments for javac. */
export interface UnitPaths {
  readonly classpath: readonly string[];
  readonly modulepath: readonly string[];
  readonly args: readonly string[];
}

/**
 * The ways in which a tool's answer can rest on something: a file's contents; a file's size and date, where there are too
 * many to read; the names of the files in a folder; a listing, which has the names of its subfolders too; a file's
 * presence; an environment variable, or with a final `*` all that start alike; or which program a name stands for on PATH.
 */
export type AnswerInputKind = 'file' | 'stamp' | 'folder' | 'listing' | 'presence' | 'variable' | 'program';

/** All that a tool's answer rests on, besides its arguments and the JDK: hashes by kind, and then by path or name. */
export type AnswerInputs = Readonly<Partial<Record<AnswerInputKind, Readonly<Record<string, string>>>>>;
