import type { Stats } from 'node:fs';
import path from 'node:path';
import type { FSWatcher } from 'chokidar';
import type { Logger } from '../model/log.js';
import { errorCode, messageOf } from '../system/errors.js';
import { isInside, unique } from '../system/paths.js';
import { InputSet } from './input-set.js';
import { isFolderSignature, signatureOf } from './signature.js';

/** Linux drops events without a word once some thousands are unread. So after this many, all is scanned again. */
const MANY_EVENTS = 2000;
const POLLING_INTERVAL_MS = 500;

const raise = (setting: string, value: number): string =>
  `To raise it: echo fs.inotify.${setting}=${value} | sudo tee -a /etc/sysctl.conf && sudo sysctl -p`;

/** What to tell the user for each error with which the system refuses another watch. */
const LIMITS: Readonly<Record<string, string>> = {
  ENOSPC: `The system's limit on watched folders is reached. ${raise('max_user_watches', 524_288)}`,
  EMFILE:
    process.platform === 'linux'
      ? `The system's limit on watching processes is reached. ${raise('max_user_instances', 1024)}`
      : "The system's limit on open files is reached. To raise it: ulimit -n 10240",
};

/**
 * Reports the inputs that may have changed. The system watches the project from its top, so that moving a folder above an
 * input shows too, and any folder of inputs elsewhere. Other paths, such as the jars of a repository, are polled.
 */
export class Monitor {
  private inputs = InputSet.empty();
  private watcher: FSWatcher | undefined;
  /** The signature that each polled path had last. */
  private polled = new Map<string, string>();
  /** When it last became doubtful that every folder is still watched. The next `follow` then starts afresh. */
  doubtfulSince: number | undefined;
  private eventCount = 0;
  private hasReachedLimit = false;

  constructor(
    private readonly projectFolders: readonly string[],
    private readonly log: Logger,
    private readonly onChange: (file: string) => void,
    private readonly onDoubt: () => void,
  ) {}

  /** Watches these inputs from now on. Returns the inputs that have been watched without a gap since the last call. */
  async follow(inputs: InputSet): Promise<InputSet> {
    const mayHaveGaps = this.doubtfulSince !== undefined;
    const earlier = mayHaveGaps ? InputSet.empty() : this.inputs;
    this.inputs = inputs;
    this.eventCount = 0;
    const paths = unique(inputs.inputs.map((input) => input.path));
    const outside = paths.filter((file) => !this.projectFolders.some((folder) => isInside(file, folder)));
    this.polled = new Map(outside.map((file) => [file, this.polled.get(file) ?? signatureOf(file)]));
    if (!mayHaveGaps && inputs.isPartOf(earlier)) return earlier;

    const outerFolders = outside.filter((file) => isFolderSignature(signatureOf(file)));
    const roots = unique([...this.projectFolders.filter((folder) => inputs.enters(folder)), ...outerFolders]);
    const outermost = roots.filter((root) => !roots.some((other) => other !== root && isInside(root, other)));
    // Watchers share the system's handles, so one that may have lost track of a folder must go first.
    if (mayHaveGaps) {
      await this.close();
      this.doubtfulSince = undefined;
    }
    await this.open(outermost);
    return earlier;
  }

  /** Looks at the polled paths. */
  poll(): void {
    for (const [file, before] of this.polled) {
      const now = signatureOf(file);
      if (now === before) continue;
      this.polled.set(file, now);
      if (isFolderSignature(now)) this.doubt();
      this.onChange(file);
    }
  }

  async close(): Promise<void> {
    await this.watcher?.close();
    this.watcher = undefined;
  }

  /** Starts a new watcher, and ends the old one only then, so that no change falls between the two. */
  private async open(roots: string[]): Promise<void> {
    const { watch } = await import('chokidar');
    const watcher = watch(roots, {
      ignored: (file, stats) => !this.concerns(path.resolve(file), stats),
      ignoreInitial: true,
      ignorePermissionErrors: true,
      atomic: false,
      ...(this.hasReachedLimit && { backend: 'polling', pollingInterval: POLLING_INTERVAL_MS }),
    });
    watcher.on('error', (error) => this.onError(error));
    watcher.on('all', (event, file) => {
      // The files of a folder that comes or goes have events of their own.
      if (event.endsWith('Dir') ? this.inputs.names(file) : this.inputs.reads(file)) this.onChange(file);
    });
    watcher.on('raw', (event, name, details) => this.onSystemEvent(event, name, details));
    if (roots.length > 0) await new Promise<void>((resolve) => watcher.once('ready', resolve));
    await this.close();
    this.watcher = watcher;
  }

  private concerns(file: string, stats: Stats | undefined): boolean {
    if (stats?.isFile()) return this.inputs.reads(file);
    return this.inputs.enters(file) || (!stats?.isDirectory() && this.inputs.reads(file));
  }

  /**
   * The watcher can lose a folder that is deleted and made again in quick turns, as by checkouts. And it says nothing of a file
   * that is gone again before it looks, though a build may have read that file.
   */
  private onSystemEvent(event: string, name: string | null, details: unknown): void {
    if (++this.eventCount === MANY_EVENTS) this.doubt();
    const { watchedPath } = (details ?? {}) as { watchedPath?: string };
    if (event !== 'rename' || !name || watchedPath === undefined) return;
    const file = path.resolve(watchedPath, name);
    if (this.inputs.reads(file)) this.onChange(file);
    if (this.inputs.enters(file) && isFolderSignature(signatureOf(file))) this.doubt();
  }

  private doubt(): void {
    this.doubtfulSince = performance.now();
    this.onDoubt();
  }

  private onError(error: unknown): void {
    const limit = LIMITS[errorCode(error) ?? ''];
    if (limit === undefined) {
      this.log.warn(`A change may go unnoticed, as a path cannot be watched: ${messageOf(error)}`);
    } else if (!this.hasReachedLimit) {
      this.log.error(`${limit}\nUntil then files are polled, which is slower.`);
      this.hasReachedLimit = true;
      this.doubt();
    }
  }
}
