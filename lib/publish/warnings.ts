import { readFileSync } from 'node:fs';
import { sourceFileOf } from '../formats/source-file.js';
import { filesIn, type Ledger } from '../model/ledger.js';
import { counted, type Logger } from '../model/log.js';
import type { Ownership } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { relativeName } from '../state/portable.js';
import { byCodeUnit } from '../system/paths.js';
import { outsideCache, walk } from '../system/walk.js';

/** A warning names at most this many files. */
const MAX_NAMED = 3;

/** Warns of what a build did to `destdir` that the user may not expect. `ledger` is the one after the build. */
export function warnOfSurprises(task: Task, ownership: Ownership, ledger: Ledger, removed: readonly string[]): void {
  const { log, store } = task;
  const { replaced, deselected, overwritten, hasLedger } = ownership;
  if (hasLedger && deselected.size === 0 && overwritten.size === 0) return;
  const inLedger = new Set(filesIn(ledger));
  const examples = (files: readonly string[]): string => {
    const names = files.map((file) => relativeName(file, store.root)).sort(byCodeUnit);
    return names.slice(0, MAX_NAMED).join(', ') + (names.length > MAX_NAMED ? ', ...' : '');
  };

  for (const file of overwritten)
    if (!inLedger.has(file))
      log.warn(`${file} has lost its source, but is kept because something else has written it.`);

  const ofDeselected = new Set(filesIn(replaced.filter(({ source = '' }) => deselected.has(source))));
  const dropped = removed.filter((file) => ofDeselected.has(file) && file.endsWith('.class'));
  if (dropped.length > 0) {
    log.warn(
      `Removed ${counted(dropped.length, 'class', 'classes')} of sources that this task no longer selects (${examples(dropped)}). ` +
        'If another task compiles them, give each task its own "taskname".',
    );
  }

  const strays = hasLedger || store.isPrivate ? [] : javaClassesIn(task, inLedger);
  if (strays.length > 0) {
    log.warn(
      `${store.root} holds ${counted(strays.length, 'class', 'classes')} that no source accounts for (${examples(strays)}), and there is no record of ` +
        'who wrote them. They stay, and the compiler can see them. If they are left from deleted sources, remove them and build again.',
    );
  }
}

/** Warns that an output which should have gone is still there. */
export function warnOfHeldFile(file: string, log: Logger): void {
  log.warn(
    `${file} is out of date, but cannot be removed while another program has it open. The next build tries again.`,
  );
}

/** Returns the class files in the output folders, except those in the ledger and those from another language. */
function javaClassesIn({ store, roots, config }: Task, inLedger: ReadonlySet<string>): string[] {
  const folders = store.destdir === undefined ? roots.map(({ folder }) => folder) : [store.destdir];
  const isFromJava = (file: string): boolean => sourceFileOf(readFileSync(file))?.endsWith('.java') ?? true;
  return folders
    .flatMap((root) => walk(root, { enter: outsideCache(config.cachedir) }))
    .filter((file) => file.endsWith('.class') && !inLedger.has(file) && isFromJava(file));
}
