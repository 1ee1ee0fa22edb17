import type { Resolved } from '../model/project.js';
import type { ResourceFolder } from '../model/steps.js';

// These types describe the JSON that the extension in java/ writes. It holds every plugin's parameters, passwords among
// them, so only what reactor.ts makes of it is stored.

/** What the extension reports about one run of Maven. */
export interface MavenReport {
  /** The reactor's projects, in Maven's order. */
  readonly projects: readonly ProjectReport[];
  /** The module that each jar can be, by the jar's path. */
  readonly jarModules: Readonly<Record<string, JavaModule>>;
  /** The words with which an expression can call a getter of a project, such as `version`. */
  readonly getterNames: readonly string[];
  /** All jars on the projects' classpaths. */
  readonly jars: readonly string[];
  /** The poms and settings files that Maven reads, and that users edit or replace. Some may not exist. */
  readonly read: readonly string[];
  /** The poms of releases from remote repositories. They are many, and change only if one is installed over them. */
  readonly fetched: readonly string[];
  /** Files whose presence or absence activates a profile. */
  readonly probed: readonly string[];
  readonly localRepository: string;
  /** The folder of Maven itself, which a wrapper may just have fetched. */
  readonly home: string;
  /** Whether Maven was told to look for newer snapshots, as by `-U`. */
  readonly updatesSnapshots: boolean;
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
  /** The class that a plugin is told to run, or to name in a manifest. */
  readonly mainClass?: string;
  readonly classes: string;
  readonly testClasses: string;
  readonly roots: readonly string[];
  readonly testRoots: readonly string[];
  readonly resources: readonly ResourceFolder[];
  readonly testResources: readonly ResourceFolder[];
  /** The names of the properties that filtering knows. */
  readonly propertyNames: readonly string[];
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
  /** The text that names it on Maven's command line, with the plugin's coordinates and the id. */
  readonly fullGoal: string;
  /** The dependencies that the pom adds to its plugin: the class folders of siblings, and the coordinates of others. */
  readonly pluginDependencies: readonly string[];
  /** The javac of the toolchain that it chooses, if it chooses one. */
  readonly toolchainJavac?: string;
  readonly phase: string;
  readonly parameters: Parameter;
  /** A hash of its configuration as it is written, with the attributes that `parameters` lacks. */
  readonly configurationHash: number;
  /** The resolved processor path. Only the compiler plugin has one. */
  readonly processorpath?: readonly string[];
  /** For version 4 of the compiler plugin, what the pom asks of it in ways that version 3 lacks. */
  readonly newFeatures?: readonly string[];
}

/** An element of a plugin's configuration. Only parameters that the plugin has are there, set or not. */
export interface Parameter {
  readonly name: string;
  readonly text: string;
  /** Whether it has a value, if only an empty one, as a property can give it. */
  readonly hasValue: boolean;
  readonly children: readonly Parameter[];
}

/** Returns a mojo's parameter, or undefined if this version of the plugin has none of that name. */
export const parameterOf = ({ parameters }: MojoExecution, name: string): Parameter | undefined =>
  parameters.children.find((child) => child.name === name);

/** Returns the text of a parameter, or undefined if it is missing or empty. */
export const textOf = (mojo: MojoExecution, name: string): string | undefined =>
  parameterOf(mojo, name)?.text || undefined;

/** Returns the text of a parameter for tests if it has a value, even an empty one, and else that of the general one. */
export const textForScope = (mojo: MojoExecution, forTests: string, general: string): string | undefined =>
  textOf(mojo, parameterOf(mojo, forTests)?.hasValue ? forTests : general);

/** Returns a mojo in which these parameters have other values. */
export function withParameters(
  mojo: MojoExecution,
  values: Readonly<Record<string, string | readonly string[]>>,
): MojoExecution {
  const leaf = (name: string, text: string): Parameter => ({ name, text, hasValue: true, children: [] });
  const replaced = Object.entries(values).map(([name, value]) =>
    typeof value === 'string'
      ? leaf(name, value)
      : { ...leaf(name, ''), children: value.map((item) => leaf('', item)) },
  );
  const kept = mojo.parameters.children.filter(({ name }) => !Object.hasOwn(values, name));
  return { ...mojo, parameters: { ...mojo.parameters, children: [...kept, ...replaced] } };
}

/** Whether a boolean parameter is true. */
export const isOn = (mojo: MojoExecution, name: string): boolean => textOf(mojo, name)?.toLowerCase() === 'true';

/** Returns the items of a list parameter. Maven takes a list as elements, or as text with commas. */
export const listOf = (mojo: MojoExecution, name: string): string[] => itemsOf(parameterOf(mojo, name));

/** Returns the items of a list that lies anywhere in a configuration. */
export function itemsOf(list: Parameter | undefined): string[] {
  const { text = '', children = [] } = list ?? {};
  const items = children.length > 0 ? children.map((child) => child.text) : text.split(',');
  return items.map((item) => item.trim()).filter(Boolean);
}
