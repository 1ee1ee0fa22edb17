import type { Config } from '../options/config.js';
import type { Logger } from '../model/log.js';
import { gulpLog } from './gulp-log.js';
import { render } from './render.js';

type Level = 'debug' | 'info' | 'warn' | 'error';

const PROGRESS_AFTER_MS = 2000;

/** Logs through gulp, following its --silent and -L. Without gulp, only what must not be missed goes to stderr. */
export function createLogger({ taskname }: Config, label?: string): Logger {
  const prefix = [taskname, label].map((name) => (name === undefined ? '' : `${name}: `)).join('');
  const channel = gulpLog();
  const hasListener = (level: Level): boolean => channel.listenerCount(level) > 0;
  const warned = new Set<string>();
  const say = (level: Level, text: string, isWanted = false): void => {
    const line = prefix + text;
    if (hasListener(level)) channel.emit(level, line);
    // The gulp command listens for errors even when silent.
    else if (isWanted && !hasListener('error')) console.error(line);
  };
  return {
    debug: (text) => say('debug', text),
    info: (text) => say('info', text),
    list: (text) => say('info', text, true),
    error: (text) => say('error', text, true),
    warn(text) {
      if (!warned.has(text)) say('warn', text, true);
      warned.add(text);
    },
    messages(messages) {
      const level = messages.some(({ diagnostic }) => diagnostic?.severity === 'warning') ? 'warn' : 'info';
      if (messages.length > 0) say(level, render(messages, hasListener(level) ? process.stdout : process.stderr), true);
    },
    progress: (text) =>
      process.stderr.isTTY && process.env.TERM !== 'dumb' && hasListener('info') ? showProgress(text) : () => undefined,
  };
}

function showProgress(text: string): () => void {
  const started = Date.now();
  let isShown = false;
  const timer = setInterval(() => {
    const elapsed = Date.now() - started;
    if (elapsed < PROGRESS_AFTER_MS) return;
    isShown = true;
    // The cursor goes back to the start, so that another task's line overwrites this one.
    process.stderr.write(`\x1b[K${text}: ${Math.floor(elapsed / 1000)} s\r`);
  }, 250).unref();
  return () => {
    clearInterval(timer);
    if (isShown) process.stderr.write('\x1b[K');
  };
}
