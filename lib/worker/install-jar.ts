import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Logger } from '../model/log.js';
import type { Setup } from '../model/task.js';
import { keyOf } from '../system/hash.js';
import type { JavaSources } from '../system/java-sources.js';
import type { Jdk } from '../system/jdk.js';
import { withLock } from '../system/lock.js';
import { nameUnder } from '../system/paths.js';
import { jvmFailure, runProgram, showsJvmFailure, WITHOUT_USER_FLAGS } from '../system/process.js';
import { Queues } from '../system/queues.js';
import { withScratch } from '../system/scratch.js';
import { isFile, sizeAndTimeOf } from '../system/stat.js';
import { markUsed, removeUnused } from '../system/unused.js';
import { userCache } from '../system/user-cache.js';
import { walk } from '../system/walk.js';
import { removeTree, writeAtomically } from '../system/write.js';
import { quickStartFlags } from './launch.js';

/** How to make a jar of Java code that we ship as source, and compile once for each JDK. */
export interface JarRecipe {
  /** The folder in the user's cache that holds this jar for every JDK. */
  readonly cacheName: string;
  readonly jarName: string;
  readonly sources: JavaSources;
  readonly javacArguments: readonly string[];
  /** The contents of the jar's text files, by name. Besides these, the jar holds the classes below `gulpantjavac`. */
  readonly resources: Readonly<Record<string, string>>;
  /**
   * The classes that are left out of the jar if they do not compile, as code that uses javac's internals may not on
   * some JDK. If any other class fails, the JDK is remembered as unsupported. Without this field, every compile error
   * is thrown.
   */
  readonly optionalClasses?: readonly string[];
  /** A second file that is made from the jar and kept beside it. It is missing if the JDK cannot make it. */
  readonly derivedFile?: {
    readonly name: string;
    make(built: BuiltJar, file: string): Promise<void>;
  };
}

/** A jar that has just been built. Its sources and scratch folder are still on disk. */
export interface BuiltJar {
  readonly jar: string;
  readonly sources: readonly string[];
  /** The javac arguments that compiled the jar's classes, without the sources. */
  readonly args: readonly string[];
  readonly scratch: string;
}

/**
 * The text of the receipt when the code does not compile on a JDK. The build is not tried again until the JDK or this
 * package's Java code changes.
 */
const UNSUPPORTED = 'unsupported';

/** Returns the path of the jar for a JDK, and builds it on first use. Returns undefined if the JDK is unsupported. */
export async function installJar(
  recipe: JarRecipe,
  jdk: Jdk,
  { log, warm }: Pick<Setup, 'log' | 'warm'>,
): Promise<string | undefined> {
  const folder = path.join(userCache(recipe.cacheName), keyOf([jdk.id, recipe.sources.key]));
  const jar = path.join(folder, recipe.jarName);
  const files = recipe.derivedFile ? [jar, path.join(folder, recipe.derivedFile.name)] : [jar];
  // The receipt is written last, and holds a key of the files' sizes and times. A damaged file, which could crash a
  // JVM, no longer matches it and is rebuilt.
  const receiptFile = path.join(folder, 'receipt');
  const readReceipt = (): string | undefined => (isFile(receiptFile) ? readFileSync(receiptFile, 'utf8') : undefined);
  const keyOfFiles = (): string => keyOf(files.map(sizeAndTimeOf));
  const needsBuilding = (): boolean => ![UNSUPPORTED, keyOfFiles()].includes(readReceipt() ?? '');
  const build = async (): Promise<void> => {
    // Another process may have built the jar while this one waited for the lock.
    if (!needsBuilding()) return;
    const isSupported = await buildJar(recipe, jdk, jar, log);
    writeAtomically(receiptFile, isSupported ? keyOfFiles() : UNSUPPORTED);
  };
  markUsed(folder);
  if (needsBuilding()) await warm.get(Queues).run(folder, () => withLock(folder, build));
  // Old jars are removed a moment later, so that this does not delay the start of the JVM.
  setImmediate(() => removeUnused(path.dirname(folder)));
  return readReceipt() === UNSUPPORTED ? undefined : jar;
}

/** Builds the jar, and returns whether the JDK is supported. The caller must hold the lock of the jar's folder. */
async function buildJar(recipe: JarRecipe, jdk: Jdk, jar: string, log: Logger): Promise<boolean> {
  const { derivedFile } = recipe;
  const folder = path.dirname(jar);
  // A killed build may have left its files.
  removeTree(path.join(folder, 'scratch'));
  if (derivedFile) rmSync(path.join(folder, derivedFile.name), { force: true });
  return withScratch(path.join(folder, 'scratch'), async (scratch) => {
    const classes = path.join(scratch, 'classes');
    mkdirSync(classes);
    // The sources are copied because, on Windows, javac may be unable to read the project's path on its command line.
    // The cache's path has been checked for that.
    const copies = recipe.sources.files.map((file) => {
      const copy = path.join(scratch, path.basename(file));
      writeFileSync(copy, readFileSync(file));
      return copy;
    });
    const args = [...recipe.javacArguments, '-cp', classes, '-d', classes];
    const sources = await compileSources(recipe, jdk, args, copies, log);
    if (!sources) return false;
    writeAtomically(jar, await pack(classes, recipe));
    await derivedFile?.make({ jar, sources, args, scratch }, path.join(folder, derivedFile.name));
    return true;
  });
}

/**
 * Compiles the sources, and leaves out the optional ones that fail. Returns those that compiled, or undefined if a
 * required one failed.
 */
async function compileSources(
  recipe: JarRecipe,
  jdk: Jdk,
  args: readonly string[],
  sources: readonly string[],
  log: Logger,
): Promise<readonly string[] | undefined> {
  const jvmFlags = quickStartFlags([]).map((flag) => `-J${flag}`);
  const command = [...jvmFlags, '-nowarn', '-proc:none', ...args, ...sources];
  const { status, output } = await runProgram(jdk.javac, command, WITHOUT_USER_FLAGS);
  if (status === 0) return sources;

  const { optionalClasses } = recipe;
  const failing = [...output.matchAll(/(\w+)\.java:\d+/g)].map(([, name = '']) => name);
  // A JDK is remembered as unsupported, so a passing fault of the machine must not be blamed on the JDK.
  const isMachineFault = showsJvmFailure(output) || failing.length === 0 || output.includes('error while writing');
  if (isMachineFault || !optionalClasses) throw jvmFailure(jdk.javac, output);
  log.debug(output);
  const remaining = sources.filter((file) => !failing.includes(path.basename(file, '.java')));
  const canDoWithout = remaining.length < sources.length && failing.every((name) => optionalClasses.includes(name));
  return canDoWithout ? compileSources(recipe, jdk, args, remaining, log) : undefined;
}

/** Returns the bytes of the jar. It is not compressed, so that a JVM loads it faster. */
async function pack(classes: string, { resources }: JarRecipe): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const entries: Record<string, Buffer> = {};
  for (const [name, text] of Object.entries(resources)) entries[name] = Buffer.from(text);
  for (const file of walk(path.join(classes, 'gulpantjavac'))) entries[nameUnder(file, classes)] = readFileSync(file);
  return zipSync(entries, { level: 0 });
}
