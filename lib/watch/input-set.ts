import path from 'node:path';
import { groupBy } from '../model/group-by.js';
import { isInside, nameUnder } from '../system/paths.js';
import { COARSE_TICK_MS } from '../system/stamp.js';
import { statOf } from '../system/stat.js';
import { walk } from '../system/walk.js';
import type { FootprintRecorder, WatchedInput } from './recorder.js';

/** The file system's clock may lag behind the process's by this much. */
export const CLOCK_LAG_MS = 10;

/** All that is watched: the inputs of a build, without its own outputs. */
export class InputSet {
  readonly inputs: readonly WatchedInput[];
  private readonly ids: ReadonlySet<string>;
  private readonly byPath: ReadonlyMap<string, readonly WatchedInput[]>;
  /** The inputs' paths, and all folders above them. */
  private readonly onTheWay = new Set<string>();

  private constructor(
    noted: Iterable<WatchedInput>,
    private readonly outputFolders: ReadonlySet<string>,
  ) {
    const folders = [...outputFolders];
    const isOutput = ({ kind, path: file }: WatchedInput): boolean =>
      kind === 'found' ? folders.some((folder) => isInside(file, folder)) : kind === 'named' && outputFolders.has(file);
    this.inputs = [...noted].filter((input) => !isOutput(input));
    this.ids = new Set(this.inputs.map(({ id }) => id));
    this.byPath = groupBy(this.inputs, (input) => input.path);
    for (const input of this.inputs) this.onTheWay.add(input.path);
    // A loop over a Set also visits what is added meanwhile, so this one climbs to the root.
    for (const each of this.onTheWay) this.onTheWay.add(path.dirname(each));
  }

  static empty(): InputSet {
    return new InputSet([], new Set());
  }

  /** Returns what to watch after a build. One that failed may not have got as far as the one before, whose inputs stay. */
  after({ inputs, outputFolders }: FootprintRecorder, hasFailed: boolean): InputSet {
    if (!hasFailed) return new InputSet(inputs.values(), outputFolders);
    const kept = this.inputs.filter(({ id }) => !inputs.has(id));
    return new InputSet([...kept, ...inputs.values()], new Set([...this.outputFolders, ...outputFolders]));
  }

  /** Whether a watcher that was set up for the other set also covers this one. */
  isPartOf(other: InputSet): boolean {
    return isSubset(this.ids, other.ids) && isSubset(other.outputFolders, this.outputFolders);
  }

  /** Whether a file or folder is itself an input. */
  names(file: string): boolean {
    return this.byPath.has(file);
  }

  /** Whether a build would read this file. */
  reads(file: string): boolean {
    return this.names(file) || this.someAbove(file, ({ rule }, name) => rule?.reads(name));
  }

  /** Whether an input may lie in or below this folder. */
  enters(folder: string): boolean {
    if (this.onTheWay.has(folder)) return true;
    return !this.outputFolders.has(folder) && this.someAbove(folder, ({ rule }, name) => rule?.enters(name));
  }

  /**
   * Whether an input that the `earlier` set lacks may have changed since a time, while nothing watched it yet. A folder's own
   * time shows a deletion, but also a file of no concern.
   */
  mayHaveChangedSince(time: number, earlier: InputSet, isOwn: (file: string) => boolean): boolean {
    const isRecent = (file: string): boolean => {
      const ctime = statOf(file)?.ctimeMs ?? 0;
      return ctime >= time - (ctime % 1000 === 0 ? COARSE_TICK_MS : CLOCK_LAG_MS) && !isOwn(file);
    };
    const hasChanged = ({ path: root, rule, existed }: WatchedInput): boolean => {
      const stats = statOf(root);
      const existsNow = stats !== undefined;
      if (existed !== existsNow) return !isOwn(root);
      if (!stats?.isDirectory()) return isRecent(root);
      if (!rule) return false;
      const folders = [root];
      const enter = (folder: string): boolean => {
        const isEntered = !this.outputFolders.has(folder) && rule.enters(nameUnder(folder, root));
        if (isEntered) folders.push(folder);
        return isEntered;
      };
      const files = walk(root, { enter }).filter((file) => rule.reads(nameUnder(file, root)));
      return [...folders, ...files].some(isRecent);
    };
    try {
      return this.inputs.some((input) => !earlier.ids.has(input.id) && hasChanged(input));
    } catch {
      // The build says what is wrong with the path, if that matters.
      return true;
    }
  }

  private someAbove(file: string, test: (input: WatchedInput, name: string) => boolean | undefined): boolean {
    for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
      if (this.byPath.get(folder)?.some((input) => test(input, nameUnder(file, folder)))) return true;
      // What lies in an output folder belongs to no input further up.
      if (folder === path.dirname(folder) || this.outputFolders.has(folder)) return false;
    }
  }
}

const isSubset = (a: ReadonlySet<string>, b: ReadonlySet<string>): boolean => [...a].every((item) => b.has(item));
