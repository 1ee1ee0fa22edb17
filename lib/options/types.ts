import type { CompilerAdapter } from '../model/adapter.js';

/** A boolean, or one of Ant's words for it. */
export type Flag = boolean | 'true' | 'false' | 'yes' | 'no' | 'on' | 'off';

/** A string, split on `:` and `;`, or an array of entries. Entries may be globs; `lib/*` means the jars in `lib`. */
export type Path = string | readonly string[];

/** Ant patterns: a string, split on commas and spaces, or an array, whose items are not split. */
export type Patterns = string | readonly string[];

/** One `<compilerarg>`. Give exactly one of `value`, `line`, `file`, `path` and `pathref`. */
export interface CompilerArg {
  /** One argument, as it is. */
  value?: string | number;
  /** Several arguments, split on spaces. Quotes group words. */
  line?: string;
  /** One argument: this file's absolute path. */
  file?: string;
  /** One argument: these entries, absolute, joined with the system's separator. */
  path?: Path;
  /** As `path`, from a key of `references`. */
  pathref?: string;
  /** Put before each argument. */
  prefix?: string;
  /** Put after each argument. */
  suffix?: string;
  /** Applies only with this compiler. */
  compiler?: string;
}

/** Every attribute of Ant's `<javac>`, and a few more. At run time, names match in any letter case. */
export interface Options {
  /** The folder that relative paths start from. Default: the working directory. */
  basedir?: string;
  /** The source roots. `compile()` scans them; in a stream they are optional, as package lines give the roots. */
  srcdir?: Path;
  /** Where classes go; created when missing. Without it they go to the stream, or for `compile()` beside the sources. */
  destdir?: string;
  /** Only sources that match, relative to their root, are compiled. Default: all. */
  includes?: Patterns;
  /** Sources that match are left out. */
  excludes?: Patterns;
  /** Files of further `includes`, one to a line. */
  includesfile?: string | readonly string[];
  /** Files of further `excludes`, one to a line. */
  excludesfile?: string | readonly string[];
  /** Leave out the files of editors and version control. Default: true. */
  defaultexcludes?: Flag;
  /** Whether patterns tell upper from lower case. Default: true. */
  casesensitive?: Flag;
  /** Whether symbolic links below a source root are followed. Default: true. */
  followsymlinks?: Flag;
  /** Jars and class folders to compile against. Missing entries are dropped. */
  classpath?: Path;
  /** A key of `references`, added to `classpath`. */
  classpathref?: string;
  /** Where the compiler looks for sources that it was not given. Default: the source roots; `''` for nowhere. */
  sourcepath?: Path;
  /** A key of `references`, added to `sourcepath`. */
  sourcepathref?: string;
  /** The platform classes, for targets up to Java 8. */
  bootclasspath?: Path;
  /** A key of `references`, added to `bootclasspath`. */
  bootclasspathref?: string;
  /** Folders of extension jars, for targets up to Java 8. */
  extdirs?: Path;
  /** Modules, and folders of modules, to compile against. */
  modulepath?: Path;
  /** A key of `references`, added to `modulepath`. */
  modulepathref?: string;
  /** Modules that replace upgradeable ones of the JDK. */
  upgrademodulepath?: Path;
  /** A key of `references`, added to `upgrademodulepath`. */
  upgrademodulepathref?: string;
  /** The roots of several modules: `*` stands for the module's name, `{a,b}` for alternatives. Replaces `srcdir`. */
  modulesourcepath?: Path;
  /** A key of `references`, added to `modulesourcepath`. */
  modulesourcepathref?: string;
  /** Where C headers for native methods go. */
  nativeheaderdir?: string;
  /** The encoding of sources that have no byte order mark. Default: UTF-8. */
  encoding?: string;
  /** Switch warnings off. Default: false. */
  nowarn?: Flag;
  /** Report each use of a deprecated API. Default: false. */
  deprecation?: Flag;
  /** Have the compiler say what it does. Default: false. */
  verbose?: Flag;
  /** Pass `-O`, which javac ignores. Default: false. */
  optimize?: Flag;
  /** Keep debug information. Default: false, which also drops the line numbers of stack traces. */
  debug?: Flag;
  /** With `debug`: `none`, or some of `lines`, `vars` and `source`, joined by commas. */
  debuglevel?: string;
  /** The dependency checking of jikes, sj and JDK 1.1 and 1.2. See `incremental` for today's. Default: false. */
  depend?: Flag;
  /** The language level. Default: the property `ant.build.javac.source`, then `target`. */
  source?: string | number;
  /** The class file version. Default: the property `ant.build.javac.target`. */
  target?: string | number;
  /** The Java version to compile for: language, class files and API. Displaces `source`, `target` and `bootclasspath`. */
  release?: string | number;
  /** Add the jars in `ANT_HOME/lib` to the classpath. Default: false. */
  includeAntRuntime?: Flag;
  /** Add the runtime jars of a JDK up to 8 to the classpath. Default: false. */
  includeJavaRuntime?: Flag;
  /** Put `destdir` first on the classpath. Default: true. */
  includeDestClasses?: Flag;
  /** A compiler's name, an adapter, or a module that exports one. Default: the property `build.compiler`, then `modern`. */
  compiler?: string | CompilerAdapter;
  /** More folders in which to look for the module that `compiler` names. */
  compilerclasspath?: Path;
  /** More arguments for the compiler. A string is one argument. */
  compilerarg?: string | CompilerArg | readonly (string | CompilerArg)[];
  /** Handed unchanged to a custom adapter. */
  adapterOptions?: unknown;
  /** Start `javac` for each compile instead of using the resident JVM. Default: false. */
  fork?: Flag;
  /** The compiler's program. Implies `fork`. */
  executable?: string;
  /** The compiler JVM's initial heap, such as `256m`. */
  memoryInitialSize?: string | number;
  /** The compiler JVM's largest heap, such as `2g`. */
  memoryMaximumSize?: string | number;
  /** Where argument files go. Default: the property `ant.tmpdir`, then the system's folder. */
  tempdir?: string;
  /** Whether a compile error fails the task. Default: true. */
  failonerror?: Flag;
  /** The opposite of `failonerror`. */
  proceed?: Flag;
  /** The key of `properties` that becomes `true` when compiling fails. */
  errorProperty?: string;
  /** The key of `properties` that becomes `true` when something was compiled. */
  updatedProperty?: string;
  /** Log each source that is compiled, and why. Default: false. */
  listfiles?: Flag;
  /** Write an empty `package-info.class` where the compiler writes none. Default: true. */
  createMissingPackageInfoClass?: Flag;
  /** A label for this task's log lines. */
  taskname?: string;
  /** Ant's project properties, such as `build.compiler`. One object can serve many tasks. */
  properties?: Record<string, unknown>;
  /** Named paths, for the options that end in `ref`. */
  references?: Readonly<Record<string, Path>>;
  /** The JDK's folder. Default: `JAVA_HOME`, then the `javac` on `PATH`. */
  javaHome?: string;
  /**
   * `'dependencies'`: the result always equals a clean build. `'timestamps'`: Ant's rule alone. `false`: compile all.
   * Default: `'dependencies'` for the JDK's own compiler; `'timestamps'` for others and with `executable`.
   */
  incremental?: 'dependencies' | 'timestamps' | false;
  /** `'compiled'`: this run's outputs. `'all'`: those of all the stream's sources. Default: `'compiled'` with a `destdir`. */
  emit?: 'compiled' | 'all';
  /** Where build state is kept. Default: `node_modules/.cache/gulp-ant-javac`. */
  cachedir?: string;
  /** Keep the compiler JVM between gulp processes. Default: false. */
  daemon?: Flag;
}
