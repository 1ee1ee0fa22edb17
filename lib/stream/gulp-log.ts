import type { EventEmitter } from 'node:events';
import { loadPackage } from '../system/load-package.js';

type Registry = { gulplog?: EventEmitter } | undefined;

/** The emitter that the gulp command prints from. */
export function gulpLog(): EventEmitter {
  const globals = globalThis as unknown as Record<string | symbol, Registry>;
  const [older, current] = [globals['store@sparkles']?.gulplog, globals[Symbol.for('sparkles:store')]?.gulplog];
  // gulp 4 listens to gulplog 1 only, and crashes on its first error once gulplog 2 has been loaded.
  if (!current && older?.listenerCount('error')) return older;
  return current ?? loadPackage<EventEmitter>('gulplog');
}
