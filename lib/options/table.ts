import { buildCache } from './build-cache.js';
import { compilerArguments } from './compilerarg.js';
import { option, type RawValues, type ParsedValues } from './option.js';
import * as is from './values.js';

/** The table of options, with one row for each. A row's comment is what users see in their editor. */
export const OPTIONS = {
  /** The folder that relative paths start from. Default: the working directory. */
  basedir: option(is.basedir, { default: '.', changesClasses: true }),
  /** A Maven project, whose compiler settings and dependencies become the defaults of the other options. */
  pom: option(is.file),
  /** A Gradle project's folder, or its build or settings file. It is to Gradle what `pom` is to Maven. */
  gradle: option(is.file),
  /**
   * With `pom` or `gradle`: the main sources, or the tests. `classpath()` and `program()` also take `'runtime'`.
   * Default: `'compile'`.
   */
  scope: option(is.oneOf(['compile', 'test', 'runtime']), { default: 'compile' }),
  /** With `pom`: more arguments for Maven, such as `['-Pdev']`. A string is one argument. */
  mavenargs: option(is.texts, { default: [] }),
  /** With `gradle`: more arguments for Gradle, such as `['-Pprofile=dev']`. A string is one argument. */
  gradleargs: option(is.texts, { default: [] }),
  /** With `pom` or `gradle`: first copy the resources, and have the tool run the generators and the filtering that are due. */
  prepare: option(is.flag, { default: false }),
  /** The source roots. `compile()` scans them; in a stream they are optional, as package lines give the roots. */
  srcdir: option(is.path, { default: [] }),
  /** Where classes go; created when missing. Without it they go to the stream, or for `compile()` beside the sources. */
  destdir: option(is.file),
  /** Only sources that match, relative to their root, are compiled. Default: all. */
  includes: option(is.patterns, { default: [] }),
  /** Sources that match are left out. */
  excludes: option(is.patterns, { default: [] }),
  /** Files of further `includes`, one to a line. */
  includesfile: option(is.files, { default: [] }),
  /** Files of further `excludes`, one to a line. */
  excludesfile: option(is.files, { default: [] }),
  /** Leave out the files of editors and version control, and in a scan `node_modules`. Default: true. */
  defaultexcludes: option(is.flag, { default: true }),
  /** Whether patterns tell upper from lower case. Default: true. */
  casesensitive: option(is.flag, { default: true }),
  /** Whether symbolic links below a source root are followed. Default: true. */
  followsymlinks: option(is.flag, { default: true }),
  /** Jars and class folders to compile against. Missing entries are dropped. */
  classpath: option(is.path, { default: [], changesClasses: true }),
  /** A key of `references`, added to `classpath`. */
  classpathref: option(is.reference),
  /** Where the compiler looks for further sources that it needs. Default: the source roots; `''` for nowhere. */
  sourcepath: option(is.path, { changesClasses: true }),
  /** A key of `references`, added to `sourcepath`. */
  sourcepathref: option(is.reference),
  /** The platform classes, for targets up to Java 8. */
  bootclasspath: option(is.path, { default: [], changesClasses: true }),
  /** A key of `references`, added to `bootclasspath`. */
  bootclasspathref: option(is.reference),
  /** Folders of extension jars, for targets up to Java 8. */
  extdirs: option(is.path, { default: [], changesClasses: true }),
  /** Modules, and folders of modules, to compile against. */
  modulepath: option(is.path, { default: [], changesClasses: true }),
  /** A key of `references`, added to `modulepath`. */
  modulepathref: option(is.reference),
  /** Modules that replace upgradeable ones of the JDK. */
  upgrademodulepath: option(is.path, { default: [], changesClasses: true }),
  /** A key of `references`, added to `upgrademodulepath`. */
  upgrademodulepathref: option(is.reference),
  /** The roots of several modules: `*` stands for the module's name, `{a,b}` for alternatives. Replaces `srcdir`. */
  modulesourcepath: option(is.path, { default: [], changesClasses: true }),
  /** A key of `references`, added to `modulesourcepath`. */
  modulesourcepathref: option(is.reference),
  /** Where C headers for native methods go. */
  nativeheaderdir: option(is.file, { changesClasses: true }),
  /** Where annotation processors and compiler plugins are found, as `-processorpath`. Default: the classpath. */
  processorpath: option(is.path, { default: [], changesClasses: true }),
  /** Where processors put the sources that they generate, as `-s`; created when missing. Default: `destdir`. */
  generatedsourcesdir: option(is.file, { changesClasses: true }),
  /** The encoding of sources that have no byte order mark. Default: UTF-8. */
  encoding: option(is.word, { changesClasses: true }),
  /** Switch warnings off. Default: false. */
  nowarn: option(is.flag, { default: false, changesClasses: true }),
  /** Report each use of a deprecated API. Default: false. */
  deprecation: option(is.flag, { default: false, changesClasses: true }),
  /** Have the compiler say what it does. Default: false. */
  verbose: option(is.flag, { default: false }),
  /** Pass `-O`, which javac ignores. Default: false. */
  optimize: option(is.flag, { default: false, changesClasses: true }),
  /** Keep debug information. Default: false, which also drops the line numbers of stack traces. */
  debug: option(is.flag, { default: false, changesClasses: true }),
  /** With `debug`: `none`, or some of `lines`, `vars` and `source`, joined by commas. */
  debuglevel: option(is.debugLevel, { changesClasses: true }),
  /** The dependency checking of jikes, sj and JDK 1.1 and 1.2. See `incremental` for today's. Default: false. */
  depend: option(is.flag, { default: false }),
  /** The language level. Default: the property `ant.build.javac.source`, then `target`. */
  source: option(is.version, { changesClasses: true }),
  /** The class file version. Default: the property `ant.build.javac.target`. */
  target: option(is.version, { changesClasses: true }),
  /** The Java version to compile for: language, class files and API. Displaces `source`, `target` and `bootclasspath`. */
  release: option(is.version, { changesClasses: true }),
  /** Add the jars in `ANT_HOME/lib` to the classpath. Default: false. */
  includeAntRuntime: option(is.flag, { default: false, changesClasses: true }),
  /** Add the runtime jars of a JDK up to 8 to the classpath. Default: false. */
  includeJavaRuntime: option(is.flag, { default: false, changesClasses: true }),
  /** Put `destdir` first on the classpath. Default: true. */
  includeDestClasses: option(is.flag, { default: true, changesClasses: true }),
  /** A compiler's name, an adapter, or a module that exports one. Default: the property `build.compiler`, then `modern`. */
  compiler: option(is.compiler),
  /** More folders in which to look for the module that `compiler` names. */
  compilerclasspath: option(is.path, { default: [] }),
  /** More arguments for the compiler. A string is one argument. */
  compilerarg: option(compilerArguments, { default: [], changesClasses: true }),
  /** Handed unchanged to a custom adapter. */
  adapterOptions: option(is.anything),
  /** Start `javac` for each compile instead of using the resident JVM. Default: false. */
  fork: option(is.flag, { default: false }),
  /** The compiler's program. Implies `fork`. */
  executable: option(is.program, { changesClasses: true }),
  /** The compiler JVM's initial heap, such as `256m`. */
  memoryInitialSize: option(is.memorySize),
  /** The compiler JVM's largest heap, such as `2g`. */
  memoryMaximumSize: option(is.memorySize),
  /** Where argument files go. Default: the property `ant.tmpdir`, then the system's folder. */
  tempdir: option(is.file),
  /** Whether a compile error fails the task. Default: true. */
  failonerror: option(is.flag, { default: true }),
  /** The opposite of `failonerror`. */
  proceed: option(is.flag),
  /** The key of `properties` that becomes `true` when compiling fails. */
  errorProperty: option(is.text),
  /** The key of `properties` that becomes `true` when something was compiled. */
  updatedProperty: option(is.text),
  /** Log each source that is compiled, and why. Default: false. */
  listfiles: option(is.flag, { default: false }),
  /** Write an empty `package-info.class` where the compiler writes none. Default: true. */
  createMissingPackageInfoClass: option(is.flag, { default: true, changesClasses: true }),
  /** Labels this task's log lines, and tells it from other tasks with the same `destdir`. */
  taskname: option(is.text),
  /** Ant's project properties, such as `build.compiler`. One object can serve many tasks. */
  properties: option(is.object, { default: {} }),
  /** Named paths, for the options that end in `ref`. */
  references: option(is.namedPaths, { default: {} }),
  /** The JDK's folder. Default: `JAVA_HOME`, then the `javac` on `PATH`. */
  javaHome: option(is.javaHome, { changesClasses: true }),
  /**
   * `'dependencies'`: the result always equals a clean build. `'timestamps'`: Ant's rule alone. `false`: compile all.
   * Default: `'dependencies'` for the JDK's own compiler; `'timestamps'` for others and with `executable`.
   */
  incremental: option(is.oneOf(['dependencies', 'timestamps', false])),
  /** `'compiled'`: this run's outputs. `'all'`: those of all the stream's sources. Default: `'compiled'` with a `destdir`. */
  emit: option(is.oneOf(['compiled', 'all'])),
  /** Where build state and the record of outputs are kept. Default: `.gulp-ant-javac`. */
  cachedir: option(is.file, { default: '.gulp-ant-javac' }),
  /** Share builds between branches, checkouts and machines: `true`, or a folder and a server. Default: false. */
  buildcache: option(buildCache),
  /** After the build, compile everything afresh, and fail if the result differs. Default: false. */
  verify: option(is.flag, { default: false }),
  /** The most compiles that run at once in this process, threads of a large one included. Default: by cores and heap. */
  jobs: option(is.count),
  /** Keep the compiler JVM between gulp processes. Default: false. */
  daemon: option(is.flag, { default: false }),
};

/** Every attribute of Ant's `<javac>`, and a few more. At run time, names match in any letter case. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users can add to an interface, but not to an alias
export interface Options extends RawValues<typeof OPTIONS> {}

/** The options after each has been checked and converted by its own row. */
export type ParsedOptions = ParsedValues<typeof OPTIONS>;
/** The name of an option, in its documented spelling. */
export type OptionName = keyof typeof OPTIONS;

/** The names of all options, in the table's order. */
export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];
