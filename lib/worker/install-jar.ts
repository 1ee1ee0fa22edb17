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
import { isFile, statOf } from '../system/stat.js';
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
  /** The jar's text files, by name. Its classes are those below the package gulpantjavac. */
  readonly resources: Readonly<Record<string, string>>;
  /**
   * Set for code that uses javac's internals, and so may not compile on some JDK. These classes are then left out. If any
   * other fails, the JDK is remembered as unsupported. Without this field, a compile error is thrown.
   */
  readonly optionalClasses?: readonly string[];
  /** A further file beside the jar, which is made from it. A JDK may be unable to make it. */
  readonly companion?: {
    readonly name: string;
    make(built: BuiltJar, file: string): Promise<void>;
  };
}

/** A jar that has just been built. Its sources and scratch folder are still on disk. */
export interface BuiltJar {
  readonly jar: string;
  readonly sources: readonly string[];
  /** The arguments that compiled it, without the sources. */
  readonly args: readonly string[];
  readonly scratch: string;
}

/** The receipt for a JDK on which the code does not compile. Only another JDK or release changes that. */
const UNSUPPORTED = 'unsupported';

/** Returns the path of the jar for a JDK, and builds it on first use. Undefined when that JDK is unsupported. */
export async function installJar(
  recipe: JarRecipe,
  jdk: Jdk,
  { log, warm }: Pick<Setup, 'log' | 'warm'>,
): Promise<string | undefined> {
  const folder = path.join(userCache(recipe.cacheName), keyOf([jdk.id, recipe.sources.key]));
  const jar = path.join(folder, recipe.jarName);
  const files = recipe.companion ? [jar, path.join(folder, recipe.companion.name)] : [jar];
  // The receipt is written last, and holds a key of the files' stamps. So a damaged file, which could crash a JVM, is rebuilt.
  const receiptFile = path.join(folder, 'receipt');
  const readReceipt = (): string | undefined => (isFile(receiptFile) ? readFileSync(receiptFile, 'utf8') : undefined);
  const keyOfFiles = (): string => keyOf(files.map(statOf).map((stats) => [stats?.size, stats?.mtimeMs]));
  const needsBuilding = (): boolean => ![UNSUPPORTED, keyOfFiles()].includes(readReceipt() ?? '');
  const build = async (): Promise<void> => {
    // Another process may have built it while this one waited for the lock.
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

/** Resolves to false when the JDK is unsupported. The caller holds the lock of the jar's folder. */
async function buildJar(recipe: JarRecipe, jdk: Jdk, jar: string, log: Logger): Promise<boolean> {
  const { companion } = recipe;
  const folder = path.dirname(jar);
  // A killed build may have left its files.
  removeTree(path.join(folder, 'scratch'));
  if (companion) rmSync(path.join(folder, companion.name), { force: true });
  return withScratch(path.join(folder, 'scratch'), async (scratch) => {
    const classes = path.join(scratch, 'classes');
    mkdirSync(classes);
    // The sources are copied, as Java's launcher can read the cache's path, but on Windows perhaps not the project's.
    const copies = recipe.sources.files.map((file) => {
      const copy = path.join(scratch, path.basename(file));
      writeFileSync(copy, readFileSync(file));
      return copy;
    });
    const args = [...recipe.javacArguments, '-cp', classes, '-d', classes];
    const sources = await compileSources(recipe, jdk, args, copies, log);
    if (!sources) return false;
    writeAtomically(jar, await pack(classes, recipe));
    await companion?.make({ jar, sources, args, scratch }, path.join(folder, companion.name));
    return true;
  });
}

/** Returns the sources that compiled, after dropping optional ones that do not. Undefined when a needed one does not. */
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
  // "Unsupported" is remembered, so a fault of the machine must not be taken for one of the JDK.
  const isMachineFault = showsJvmFailure(output) || failing.length === 0 || output.includes('error while writing');
  if (isMachineFault || !optionalClasses) throw jvmFailure(jdk.javac, output);
  log.debug(output);
  const rest = sources.filter((file) => !failing.includes(path.basename(file, '.java')));
  const canDoWithout = rest.length < sources.length && failing.every((name) => optionalClasses.includes(name));
  return canDoWithout ? compileSources(recipe, jdk, args, rest, log) : undefined;
}

/** The jar is not compressed, so that a JVM loads it sooner. */
async function pack(classes: string, { resources }: JarRecipe): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const entries: Record<string, Buffer> = {};
  for (const [name, text] of Object.entries(resources)) entries[name] = Buffer.from(text);
  for (const file of walk(path.join(classes, 'gulpantjavac'))) entries[nameUnder(file, classes)] = readFileSync(file);
  return zipSync(entries, { level: 0 });
}
