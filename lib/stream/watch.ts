import { AsyncLocalStorage } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import type { Result } from '../model/result.js';
import type { Setup } from '../model/task.js';
import { show } from '../options/complaints.js';
import { resolveOptions } from '../options/resolve.js';
import type { WarmState } from '../system/warm-state.js';
import { WatchLoop } from '../watch/loop.js';
import { builderOfAll } from './compile.js';
import { isJavacError, pluginError } from './plugin-error.js';
import { failureOf, setUp, setupFor } from './run-build.js';

/** Is called after each build that passed. The next build waits for the promise that it returns, if any. */
export type WatchListener = (result: Result) => unknown;

/** A running `watch()`. It emits 'end' once it is closed, so a gulp task that returns it runs until then. */
export interface Watcher extends EventEmitter {
  /** Stops watching. Resolves when the build and the listener that are under way have ended. */
  close(): Promise<void>;
}

/** Does the work of the public `watch()`. It throws for a bad option. */
export function startWatch(options: unknown, listener: unknown, warm: WarmState): Watcher {
  const first = setUp(options, warm);
  const buildAll = builderOfAll(first.config, 'watch()');
  if (listener !== undefined && typeof listener !== 'function')
    throw pluginError(`The listener of watch() must be a function, but it is ${show(listener)}.`);
  const { basedir, buildFileFolder, rawOptions } = first.config;
  const inListener = new AsyncLocalStorage<true>();
  let storing: Promise<unknown> = Promise.resolve();

  const loop = new WatchLoop({
    basedir,
    buildFileFolder,
    log: first.log,
    async run(footprint) {
      // Each build gets its options anew, as one that finds the cache's server down notes that in them.
      const setUpAgain = (): Setup => ({
        ...setupFor(resolveOptions({ ...Object.fromEntries(rawOptions), basedir }), warm),
        footprint,
      });
      const { built, error } = await Promise.resolve().then(setUpAgain).then(buildAll).catch(failureOf);
      storing = Promise.all([storing, built.stored]).then(() => undefined);
      return { result: built.result, error };
    },
    async notify(result) {
      try {
        await inListener.run(true, () => (listener as WatchListener | undefined)?.(result));
      } catch (error) {
        const text = error instanceof Error ? (error.stack ?? error.message) : String(error);
        first.log.error(isJavacError(error) ? String(error) : `The listener of watch() failed: ${text}`);
      } finally {
        // While it is enabled, it slows every promise down.
        inListener.disable();
      }
    },
  });

  const emitter = new EventEmitter();
  const ended = loop.ended.then(() => storing).then(() => void emitter.emit('end'));
  const close = async (): Promise<void> => {
    loop.close();
    // A listener that closes the watcher would otherwise wait for itself.
    if (!inListener.getStore()) await ended;
  };
  return Object.assign(emitter, { close });
}
