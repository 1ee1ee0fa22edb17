import type { Resolved } from '../model/project.js';

// These types describe the JSON that the extension in java/ writes. It holds every plugin's parameters, passwords among
// them, so only what reactor.ts makes of it is stored.

/** What the extension reports about one run of Maven. */
export interface MavenReport {
  /** The reactor's projects, in Maven's order. */
  readonly projects: readonly ProjectReport[];
  /** The module that each jar can be, by the jar's path. */
  readonly jarModules: Readonly<Record<string, JavaModule>>;
  /** The poms and settings files that Maven reads. Some may not exist. */
  readonly read: readonly string[];
  /** Files whose presence or absence activates a profile. */
  readonly probed: readonly string[];
  /** The folders that the run itself may have filled: the local repository, and a Maven that a wrapper fetched. */
  readonly downloads: readonly string[];
  /** The arguments of Maven's own JVM. */
  readonly jvmArguments: readonly string[];
}

/** What a module path needs to know of a module. */
export interface JavaModule {
  readonly name: string;
  readonly requires: readonly string[];
}

/** One project of the reactor. In a large reactor, the optional fields are missing unless it was asked about. */
export interface ProjectReport {
  /** The real path of its pom. */
  readonly pom: string;
  readonly name: string;
  readonly version: string;
  /** The property maven.compiler.release, or empty. */
  readonly release: string;
  readonly folder: string;
  /** Its build folder, which is usually called "target". */
  readonly target: string;
  /** The poms that it aggregates. */
  readonly modules: readonly string[];
  /** False when `-pl` leaves it out. */
  readonly isSelected: boolean;
  /** False for the packaging "pom". */
  readonly hasClasses: boolean;
  readonly classes: string;
  readonly testClasses: string;
  readonly roots: readonly string[];
  readonly testRoots: readonly string[];
  readonly resources: readonly string[];
  /** The mojos that `mvn compile` would run. */
  readonly steps?: Resolved<readonly MojoExecution[]>;
  /** The mojos that `mvn test-compile` would run after those. */
  readonly testSteps?: Resolved<readonly MojoExecution[]>;
  readonly classpath?: Resolved<readonly string[]>;
  readonly runtimeClasspath?: Resolved<readonly string[]>;
  readonly testClasspath?: Resolved<readonly string[]>;
}

/** One execution of a mojo, which is Maven's word for a plugin's goal. */
export interface MojoExecution {
  readonly plugin: string;
  readonly version: string;
  readonly goal: string;
  readonly id: string;
  readonly phase: string;
  readonly parameters: Parameter;
  /** The resolved processor path. Only the compiler plugin has one. */
  readonly processorpath?: readonly string[];
}

/** An element of a plugin's configuration. Only parameters that the plugin has are there, set or not. */
export interface Parameter {
  readonly name: string;
  readonly text: string;
  readonly children: readonly Parameter[];
}

/** Returns a mojo's parameter, or undefined if this version of the plugin has none of that name. */
export const parameterOf = ({ parameters }: MojoExecution, name: string): Parameter | undefined =>
  parameters.children.find((child) => child.name === name);

/** Returns the text of a parameter, or undefined if it is missing or empty. */
export const textOf = (mojo: MojoExecution, name: string): string | undefined =>
  parameterOf(mojo, name)?.text || undefined;

/** Whether a boolean parameter is true. */
export const isOn = (mojo: MojoExecution, name: string): boolean => textOf(mojo, name)?.toLowerCase() === 'true';

/** Returns the items of a list parameter. Maven takes a list as elements, or as text with commas. */
export function listOf(mojo: MojoExecution, name: string): string[] {
  const { text = '', children = [] } = parameterOf(mojo, name) ?? {};
  const items = children.length > 0 ? children.map((child) => child.text) : text.split(',');
  return items.map((item) => item.trim()).filter(Boolean);
}
