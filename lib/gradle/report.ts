import type { Resolved } from '../model/project.js';

// These types describe what the init script in groovy/ reports. Paths are absolute, and a task goes by its path among all
// builds, such as ":app:compileJava".

/** All that one run of Gradle reports. */
export interface GradleReport {
  readonly version: string;
  /** The folders of Gradle's installation, and of the user's settings and caches. */
  readonly home?: string;
  readonly userHome: string;
  /** The JVM of Gradle's daemon. */
  readonly jvm: { readonly home: string; readonly args: readonly string[]; readonly encoding: string };
  readonly refreshesDependencies: boolean;
  readonly projects: readonly GradleProjectReport[];
  readonly tasks: Readonly<Record<string, TaskReport>>;
  /** The folders of the root build, and of the included builds whose projects are reported. */
  readonly builds: readonly string[];
  /** buildSrc, and the included builds that supply plugins, with the folders of their projects and sources. */
  readonly logicBuilds: readonly {
    readonly folder: string;
    readonly projects: readonly string[];
    readonly sources: readonly string[];
  }[];
  readonly read: ConfigurationReads;
}

/** What scripts and plugins were seen to read, and the programs that they started. */
export interface ConfigurationReads extends Readonly<
  Record<'scripts' | 'files' | 'probed' | 'listed' | 'variables' | 'commands', readonly string[]>
> {
  readonly readsAllVariables: boolean;
}

export interface GradleProjectReport {
  /** Its path among all builds, and that of its parent. */
  readonly id: string;
  readonly parent?: string;
  readonly name: string;
  readonly folder: string;
  /** It need not exist. */
  readonly buildFile: string;
  readonly buildFolder: string;
  /** It belongs to an included build. */
  readonly isIncluded: boolean;
  readonly isAndroid: boolean;
  readonly mainClass?: string;
  /** The folders whose jars are dependencies just by lying there. */
  readonly jarFolders: readonly string[];
  readonly sourceSets: readonly SourceSetReport[];
}

export interface SourceSetReport {
  readonly name: string;
  readonly tasks: Readonly<Record<'compile' | 'resources' | 'classes', string>> & { readonly jar?: string };
  readonly roots: readonly string[];
  /** The output folders for its Java classes and for its resources, and all its output folders. */
  readonly classes: string;
  readonly resources?: string;
  readonly outputs: readonly string[];
  readonly compilation: Resolved<CompilationReport>;
  readonly runtimeClasspath: Resolved<readonly string[]>;
}

/** The settings of a JavaCompile task. */
export interface CompilationReport {
  readonly sources: readonly FileTree[];
  /** The sources as they are now. They are listed only if more than their ending selects them. */
  readonly sourceFiles?: readonly string[];
  readonly classpath: readonly string[];
  /** The jars on the classpath that are modules. */
  readonly modules: readonly string[];
  readonly processorpath: readonly string[];
  readonly sourcepath?: readonly string[];
  readonly bootclasspath?: readonly string[];
  readonly extdirs?: string;
  readonly generatedSources?: string;
  readonly headers?: string;
  readonly release?: string;
  readonly source?: string;
  readonly target?: string;
  readonly encoding?: string;
  readonly debug: boolean;
  readonly debugLevel?: string;
  readonly warnings: boolean;
  readonly deprecation: boolean;
  readonly failOnError: boolean;
  readonly args: readonly string[];
  readonly infersModulePath: boolean;
  readonly moduleVersion?: string;
  readonly isForked: boolean;
  readonly jvmArgs: readonly string[];
  readonly memoryInitialSize?: string;
  readonly memoryMaximumSize?: string;
  /** The JDK. With a `failure`, the toolchain is missing, and this is Gradle's own JDK. */
  readonly compiler: { readonly home: string; readonly version: number; readonly failure?: string };
  /** It has a doFirst or doLast whose effect is unknown. */
  readonly hasOtherActions: boolean;
}

export interface TaskReport {
  readonly id: string;
  readonly project: string;
  /** The names of its class and of that one's superclasses. A task that a script defines by its actions has none. */
  readonly types: readonly string[];
  readonly outputs: readonly string[];
  /** Set for a task that copies or packs files, if it can tell which. */
  readonly copies?: readonly CopyReport[];
  /** The Automatic-Module-Name in a jar's manifest. */
  readonly moduleName?: string;
  /** Set if a source set needs the task before it is complete. */
  readonly work?: TaskWork;
}

export interface TaskWork {
  readonly dependencies: readonly string[];
  readonly isEnabled: boolean;
  /** False for a task that only depends on others. */
  readonly hasActions: boolean;
  readonly hasAddedActions: boolean;
  /** The first words of the command, for a task that starts a program. */
  readonly command?: string;
  /** A hash of its code and of the values that it declares. */
  readonly settings?: string;
  /** Undefined if they cannot be known before it runs. */
  readonly inputs?: readonly FileTree[];
  /** Set if a dependency among its inputs cannot be resolved: Gradle's reason. */
  readonly failure?: string;
}

/** Some files that a task copies into one folder. */
export interface CopyReport {
  readonly sources: readonly FileTree[];
  /** The folder, from the task's output. */
  readonly into: string;
  readonly actions: readonly CopyAction[];
}

/** What is done to the copied files whose paths in their own folder match one of the patterns. */
export interface CopyAction {
  readonly patterns: readonly string[];
  /** False if it may rename files, or leave them out. */
  readonly onlyFilters: boolean;
  /** A filter changes only the files that hold one of these texts. */
  readonly marks: readonly string[];
}

/** A folder with patterns; a path that is taken whole, whatever is there; or an archive whose entries are meant. */
export interface FileTree {
  readonly kind: 'folder' | 'path' | 'archive';
  /** A "folder" that does not exist yet may turn out to be a file. */
  readonly path: string;
  /** A file must pass each of these. */
  readonly patterns: readonly PatternLayer[];
}

export interface PatternLayer {
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
  /** It leaves out the sources that lie among the resources. */
  readonly excludesSources: boolean;
  /** It also selects by a closure, or ignores letter case. */
  readonly hasCode: boolean;
}
