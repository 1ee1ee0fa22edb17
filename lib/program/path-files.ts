import { readFileSync } from 'node:fs';
import path from 'node:path';
import { manifestOf } from '../formats/manifest.js';
import { matchesPattern, parsePattern, type Pattern } from '../formats/patterns.js';
import { withZip } from '../formats/zip.js';
import { hashOf, type Stamp } from '../model/stamp.js';
import { errorCode } from '../system/errors.js';
import { jarsIn } from '../system/globs.js';
import { hash, hashFile } from '../system/hash.js';
import { isIgnoredByDefault } from '../system/ignored.js';
import { nameUnder } from '../system/paths.js';
import { stampFile } from '../system/stamp.js';
import { isDirectory, isFile } from '../system/stat.js';
import { entriesOf, mayHoldJava, walk } from '../system/walk.js';
import { DRAFT_SUFFIX } from '../system/write.js';

export const MODULE_INFO = 'module-info.class';

/** What all the files on a program's paths have. */
interface StampedFile {
  /** Tells it from all others. Its path does not, as one entry may lie below another. */
  readonly id: string;
  readonly path: string;
  /** The folder or jar on the path. */
  readonly entry: string;
  /** Its path below a folder, with forward slashes. A jar has its file's name. */
  readonly name: string;
  readonly stamp: Stamp;
}

/** A class file in a folder. Its bytes are kept, as the next version is compared with them when they are gone from disk. */
export type ClassFile = StampedFile & { readonly kind: 'class'; readonly bytes: Buffer };

/** A file whose change concerns the running program. `linked` are the entries of a jar's Class-Path. */
export type PathFile =
  | ClassFile
  | (StampedFile & { readonly kind: 'resource' })
  | (StampedFile & { readonly kind: 'jar'; readonly linked: readonly string[] });

export const isClassFile = (file: PathFile): file is ClassFile => file.kind === 'class';

/** Returns the binary name of the class that the JVM would look for in this file. */
export const classNameOf = ({ name }: ClassFile): string => name.slice(0, -'.class'.length).replaceAll('/', '.');

/** One look at the files on a program's paths. It reads only those that have changed since the look before. */
export class PathFiles {
  private readonly byEntry = new Map<string, PathFile[]>();
  private readonly previous: ReadonlyMap<string, PathFile>;
  private readonly live: readonly Pattern[];

  constructor(
    liveResources: readonly string[],
    private readonly cachedir: string,
    lookBefore?: PathFiles,
  ) {
    this.live = liveResources.map(parsePattern);
    this.previous = new Map([...(lookBefore?.byEntry.values() ?? [])].flat().map((file) => [file.id, file]));
  }

  /** Returns the files of these folders and jars in order, with those that the jars' manifests add. */
  on(entries: readonly string[]): PathFile[] {
    const all = new Set(entries);
    const files: PathFile[][] = [];
    // A loop over a Set also visits what is added meanwhile.
    for (const entry of all) {
      const own = this.byEntry.get(entry) ?? this.read(entry);
      this.byEntry.set(entry, own);
      files.push(own);
      if (own[0]?.kind === 'jar') own[0].linked.forEach((linked) => all.add(linked));
    }
    return files.flat();
  }

  private read(entry: string): PathFile[] {
    if (!isDirectory(entry)) return this.readFile(entry, entry, 'jar');
    const files = walk(entry, { enter: (folder, name) => mayHoldJava(name) && folder !== this.cachedir });
    return files.sort().flatMap((file) => {
      if (file.endsWith('.class')) return this.readFile(file, entry, 'class');
      return this.needsRestart(file, nameUnder(file, entry)) ? this.readFile(file, entry, 'resource') : [];
    });
  }

  /** A source beside its class is no resource, though the JVM could read it as one. */
  private needsRestart(file: string, name: string): boolean {
    if (name.endsWith(DRAFT_SUFFIX) || isIgnoredByDefault(name)) return false;
    if (name.endsWith('.java') && isFile(file.replace(/java$/, 'class'))) return false;
    return !this.live.some((pattern) => matchesPattern(pattern, name.split('/')));
  }

  /** Returns no file if it is missing, as it may be while another program writes to the folder. */
  private readFile(file: string, entry: string, kind: PathFile['kind']): PathFile[] {
    const id = `${entry}\0${file}`;
    const previous = this.previous.get(id);
    let bytes: Buffer | undefined;
    const readHash = (): string => {
      if (kind !== 'class') return hashFile(file);
      bytes = readFileSync(file);
      return hash(bytes);
    };
    try {
      const stamp = stampFile(file, previous?.stamp, readHash);
      if (!stamp) return [];
      const name = kind === 'jar' ? path.basename(file) : nameUnder(file, entry);
      const common = { id, path: file, entry, name, stamp };
      if (previous && hashOf(previous.stamp) === hashOf(stamp)) return [{ ...previous, ...common }];
      if (bytes) return [{ ...common, kind: 'class', bytes }];
      return [kind === 'jar' ? { ...common, kind, linked: linkedBy(file) } : { ...common, kind: 'resource' }];
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return [];
      throw error;
    }
  }
}

/** Returns the modules on a module path, each of which is a jar or a class folder. An entry may be a folder of those. */
export function modulesOn(modulepath: readonly string[]): string[] {
  const isModule = (folder: string): boolean => isFile(path.join(folder, MODULE_INFO));
  return modulepath.flatMap((entry) => {
    if (!isDirectory(entry) || isModule(entry)) return [entry];
    const folders = entriesOf(entry).map((child) => child.path);
    return [...folders.filter(isModule).sort(), ...jarsIn(entry)];
  });
}

function linkedBy(jar: string): readonly string[] {
  try {
    return withZip(jar, (zip) => manifestOf(zip, jar).linked);
  } catch {
    // The JVM passes over a file that is no jar.
    return [];
  }
}
