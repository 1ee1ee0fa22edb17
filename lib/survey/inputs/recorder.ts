import { readFileSync, type Stats } from 'node:fs';
import { classAbiHash } from '../../formats/class-abi.js';
import { noInputs, type Inputs, type JarInfo } from '../../model/inputs.js';
import { hashOf, mtimeOf, type Stamp } from '../../model/stamp.js';
import type { Disk } from '../../system/disk.js';
import { hashFile, keyOf } from '../../system/hash.js';
import { stampFile } from '../../system/stamp.js';
import type { FileTimes } from './file-times.js';
import { jarInfoKey, readJarInfo } from './jar-info.js';
import type { JarRule } from './resources.js';

/** Fills in an Inputs, file by file. A file is hashed only if its previous stamp does not prove it unchanged. */
export class Recorder {
  readonly inputs = noInputs();

  /** With `countsEveryByte`, a class file is hashed by its contents and not by its ABI. */
  constructor(
    private readonly countsEveryByte: boolean,
    private readonly previous: Inputs | undefined,
    private readonly disk: Disk,
    private readonly times: FileTimes,
  ) {}

  /** Adds a file that concerns every source. A class file or source comes with the name of its class. */
  addFile(file: string, className?: string): void {
    const stamped = this.stamp(file);
    if (!stamped) return;
    const order = className === undefined ? '' : this.times.add(className, file, stamped.mtime);
    this.inputs.files[file] ??= stamped.hash + order;
  }

  /** Adds a file of a processor's or plugin's own code, which concerns every source with every byte. */
  addCode(file: string): void {
    const stamped = this.stamp(file, true);
    if (stamped) this.inputs.files[file] = stamped.hash;
  }

  /** Adds a file that only processors read. */
  addResource(file: string): void {
    const stamped = this.stamp(file, true);
    if (stamped) this.inputs.resources[file] = stamped.hash;
  }

  /** Adds a lombok.config. `parts` are the file itself and the files that it imports. */
  addLombokConfig(file: string, parts: readonly string[]): void {
    this.inputs.lombokConfigs[file] = keyOf(parts.map((part) => this.stamp(part)?.hash));
  }

  /** Stamps a file that javac may open as a jar, whatever its name. Returns undefined if the file is missing. */
  openJar(file: string, rule: JarRule): { hash: string; info: JarInfo } | undefined {
    const { inputs, previous } = this;
    const previousStamp = previous?.contents[file];
    const stamp = stampOnce(inputs.contents, file, previousStamp, hashFile, this.disk.stat(file));
    if (!stamp) return undefined;
    const previousInfo = previousStamp && hashOf(previousStamp) === hashOf(stamp) ? previous.jars[file] : undefined;
    inputs.jars[file] ??= previousInfo?.rule === jarInfoKey(rule) ? previousInfo : readJarInfo(file, rule);
    return { hash: hashOf(stamp), info: inputs.jars[file] };
  }

  /** Adds a class file or source that concerns only the users of the class. `folderKey` names its entry on the path. */
  addClass(file: string, name: string, folderKey: string): void {
    const stamped = this.stamp(file);
    if (!stamped) return;
    const order = this.times.add(name, file, stamped.mtime);
    const { library } = this.inputs;
    library[name] = `${library[name] ?? ''}${folderKey}:${stamped.hash}${order} `;
  }

  /** Stamps a file. Returns undefined if it is missing, or is a class without an ABI, such as a local class. */
  private stamp(file: string, countsEveryByte = this.countsEveryByte): { hash: string; mtime: number } | undefined {
    const { inputs, previous } = this;
    const stamp =
      !countsEveryByte && file.endsWith('.class')
        ? stampOnce(inputs.abis, file, previous?.abis[file], (name) => classAbiHash(readFileSync(name)))
        : stampOnce(inputs.contents, file, previous?.contents[file], hashFile);
    const hash = stamp && hashOf(stamp);
    return stamp && hash ? { hash, mtime: mtimeOf(stamp) } : undefined;
  }
}

/** Returns a file's stamp from `stamps`, after stamping the file and adding it there if need be. */
function stampOnce<Hash>(
  stamps: Record<string, Stamp<Hash>>,
  file: string,
  previousStamp: Stamp<Hash> | undefined,
  readHash: (file: string) => Hash,
  stats?: Stats,
): Stamp<Hash> | undefined {
  const stamp = stamps[file] ?? stampFile(file, previousStamp, readHash, stats);
  if (stamp) stamps[file] = stamp;
  return stamp;
}
