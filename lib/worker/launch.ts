import { keyOf } from '../system/hash.js';
import { isFile, statOf } from '../system/stat.js';
import type { Jdk } from '../system/jdk.js';

/** The worker's files for one JDK. */
export interface Worker {
  readonly jdk: Jdk;
  readonly jar: string;
  readonly archive: string;
}

/** How to start a worker JVM. Builds share a JVM when their keys are equal. */
export interface Launch {
  readonly java: string;
  readonly args: readonly string[];
  readonly key: string;
  /** The JVM's working directory, when it is not this process's. */
  readonly cwd?: string;
  /** Set when a daemon is wanted. */
  readonly daemon?: Launch;
}

type Collector = 'Serial' | 'Parallel';

/** Our plugin needs some of these; processors such as Lombok need the rest. */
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
export const EXPORT_FLAGS = JAVAC_PACKAGES.map(
  (name) => `--add-exports=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`,
);

// For LeanParsers.java and ProcessorWatch.java.
const OPEN_FLAGS = ['main', 'processing'].map(
  (name) => `--add-opens=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`,
);

// Huge pages save a new JVM most of its page faults.
const WORKER_FLAGS = [
  '-XX:+ExitOnOutOfMemoryError',
  ...(process.platform === 'linux' ? ['-XX:+UseTransparentHugePages'] : []),
];

const OPTION_VARIABLES = ['JAVA_TOOL_OPTIONS', '_JAVA_OPTIONS'];
const VARIABLES = [
  ...OPTION_VARIABLES,
  'JDK_JAVAC_OPTIONS',
  'CLASSPATH',
  'LANG',
  'LC_ALL',
  'LC_CTYPE',
  'LC_MESSAGES',
  'TZ',
];

/** `chosen` are the user's JVM flags. */
export function launchFor(worker: Worker, chosen: readonly string[], wantsDaemon: boolean): Launch {
  const launch = (tuning: readonly string[]): Launch => {
    const archive = isFile(worker.archive) ? [`-XX:SharedArchiveFile=${worker.archive}`] : [];
    const args = [...tuning, ...WORKER_FLAGS, ...archive, ...chosen, '-jar', worker.jar];
    // The inode counts, as a running JVM keeps its old working directory when that is deleted and made again.
    const place = [process.cwd(), statOf(process.cwd())?.ino];
    return {
      java: worker.jdk.java,
      args,
      key: keyOf([worker.jdk.id, args, place, VARIABLES.map((name) => process.env[name])]),
    };
  };
  // A parallel collector takes a sixth off a large build. Only a daemon lives long enough for the optimising compiler.
  return {
    ...launch(quickStartFlags(chosen, 'Parallel')),
    daemon: wantsDaemon ? outsideProject(launch(baseFlags(chosen, 'Parallel')), worker) : undefined,
  };
}

/** Windows cannot rename or delete a folder that is a process's working directory, and a daemon outlives its build. */
export function outsideProject(launch: Launch, { jdk }: Worker, platform = process.platform): Launch {
  return platform === 'win32'
    ? { ...launch, cwd: jdk.home, args: [`-Duser.dir=${process.cwd()}`, ...launch.args] }
    : launch;
}

/** Puts the plugin on the class path of a forked javac's JVM, where no processor path hides it. */
export function forkFlags({ jar }: Worker, chosen: readonly string[]): string[] {
  const flags = [`-Djava.class.path=${jar}`, ...EXPORT_FLAGS, ...OPEN_FLAGS];
  return [...quickStartFlags(chosen), ...flags].map((flag) => `-J${flag}`);
}

/**
 * On two cores the optimising JIT compiler slows even the largest clean build. JDK 25's ahead-of-time cache is left out
 * too: it would save 55 ms for each start, but slow down the first build on each machine.
 */
export const quickStartFlags = (chosen: readonly string[], collector: Collector = 'Serial'): string[] => [
  '-XX:TieredStopAtLevel=1',
  ...baseFlags(chosen, collector),
];

function baseFlags(chosen: readonly string[], preferred: Collector): string[] {
  const all = [...chosen, ...OPTION_VARIABLES.map((name) => process.env[name] ?? '')].join(' ');
  // The JVM refuses two collectors, and a first heap above the largest. A file of options may set either.
  if (/-XX:(VMOptionsFile|Flags)=|(^| )@/.test(all)) return ['-XX:-UsePerfData'];
  const collector = /\+Use\w+GC\b/.test(all) ? [] : [`-XX:+Use${preferred}GC`];
  const heap = /-Xm[snx]|HeapSize|RAM|NewSize/.test(all) ? [] : ['-Xms192m', '-Xmn96m'];
  // Without UsePerfData, a killed JVM leaves no file in the temporary folder.
  return ['-XX:-UsePerfData', ...collector, ...heap];
}
