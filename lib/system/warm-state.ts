import { BuildError } from './errors.js';

/** One kind of thing that is kept between builds. Each is a class, which is defined beside the code that uses it. */
type WarmPart = object & {
  /** Resolves once the work that is under way has ended. */
  whenIdle?(): Promise<void>;
  /** Ends whatever would outlive the object itself, such as a process. */
  close?(): Promise<void>;
};

/**
 * Owns all that outlives a build: JVMs, folder listings, decoded state files, queues for locks, and answers from JDKs.
 * It is handed down in `Setup`. The public functions use one for the whole process, and a test can make its own.
 */
export class WarmState {
  private readonly parts = new Map<unknown, WarmPart>();
  private isClosed = false;

  /** Returns this owner's one instance of a class, which is made on first use. */
  get<Part extends WarmPart>(PartClass: new () => Part): Part {
    if (this.isClosed) throw new BuildError('The build cannot go on, as its compiler has been closed.');
    if (!this.parts.has(PartClass)) this.parts.set(PartClass, new PartClass());
    return this.parts.get(PartClass) as Part;
  }

  /** Lets the builds that hold or await a lock finish, then ends the JVMs and forgets the rest. Later builds fail. */
  async close(): Promise<void> {
    await Promise.all([...this.parts.values()].map((part) => part.whenIdle?.()));
    this.isClosed = true;
    const parts = [...this.parts.values()];
    this.parts.clear();
    await Promise.all(parts.map((part) => part.close?.()));
  }
}
