import { readFileSync } from 'node:fs';
import { sourceFileOf } from '../formats/source-file.js';
import { filesIn, type Ledger } from '../model/ledger.js';
import { counted } from '../model/log.js';
import type { Ownership } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { relativeName } from '../state/portable.js';
import { byCodeUnit } from '../system/paths.js';
import { outsideCache, walk } from '../system/walk.js';

const MAX_NAMED = 3;

/** Says what a build did to `destdir` that the user may not expect. `ledger` is the new one. */
export function warnOfSurprises(task: Task, ownership: Ownership, ledger: Ledger, removed: readonly string[]): void {
  const { log, store } = task;
  const { replaced, deselected, overwritten, hasLedger } = ownership;
  if (hasLedger && deselected.size + overwritten.size === 0) return;
  const known = new Set(filesIn(ledger));
  const some = (files: readonly string[]): string =>
    [
      ...files
        .map((file) => relativeName(file, store.root))
        .sort(byCodeUnit)
        .slice(0, MAX_NAMED),
      ...(files.length > MAX_NAMED ? ['...'] : []),
    ].join(', ');

  for (const file of overwritten)
    if (!known.has(file)) log.warn(`${file} has lost its source, but is kept because something else has written it.`);

  const ofDeselected = new Set(filesIn(replaced.filter(({ source = '' }) => deselected.has(source))));
  const dropped = removed.filter((file) => ofDeselected.has(file) && file.endsWith('.class'));
  if (dropped.length > 0) {
    log.warn(
      `Removed ${counted(dropped.length, 'class', 'classes')} of sources that this task no longer selects (${some(dropped)}). ` +
        'If another task compiles them, give each task its own "taskname".',
    );
  }

  const strays = hasLedger || store.isPrivate ? [] : javaClassesIn(task, known);
  if (strays.length > 0) {
    log.warn(
      `${store.root} holds ${counted(strays.length, 'class', 'classes')} that no source accounts for (${some(strays)}), and there is no record of ` +
        'who wrote them. They stay, and the compiler can see them. If they are left from deleted sources, remove them and build again.',
    );
  }
}

/** Leaves out the known classes, and those that say they come from another language. */
function javaClassesIn({ store, roots, config }: Task, known: ReadonlySet<string>): string[] {
  const folders = store.destdir === undefined ? roots.map(({ folder }) => folder) : [store.destdir];
  return folders
    .flatMap((root) => walk(root, { enter: outsideCache(config.cachedir) }))
    .filter(
      (file) =>
        file.endsWith('.class') && !known.has(file) && (sourceFileOf(readFileSync(file))?.endsWith('.java') ?? true),
    );
}
