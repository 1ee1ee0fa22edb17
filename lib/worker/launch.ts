import { keyOf } from '../system/hash.js';
import { forLauncher, launcherCanRead } from '../system/locale.js';
import { isFile, statOf } from '../system/stat.js';
import type { Jdk } from '../system/jdk.js';

/** The worker's files for one JDK: its jar, and a class-data archive, which is missing if the JDK cannot make one. */
export interface WorkerFiles {
  readonly jdk: Jdk;
  readonly jar: string;
  readonly archive: string;
}

/** How to start a worker JVM. Builds use the same JVM when their launches have equal keys. */
export interface Launch {
  readonly java: string;
  readonly args: readonly string[];
  readonly key: string;
  /** The JVM's working directory, when it is not this process's. */
  readonly cwd?: string;
  /** How to start the daemon, if one is wanted. The outer launch is then the fallback. */
  readonly daemon?: Launch;
}

type GarbageCollector = 'Serial' | 'Parallel';

/** The module and the package below which javac's internal packages lie, in the form that the JVM's flags take. */
export const JAVAC_ROOT = 'jdk.compiler/com.sun.tools.javac';

/**
 * The internal packages below com.sun.tools.javac that are made accessible. Our plugin needs some of them, and
 * processors such as Lombok need the rest.
 */
export const JAVAC_PACKAGES = [
  'api',
  'code',
  'comp',
  'file',
  'jvm',
  'main',
  'model',
  'parser',
  'processing',
  'tree',
  'util',
];

/** The flags that let code use javac's internal packages, both when it is compiled and when it runs. */
export const EXPORT_FLAGS = JAVAC_PACKAGES.map((name) => `--add-exports=${JAVAC_ROOT}.${name}=ALL-UNNAMED`);

/** The flags that let LeanParsers.java and the watch over processors reach javac's private members by reflection. */
const OPEN_FLAGS = ['comp', 'main', 'model', 'processing'].map(
  (name) => `--add-opens=${JAVAC_ROOT}.${name}=ALL-UNNAMED`,
);

/** The flags of every worker JVM. Huge pages save a new JVM most of its page faults. */
const WORKER_FLAGS = [
  '-XX:+ExitOnOutOfMemoryError',
  ...(process.platform === 'linux' ? ['-XX:+UseTransparentHugePages'] : []),
];

/** From JDK 24 on, the JVM would warn of the way in which JdkFields.java reads, and a later one may refuse it. */
const unsafeFlags = ({ version }: Jdk): string[] => (version >= 24 ? ['-Dsun.misc.unsafe.memory.access=allow'] : []);

/** The environment variables from which every JVM takes further flags. */
const OPTION_VARIABLES = ['JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS'];
const LOCALE_VARIABLES = ['LANG', 'LC_ALL', 'LC_CTYPE', 'LC_MESSAGES', 'TZ'];
/** The environment variables that affect the JVM or javac. A running JVM is reused only while they stay the same. */
const KEY_VARIABLES = [...OPTION_VARIABLES, 'JDK_JAVAC_OPTIONS', 'CLASSPATH', ...LOCALE_VARIABLES];

/** Returns how to start the worker with the user's JVM flags, for the current working directory and environment. */
export function launchFor(worker: WorkerFiles, userFlags: readonly string[], wantsDaemon: boolean): Launch {
  const launch = (tuningFlags: readonly string[]): Launch => {
    const archive = isFile(worker.archive) ? [`-XX:SharedArchiveFile=${worker.archive}`] : [];
    const args = [
      ...tuningFlags,
      ...WORKER_FLAGS,
      ...unsafeFlags(worker.jdk),
      ...archive,
      ...forLauncher(userFlags, process.cwd()),
      '-jar',
      worker.jar,
    ];
    // The inode is part of the key, because a running JVM keeps its old working directory when that is deleted and
    // created again.
    const workingFolder = [process.cwd(), statOf(process.cwd())?.ino];
    const key = keyOf([worker.jdk.id, args, workingFolder, KEY_VARIABLES.map((name) => process.env[name])]);
    return { java: worker.jdk.java, args, key };
  };
  // The parallel collector takes a sixth off a large build's time. Only a daemon lives long enough to gain from the
  // optimising JIT compiler, so only it goes without the quick-start flags.
  return {
    ...launch(quickStartFlags(userFlags, 'Parallel')),
    daemon: wantsDaemon ? outsideProject(launch(baseFlags(userFlags, 'Parallel')), worker) : undefined,
  };
}

/**
 * Returns a daemon's launch with, on Windows, a working directory outside the project. A daemon outlives its build, and
 * Windows cannot rename or delete a folder that is a process's working directory. It stays in a folder whose path cannot be
 * put on its command line.
 */
export function outsideProject(launch: Launch, { jdk }: WorkerFiles, platform = process.platform): Launch {
  return platform === 'win32' && launcherCanRead(process.cwd())
    ? { ...launch, cwd: jdk.home, args: [`-Duser.dir=${process.cwd()}`, ...launch.args] }
    : launch;
}

/**
 * Returns the -J flags for a forked javac. They put our plugin on the class path of javac's own JVM, where no processor
 * path can hide it.
 */
export function forkFlags({ jar }: WorkerFiles, userFlags: readonly string[]): string[] {
  const flags = [`-Djava.class.path=${jar}`, ...EXPORT_FLAGS, ...OPEN_FLAGS];
  return [...quickStartFlags(userFlags), ...flags].map((flag) => `-J${flag}`);
}

/**
 * Returns the flags for a short-lived JVM. They turn off the optimising JIT compiler, which on two cores slows even the
 * largest clean build. JDK 25's ahead-of-time cache is not used: it would save 55 ms at each start, but slow down the
 * first build on each machine.
 */
export const quickStartFlags = (userFlags: readonly string[], collector: GarbageCollector = 'Serial'): string[] => [
  '-XX:TieredStopAtLevel=1',
  ...baseFlags(userFlags, collector),
];

/**
 * Returns the default flags for the garbage collector and the heap, leaving out those that the user's flags may
 * contradict. The JVM refuses to start with two collectors, or with an initial heap above the maximum.
 */
function baseFlags(userFlags: readonly string[], preferred: GarbageCollector): string[] {
  const specified = [...userFlags, ...OPTION_VARIABLES.map((name) => process.env[name] ?? '')].join(' ');
  // With UsePerfData off, a killed JVM leaves no file in the temporary folder.
  const flags = ['-XX:-UsePerfData'];
  // A file of options may set the collector or the heap, and is not read here.
  if (/-XX:(VMOptionsFile|Flags)=|(^| )@/.test(specified)) return flags;
  if (!/\+Use\w+GC\b/.test(specified)) flags.push(`-XX:+Use${preferred}GC`);
  if (!/-Xm[snx]|HeapSize|RAM|NewSize/.test(specified)) flags.push('-Xms192m', '-Xmn96m');
  return flags;
}
