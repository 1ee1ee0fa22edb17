import type { FolderRule, Footprint } from '../model/footprint.js';
import { isInside } from '../system/paths.js';
import { MISSING, signatureOf } from './signature.js';

/** A file or folder that a build has read, or would have read if it had been there. */
export interface WatchedInput {
  /** Is equal for two inputs exactly if they stand for the same files. */
  readonly id: string;
  readonly path: string;
  readonly rule: FolderRule | undefined;
  /** Which method of `Footprint` noted it. */
  readonly kind: 'sources' | 'named' | 'found';
  readonly existed: boolean;
}

/** Collects one build's footprint. */
export class FootprintRecorder implements Footprint {
  readonly inputs = new Map<string, WatchedInput>();
  readonly outputFolders = new Set<string>();
  readonly outputLists: (() => readonly string[])[] = [];
  readonly warmUps: (() => Promise<void>)[] = [];
  readonly startedAt = Date.now();

  constructor(
    private readonly basedir: string,
    readonly stepWrote: Footprint['stepWrote'],
  ) {}

  readsSources(folder: string, rule: FolderRule): void {
    this.add(folder, rule, 'sources');
  }

  reads(path: string, rule?: FolderRule): void {
    this.add(path, rule, 'named');
  }

  found(file: string): void {
    this.add(file, undefined, 'found');
  }

  /** A folder that holds the whole project also holds its inputs. There, only the files that were written are outputs. */
  writesInto(folder: string): void {
    if (!isInside(this.basedir, folder)) this.outputFolders.add(folder);
  }

  leaves(listOutputs: () => readonly string[]): void {
    this.outputLists.push(listOutputs);
  }

  offersWarmUp(warmUp: () => Promise<void>): void {
    this.warmUps.push(warmUp);
  }

  private add(path: string, rule: FolderRule | undefined, kind: WatchedInput['kind']): void {
    const id = `${path}\0${kind}\0${rule?.key ?? ''}`;
    if (!this.inputs.has(id)) this.inputs.set(id, { id, path, rule, kind, existed: signatureOf(path) !== MISSING });
  }
}
