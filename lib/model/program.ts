import type { ProgramConfig } from '../options/program.js';
import type { Jdk } from '../system/jdk.js';
import type { WarmState } from '../system/warm-state.js';
import type { Logger } from './log.js';

/** The paths from which a program can be run. A project has one of these for each subproject with classes. */
export interface ProgramPaths {
  /** The entries in which to look for a main class. Only the folders among them are searched. */
  readonly searchedEntries: readonly string[];
  readonly classpath: readonly string[];
  readonly modulepath: readonly string[];
  /** The main class that a build file names. */
  readonly declaredMain?: string;
  /** The JDK that a build file compiles with. */
  readonly javaHome?: string;
}

/** Where a program's classes are. `whole` serves a main class that none of the `parts` holds or names. */
export interface ProgramLayout {
  readonly parts: readonly ProgramPaths[];
  readonly whole: ProgramPaths;
}

/** All that lib/program/ is given. It knows nothing of builds, so it asks for the layout whenever it needs that. */
export interface ProgramSetup {
  readonly config: ProgramConfig;
  readonly log: Logger;
  readonly warm: WarmState;
  /** A folder that belongs to no program, even if it lies below an entry of the classpath. */
  readonly cachedir: string;
  findLayout(): Promise<ProgramLayout>;
  /** Returns the JDK that the user chose, or else the one at `preferredHome`, or else the usual one. */
  findJdk(preferredHome: string | undefined): Promise<Jdk>;
}
