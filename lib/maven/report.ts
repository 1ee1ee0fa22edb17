import type { Resolved } from '../model/project.js';

// What the extension in java/ writes about a run of Maven. It holds every plugin's parameters, passwords among them,
// so only what reactor.ts makes of it is kept.

export interface MavenReport {
  /** In Maven's order. */
  readonly projects: readonly ProjectReport[];
  /** By the paths of the jars that can be modules. */
  readonly jarModules: Readonly<Record<string, JavaModule>>;
  /** Poms and settings. Some may not exist. */
  readonly read: readonly string[];
  /** Files whose presence or absence activates a profile. */
  readonly probed: readonly string[];
  /** The folders that the run itself may have filled: the local repository, and a Maven that a wrapper fetched. */
  readonly downloads: readonly string[];
  /** Those of Maven's own JVM. */
  readonly jvmArguments: readonly string[];
}

/** What a module path needs to know of a module. */
export interface JavaModule {
  readonly name: string;
  readonly requires: readonly string[];
}

/** The outcomes are missing for projects of a large reactor that nobody asked about. */
export interface ProjectReport {
  /** Its real path. */
  readonly pom: string;
  readonly name: string;
  readonly version: string;
  /** The property maven.compiler.release, or empty. */
  readonly release: string;
  readonly folder: string;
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
  /** What `mvn compile` would run. */
  readonly steps?: Resolved<readonly MojoExecution[]>;
  /** What `mvn test-compile` would run after those. */
  readonly testSteps?: Resolved<readonly MojoExecution[]>;
  readonly classpath?: Resolved<readonly string[]>;
  readonly runtimeClasspath?: Resolved<readonly string[]>;
  readonly testClasspath?: Resolved<readonly string[]>;
}

/** One execution of a plugin's goal. */
export interface MojoExecution {
  readonly plugin: string;
  readonly version: string;
  readonly goal: string;
  readonly id: string;
  readonly phase: string;
  readonly parameters: Parameter;
  /** Set for the compiler plugin. */
  readonly processorpath?: readonly string[];
}

/** An element of a plugin's configuration. Only parameters that the plugin has are there, set or not. */
export interface Parameter {
  readonly name: string;
  readonly text: string;
  readonly children: readonly Parameter[];
}

export const parameterOf = ({ parameters }: MojoExecution, name: string): Parameter | undefined =>
  parameters.children.find((child) => child.name === name);

export const textOf = (step: MojoExecution, name: string): string | undefined =>
  parameterOf(step, name)?.text || undefined;

export const isOn = (step: MojoExecution, name: string): boolean => textOf(step, name)?.toLowerCase() === 'true';

/** Maven takes a list as elements, or as text with commas. */
export function listOf(step: MojoExecution, name: string): string[] {
  const { text = '', children = [] } = parameterOf(step, name) ?? {};
  return (children.length > 0 ? children.map((child) => child.text) : text.split(','))
    .map((item) => item.trim())
    .filter(Boolean);
}
