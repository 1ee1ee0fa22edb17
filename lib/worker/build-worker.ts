import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { nameUnder } from '../system/paths.js';
import { withScratch } from '../system/scratch.js';
import { walk } from '../system/walk.js';
import { removeTree, writeAtomically } from '../system/write.js';
import type { Logger } from '../model/log.js';
import type { Jdk } from '../system/jdk.js';
import { jvmFailure, WITHOUT_USER_FLAGS, runProgram, showsJvmFailure } from '../system/process.js';
import { workerSources } from './java-sources.js';
import { pluginArguments } from './plugin.js';
import { listEntry, writeSourceList } from './source-list.js';
import { EXPORT_FLAGS, JAVAC_PACKAGES, quickStartFlags, type Worker } from './launch.js';

/** A build can do without these classes, so one that does not compile on some JDK is left out. See OptionalPart.java. */
const OPTIONAL = [
  ...['BodyStripper', 'LeanParsers', 'MarkedDiagnostics', 'WarmUp'],
  ...['ProcessorWatch', 'WatchedProcessor', 'WatchedRound', 'ElementWatch', 'ResourceWatch'],
];

/** Compiles the worker into its jar, with a class-data archive that halves javac's start-up. False if it does not compile. */
export async function buildWorker(worker: Worker, log: Logger): Promise<boolean> {
  const { jdk, jar, archive } = worker;
  const parent = path.join(path.dirname(jar), 'scratch');
  removeTree(parent);
  rmSync(archive, { force: true });
  return withScratch(parent, async (scratch) => {
    const classes = path.join(scratch, 'classes');
    mkdirSync(classes);
    // Copied, as Java's launcher can read the cache's path, but on Windows perhaps not the project's.
    const sources = workerSources().files.map((file) => {
      const copy = path.join(scratch, path.basename(file));
      writeFileSync(copy, readFileSync(file));
      return copy;
    });
    // String concatenation through invokedynamic is slow to link in a new JVM.
    const args = [...EXPORT_FLAGS, '-XDstringConcat=inline', '-cp', classes, '-d', classes];
    const compiled = await compileWhatCan(jdk, args, sources, log);
    if (!compiled) return false;
    writeAtomically(jar, await pack(classes));

    const list = writeSourceList(
      scratch,
      compiled.map((file) => listEntry({ path: file, inBatch: true, isOnCommandLine: true })),
    );
    // A JDK without this feature fails here, and then runs without an archive.
    const training = [`-XX:ArchiveClassesAtExit=${archive}`, ...quickStartFlags([]), '-jar', jar, 'train'];
    const trained = await runProgram(
      jdk.java,
      [...training, ...pluginArguments([], list), ...args, ...compiled],
      WITHOUT_USER_FLAGS,
    );
    if (trained.status !== 0) rmSync(archive, { force: true });
    return true;
  });
}

/** Returns the sources that compiled; undefined when one that is needed does not. */
async function compileWhatCan(
  jdk: Jdk,
  args: readonly string[],
  sources: readonly string[],
  log: Logger,
): Promise<readonly string[] | undefined> {
  const jvmFlags = quickStartFlags([]).map((flag) => `-J${flag}`);
  const { status, output } = await runProgram(
    jdk.javac,
    [...jvmFlags, '-nowarn', '-proc:none', ...args, ...sources],
    WITHOUT_USER_FLAGS,
  );
  if (status === 0) return sources;
  const failing = [...output.matchAll(/(\w+)\.java:\d+/g)].map(([, name = '']) => name);
  // The answer is remembered, so a fault of the machine must not be taken for one of the JDK.
  if (showsJvmFailure(output) || failing.length === 0 || output.includes('error while writing'))
    throw jvmFailure(jdk.javac, output);
  log.debug(output);
  const rest = sources.filter((file) => !failing.includes(path.basename(file, '.java')));
  return rest.length < sources.length && failing.every((name) => OPTIONAL.includes(name))
    ? compileWhatCan(jdk, args, rest, log)
    : undefined;
}

async function pack(classes: string): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  // Opened in the manifest: as flags they would switch off the JVM's archived module graph.
  const opens = JAVAC_PACKAGES.map((name) => `jdk.compiler/com.sun.tools.javac.${name}`).join('\n  ');
  const manifest = `Manifest-Version: 1.0\nMain-Class: gulpantjavac.server.Worker\nAdd-Opens: ${opens}\n`;
  const entries = {
    'META-INF/MANIFEST.MF': Buffer.from(manifest),
    'META-INF/services/com.sun.source.util.Plugin': Buffer.from('gulpantjavac.facts.BuildPlugin\n'),
    ...Object.fromEntries(walk(classes).map((file) => [nameUnder(file, classes), readFileSync(file)])),
  };
  return zipSync(entries, { level: 0 });
}
