import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Setup } from '../model/task.js';
import type { Jdk } from '../system/jdk.js';
import { runProgram, WITHOUT_USER_FLAGS } from '../system/process.js';
import { installJar, type BuiltJar, type JarRecipe } from './install-jar.js';
import { WorkerSources } from './java-sources.js';
import { EXPORT_FLAGS, JAVAC_PACKAGES, JAVAC_ROOT, quickStartFlags, type WorkerFiles } from './launch.js';
import { pluginArguments } from './plugin.js';
import { listEntry, writeSourceList } from './source-list.js';

/** The oldest JDK that can run the worker. */
export const OLDEST_JDK = 11;

/** The file name of the JVM's class-data archive, which lies beside the worker's jar. */
const ARCHIVE_NAME = 'worker.jsa';

/** A build can do without these classes, so one that does not compile on some JDK is left out. See OptionalPart.java. */
const OPTIONAL_CLASSES = [
  ...['BodyStripper', 'LazyJars', 'LeanParsers', 'MarkedDiagnostics', 'WarmUp'],
  ...['ProcessorWatch', 'WatchedProcessor', 'WatchedRound', 'WatchedScope'],
  ...['ElementWatch', 'MemberWatch', 'TreeWatch', 'OriginWatch', 'ResourceWatch', 'OutputWatch', 'IdleOutputs'],
];

// The manifest opens javac's packages, as flags that did so would switch off the JVM's archived module graph.
const MANIFEST = `Manifest-Version: 1.0
Main-Class: gulpantjavac.server.Worker
Add-Opens: ${JAVAC_PACKAGES.map((name) => `${JAVAC_ROOT}.${name}`).join('\n  ')}
`;

/**
 * Returns the worker for a JDK, and builds it on first use. Returns undefined if the JDK cannot run the worker, in
 * which case its javac must be forked.
 */
export async function installWorker(jdk: Jdk, setup: Pick<Setup, 'log' | 'warm'>): Promise<WorkerFiles | undefined> {
  if (jdk.version < OLDEST_JDK) return undefined;
  const recipe: JarRecipe = {
    cacheName: 'workers',
    jarName: 'worker.jar',
    sources: setup.warm.get(WorkerSources),
    // String concatenation is compiled inline, because a new JVM is slow to link it through invokedynamic.
    javacArguments: [...EXPORT_FLAGS, '-XDstringConcat=inline'],
    resources: {
      'META-INF/MANIFEST.MF': MANIFEST,
      'META-INF/services/com.sun.source.util.Plugin': 'gulpantjavac.facts.BuildPlugin\n',
    },
    optionalClasses: OPTIONAL_CLASSES,
    derivedFile: { name: ARCHIVE_NAME, make: (built, archive) => makeArchive(jdk, built, archive) },
  };
  const jar = await installJar(recipe, jdk, setup);
  if (jar !== undefined) return { jdk, jar, archive: path.join(path.dirname(jar), ARCHIVE_NAME) };
  setup.log.warn(
    `The resident compiler does not support JDK ${jdk.version}, so javac is forked and compiles every source.`,
  );
  return undefined;
}

/**
 * Makes a class-data archive, which halves javac's start-up time. The JVM writes it at the end of a training run, in
 * which the worker compiles its own sources.
 */
async function makeArchive(jdk: Jdk, { jar, sources, args, scratch }: BuiltJar, archive: string): Promise<void> {
  const entries = sources.map((file) => listEntry({ path: file, inBatch: true, isOnCommandLine: true }));
  const javacArguments = [...pluginArguments([], writeSourceList(scratch, entries)), ...args, ...sources];
  const command = [`-XX:ArchiveClassesAtExit=${archive}`, ...quickStartFlags([]), '-jar', jar, 'train'];
  const { status } = await runProgram(jdk.java, [...command, ...javacArguments], WITHOUT_USER_FLAGS);
  // A JDK that cannot write archives fails the training run. Its worker then runs without one.
  if (status !== 0) rmSync(archive, { force: true });
}
