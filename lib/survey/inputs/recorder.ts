import { readFileSync, type Stats } from 'node:fs';
import { classAbiHash } from '../../formats/class-abi.js';
import { noInputs, type Inputs, type JarInfo } from '../../model/inputs.js';
import { hashOf, mtimeOf, type Stamp } from '../../model/stamp.js';
import type { Disk } from '../../system/disk.js';
import { hashFile, keyOf } from '../../system/hash.js';
import { stampFile } from '../../system/stamp.js';
import { readJarInfo } from './jar-info.js';
import type { JarRule } from './resources.js';

/** Fills in Inputs, file by file. It hashes only the files that the previous Inputs cannot vouch for. */
export class Recorder {
  readonly inputs: Inputs;
  private readonly newest = new Map<string, number>();
  private readonly disk: Disk;
  private readonly everyByte: boolean;
  private readonly previous: Inputs | undefined;

  /** With `everyByte`, a class counts by its contents and not by its ABI. */
  constructor(settings: Inputs['settings'], everyByte: boolean, previous: Inputs | undefined, disk: Disk) {
    this.disk = disk;
    this.inputs = { ...noInputs(), settings };
    this.everyByte = everyByte;
    this.previous = previous;
  }

  /** Adds a file that concerns every source. */
  addFile(file: string): void {
    const seen = this.look(file);
    if (seen) this.inputs.files[file] ??= seen.hash;
  }

  /** Adds a file of a processor's or plugin's own code, which concerns every source with every byte. */
  addCode(file: string): void {
    const seen = this.look(file, true);
    if (seen) this.inputs.files[file] = seen.hash;
  }

  /** Adds a file that only processors read. */
  addResource(file: string): void {
    const seen = this.look(file, true);
    if (seen) this.inputs.resources[file] = seen.hash;
  }

  /** `parts` are the file itself and those that it imports. */
  addLombokConfig(file: string, parts: readonly string[]): void {
    this.inputs.lombokConfigs[file] = keyOf(parts.map((part) => this.look(part)?.hash));
  }

  /** Stamps a file that javac may open as a jar, whatever its name. Undefined when it is missing. */
  openJar(file: string, rule: JarRule): { hash: string; info: JarInfo } | undefined {
    const { inputs, previous } = this;
    const known = previous?.contents[file];
    const stamp = keep(inputs.contents, file, known, hashFile, this.disk.stat(file));
    if (!stamp) return undefined;
    const last = known && hashOf(known) === hashOf(stamp) ? previous.jars[file] : undefined;
    const info = (inputs.jars[file] ??= last?.rule === rule.key ? last : readJarInfo(file, rule));
    return { hash: hashOf(stamp), info };
  }

  /** Adds a class file or source that concerns only the users of the class. `place` names its entry on the path. */
  addClass(file: string, name: string, place: string): void {
    const seen = this.look(file);
    if (!seen) return;
    // Of a class and its source, javac takes the newer, so that is marked.
    const isNewest = seen.mtime > (this.newest.get(name) ?? 0);
    if (isNewest) this.newest.set(name, seen.mtime);
    const { library } = this.inputs;
    library[name] = `${library[name] ?? ''}${place}:${seen.hash}${file.endsWith('.java') && isNewest ? '!' : ' '}`;
  }

  /** Stamps a file. Undefined when it is missing, or is a class of which javac observes nothing. */
  private look(file: string, everyByte = this.everyByte): { hash: string; mtime: number } | undefined {
    const { inputs, previous } = this;
    const stamp =
      !everyByte && file.endsWith('.class')
        ? keep(inputs.abis, file, previous?.abis[file], (name) => classAbiHash(readFileSync(name)))
        : keep(inputs.contents, file, previous?.contents[file], hashFile);
    const hash = stamp && hashOf(stamp);
    return stamp && hash ? { hash, mtime: mtimeOf(stamp) } : undefined;
  }
}

function keep<Hash>(
  stamps: Record<string, Stamp<Hash>>,
  file: string,
  known: Stamp<Hash> | undefined,
  readHash: (file: string) => Hash,
  stats?: Stats,
): Stamp<Hash> | undefined {
  const stamp = stamps[file] ?? stampFile(file, known, readHash, stats);
  if (stamp) stamps[file] = stamp;
  return stamp;
}
