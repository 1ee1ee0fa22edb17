import { hashOf, mtimeOf, stampFile, type Stamp } from '../../system/stamp.js';
import { classApiHash } from '../../formats/class-abi.js';
import { manifestClassPath } from '../../formats/manifest.js';

/** All that the compiler may read besides the build's own sources. */
export interface Inputs {
  /** A difference here means compiling everything. Each key names its input for the log. */
  readonly environment: Record<string, string>;
  /** The classes and stray sources in folders on the class and source paths. A difference concerns only their users. */
  readonly library: Record<string, string>;
  /** Stamps by path, with the hash of the contents or, in `apis`, of a class's API. */
  readonly contents: Record<string, Stamp>;
  readonly apis: Record<string, Stamp>;
  /** For each jar that has them, the entries of its manifest's Class-Path. */
  readonly manifests: Record<string, string[]>;
}

/** Fills in Inputs, file by file. With `deep`, a class counts byte for byte and not by its API. */
export class Recorder {
  readonly inputs: Inputs;
  private readonly newest = new Map<string, number>();
  private readonly deep: boolean;
  private readonly previous: Inputs | undefined;

  constructor(settings: Inputs['environment'], deep: boolean, previous: Inputs | undefined) {
    // A class may be called "constructor".
    const library = Object.create(null) as Inputs['library'];
    this.inputs = { environment: { ...settings }, library, contents: {}, apis: {}, manifests: {} };
    this.deep = deep;
    this.previous = previous;
  }

  /** Adds a file that concerns every source. For a jar, returns what its manifest adds to the classpath. */
  addFile(file: string): string[] {
    const stamp = file in this.inputs.environment ? undefined : this.stamp(file);
    if (!stamp) return [];
    this.inputs.environment[file] = hashOf(stamp);
    if (!/\.(jar|zip)$/i.test(file)) return [];
    const before = this.previous?.contents[file];
    const linked =
      before && hashOf(before) === hashOf(stamp) ? (this.previous?.manifests[file] ?? []) : manifestClassPath(file);
    if (linked.length > 0) this.inputs.manifests[file] = linked;
    return linked;
  }

  /** Adds a class file or source that concerns only the users of the class. */
  addClass(file: string, name: string): void {
    const stamp = this.stamp(file);
    if (!stamp) return;
    // Of a class and its source, javac takes the newer.
    const isNewest = mtimeOf(stamp) > (this.newest.get(name) ?? 0);
    if (isNewest) this.newest.set(name, mtimeOf(stamp));
    const { library } = this.inputs;
    library[name] = `${library[name] ?? ''}${hashOf(stamp)}${file.endsWith('.java') && isNewest ? '!' : ' '}`;
  }

  /** Undefined when the file is missing, or shows javac nothing. */
  private stamp(file: string): Stamp | undefined {
    const kind = !this.deep && file.endsWith('.class') ? 'apis' : 'contents';
    const stamp =
      this.inputs[kind][file] ??
      stampFile(file, this.previous?.[kind][file], kind === 'apis' ? classApiHash : undefined);
    if (stamp) this.inputs[kind][file] = stamp;
    return stamp && hashOf(stamp) !== '' ? stamp : undefined;
  }
}
