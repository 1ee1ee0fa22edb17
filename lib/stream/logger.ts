import type { EventEmitter } from 'node:events';
import type { Config } from '../options/config.js';
import type { Logger } from '../model/log.js';
import { loadPackage } from '../system/load-package.js';
import { render } from './render.js';

type Level = 'debug' | 'info' | 'warn' | 'error';

/** The global store in which gulplog keeps its emitter, through the package sparkles. */
type Registry = { gulplog?: EventEmitter } | undefined;

/** A wait that is shorter than this shows no progress line. */
const PROGRESS_AFTER_MS = 2000;
const PROGRESS_INTERVAL_MS = 250;
/** The terminal's escape code that erases from the cursor to the end of the line. */
const ERASE_LINE = '\x1b[K';

/**
 * Returns a logger that writes through gulp, and so follows its --silent and -L. Without gulp, only the lines that must
 * not be missed are written, to stderr.
 */
export function createLogger({ taskname }: Config, label?: string): Logger {
  const prefix = [taskname, label].map((name) => (name === undefined ? '' : `${name}: `)).join('');
  const channel = gulpLog();
  const hasListener = (level: Level): boolean => channel.listenerCount(level) > 0;
  const warned = new Set<string>();
  const write = (level: Level, text: string, isImportant = false): void => {
    const line = prefix + text;
    if (hasListener(level)) channel.emit(level, line);
    // The gulp command listens for errors even when silent.
    else if (isImportant && !hasListener('error')) console.error(line);
  };
  return {
    debug: (text) => write('debug', text),
    info: (text) => write('info', text),
    list: (text) => write('info', text, true),
    error: (text) => write('error', text, true),
    warn(text) {
      if (!warned.has(text)) write('warn', text, true);
      warned.add(text);
    },
    messages(messages) {
      const level = messages.some(({ diagnostic }) => diagnostic?.severity === 'warning') ? 'warn' : 'info';
      if (messages.length > 0)
        write(level, render(messages, hasListener(level) ? process.stdout : process.stderr), true);
    },
    progress: (text) =>
      process.stderr.isTTY && process.env.TERM !== 'dumb' && hasListener('info') ? showProgress(text) : () => undefined,
  };
}

/** Returns the emitter whose events the gulp command prints. */
function gulpLog(): EventEmitter {
  const globals = globalThis as unknown as Record<string | symbol, Registry>;
  const older = globals['store@sparkles']?.gulplog;
  const current = globals[Symbol.for('sparkles:store')]?.gulplog;
  // gulp 4 listens to gulplog 1 only, and crashes on its first error once gulplog 2 has been loaded.
  if (!current && older?.listenerCount('error')) return older;
  return current ?? loadPackage<EventEmitter>('gulplog');
}

/** Shows a line that counts the seconds of a long wait. Returns the function that removes it. */
function showProgress(text: string): () => void {
  const started = Date.now();
  let isShown = false;
  const timer = setInterval(() => {
    const elapsed = Date.now() - started;
    if (elapsed < PROGRESS_AFTER_MS) return;
    isShown = true;
    // The cursor goes back to the start, so that another task's line overwrites this one.
    process.stderr.write(`${ERASE_LINE}${text}: ${Math.floor(elapsed / 1000)} s\r`);
  }, PROGRESS_INTERVAL_MS).unref();
  return () => {
    clearInterval(timer);
    if (isShown) process.stderr.write(ERASE_LINE);
  };
}
