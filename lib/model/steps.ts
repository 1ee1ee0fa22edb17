// What a build tool does before it compiles a source set, in words that fit any tool. That work stays the tool's own:
// lib/project/ knows only when it is due, and copies the resources that need nothing but copying.

/** Matches a path through a folder that is named "gen", or whose name starts with "generated". */
export const GENERATED_FOLDER = /(^|[\\/])gen(erated[^\\/]*)?([\\/]|$)/;

/** Work that only the tool can do, and whose sources or classes Java code may need. */
export interface Step extends StepIdentity {
  /**
   * A generator is run when it is due. A compiler is that of another language, which we never run. Nor do we run an
   * unknown step, which shows no sign of generating anything.
   */
  readonly kind: 'generator' | 'compiler' | 'unknown';
  /** What the tool must be asked for in a terminal in order to run it. */
  readonly target: string;
  /** The files and folders that it reads. There are none if they cannot be known, as for a script. */
  readonly inputs: readonly string[];
  /** For an input folder of which it reads only some files: the patterns that select them. */
  readonly patterns?: Readonly<Record<string, FilePatterns>>;
  /** The folders that it generates sources into, as far as they are known. */
  readonly outputs: readonly string[];
  /** The folders in which to look for what it has written: its outputs, and where it keeps notes of its own. */
  readonly workFolders: readonly string[];
  /** A hash of how the build file configures it. */
  readonly settings: string;
  /** Set when the build file supplies its code, which may use any value of the build without that showing in `settings`. */
  readonly isScripted?: boolean;
  /** Set for a compiler: the ending of its sources. */
  readonly language?: string;
}

/** What every kind of step has. */
export interface StepIdentity {
  /** Its name in messages. */
  readonly name: string;
  /** The tool's name for it, which is unique in its source set. */
  readonly id: string;
  /** Its place in the order of all steps of its source set. */
  readonly position: number;
  /** The tool's names for the work that it needs done first, and that is no step itself. That is run along with it. */
  readonly helpers?: readonly string[];
}

/** A step that copies resources into a folder, and may filter them. */
export interface ResourceStep extends StepIdentity {
  readonly output: string;
  readonly folders: readonly ResourceFolder[];
  /** Whether it also copies the folders that generators add. */
  readonly takesAddedFolders: boolean;
  /** Whether it leaves out editors' backups and the files of version control. */
  readonly hasDefaultExcludes: boolean;
  /** Set when it may rename files or leave them out by rules of its own. The tool then runs it after any change. */
  readonly isUnpredictable?: boolean;
  /** The files that hold values for filtering. */
  readonly filterFiles: readonly string[];
  /** What the build file asks for that is not understood, and so is not followed. */
  readonly warnings: readonly string[];
  /** Tells what filtering would do to a file of a filtered folder. When unsure, it says that the file would change. */
  judgeFiltering(file: string, contents: Buffer): FilterEffect;
}

/** The Ant patterns that select among the files below a folder. Without includes, all are included. */
export interface FilePatterns {
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
}

/** A folder of resources, with the patterns that select among them. */
export interface ResourceFolder extends FilePatterns {
  /** It may also be a single file. */
  readonly folder: string;
  /** Where its files go, from the step's output folder. */
  readonly targetPath: string;
  readonly isFiltered: boolean;
}

/** What filtering does to one file. */
export interface FilterEffect {
  readonly changesFile: boolean;
  /** The environment variables whose values it puts in. */
  readonly variables: readonly string[];
}

/** What a step did when the tool ran it. */
export interface StepRun {
  readonly id: string;
  /** The source roots and resource folders that it added to its source set. */
  readonly roots: readonly string[];
  readonly resources: readonly ResourceFolder[];
  /** The files that it created or changed in its work folders. */
  readonly written: readonly string[];
}
