import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { nameUnder } from '../system/paths.js';
import { withScratch } from '../system/scratch.js';
import { walk } from '../system/walk.js';
import { removeTree, writeAtomically } from '../system/write.js';
import type { Logger } from '../model/log.js';
import { jvmFailure, runProgram, showsJvmFailure } from '../system/process.js';
import { workerSources } from './java-sources.js';
import { pluginArguments, writeSourceList } from './plugin.js';
import { EXPORT_FLAGS, JAVAC_PACKAGES, quickStartFlags, type Worker } from './launch.js';

/** Compiles the worker into its jar, and records a class-data archive that halves javac's start-up. */
export async function buildWorker(worker: Worker, log: Logger): Promise<boolean> {
  const { jdk, jar, archive } = worker;
  const parent = path.join(path.dirname(jar), 'scratch');
  removeTree(parent);
  rmSync(archive, { force: true });
  return withScratch(parent, async (scratch) => {
    const classes = path.join(scratch, 'classes');
    mkdirSync(classes);
    // String concatenation through invokedynamic is slow to link in a new JVM.
    const args = [
      ...EXPORT_FLAGS,
      '-proc:none',
      '-XDstringConcat=inline',
      '-cp',
      classes,
      '-d',
      classes,
      ...workerSources().files,
    ];
    const { status, output } = await runProgram(jdk.javac, [
      ...quickStartFlags([]).map((flag) => `-J${flag}`),
      ...args,
    ]);
    if (status !== 0 && (showsJvmFailure(output) || !/\.java:\d+/.test(output))) throw jvmFailure(jdk.javac, output);
    if (status !== 0) {
      log.warn(
        `The resident compiler does not support JDK ${jdk.version}, so javac is forked and compiles every source.`,
      );
      log.debug(output);
      return false;
    }
    writeAtomically(jar, await pack(classes));

    const sources = writeSourceList(
      scratch,
      workerSources().files.map((file) => ({ path: file, inBatch: true })),
    );
    // A JDK without this feature fails here, and then runs without an archive.
    const training = [`-XX:ArchiveClassesAtExit=${archive}`, ...quickStartFlags([]), '-jar', jar, 'train'];
    const trained = await runProgram(jdk.java, [
      ...training,
      ...pluginArguments([], sources),
      ...args.filter((arg) => arg !== '-proc:none'),
    ]);
    if (trained.status !== 0) rmSync(archive, { force: true });
    return true;
  });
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
