import type { EventEmitter } from 'node:events';
import { loadPackage } from '../system/load-package.js';

/** The global store in which gulplog keeps its emitter, through the package sparkles. */
type Registry = { gulplog?: EventEmitter } | undefined;

/** Returns the emitter whose events the gulp command prints. */
export function gulpLog(): EventEmitter {
  const globals = globalThis as unknown as Record<string | symbol, Registry>;
  const older = globals['store@sparkles']?.gulplog;
  const current = globals[Symbol.for('sparkles:store')]?.gulplog;
  // gulp 4 listens to gulplog 1 only, and crashes on its first error once gulplog 2 has been loaded.
  if (!current && older?.listenerCount('error')) return older;
  return current ?? loadPackage<EventEmitter>('gulplog');
}
