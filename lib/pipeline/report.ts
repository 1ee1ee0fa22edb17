import { readFileSync, statSync, type Stats } from 'node:fs';
import { counted } from '../model/log.js';
import type { Plan } from '../model/plan.js';
import type { Message, Result } from '../model/result.js';
import type { Summary } from '../model/summary.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { changedJars } from '../plan/jars.js';
import { byCodeUnit, isInside, nameUnder, unique } from '../system/paths.js';

/** An output that the stream emits. */
export interface EmittedFile {
  /** The file's path below the output folder. */
  readonly name: string;
  readonly contents: Buffer;
  /** The file's stats, whose times plugins such as gulp-changed rely on. */
  readonly stat: Stats;
}

/** The notes that say the same for every module and every save, and that this process has already shown. */
class ShownNotes {
  private hasShownProcessing = false;

  /** The javac of JDK 21 and 22 notes in each run that it found processors on the classpath. */
  isWorthShowing({ diagnostic }: Message): boolean {
    if (!diagnostic?.code?.startsWith('compiler.note.implicit.annotation.proc')) return true;
    const isFirst = !this.hasShownProcessing;
    this.hasShownProcessing = true;
    return isFirst;
  }
}

/** Logs the compiled files if `listfiles` is on, and then the messages and totals of a successful build. */
export function logSummary(summary: Summary, { config, log, warm, footprint }: Task, milliseconds: number): void {
  const { failed, compiled, restored, total, fresh, removed, messages, unchangedGenerated = 0 } = summary;
  if (config.listfiles) for (const [file, reason] of compiled) log.list(`${file} (${reason})`);
  if (failed) return;
  log.messages(messages.filter((message) => warm.get(ShownNotes).isWorthShowing(message)));
  const removal = removed.length > 0 ? ` and removed ${counted(removed.length, 'output')}` : '';
  const generated = fresh.filter((file) => file.endsWith('.java')).length - unchangedGenerated;
  const extras =
    (restored.length > 0 ? `, restored ${restored.length} from the build cache` : '') +
    (generated > 0 ? `, plus ${generated} generated` : '');
  const more = extras && removal ? `${extras},` : extras;
  const line = `Compiled ${compiled.size} of ${counted(total, 'source')}${more}${removal} in ${Math.round(milliseconds)} ms`;
  // Under watch(), this is the answer to a save even without gulp, and the modules that had nothing to do would bury it.
  if (!footprint) log.info(line);
  else if (compiled.size + fresh.length + removed.length > 0) log.list(line);
}

/** Logs which jars changed before a partial build. A full build logs its own reason instead. */
export function logChangedJars({ log }: Task, { history, inputs }: Survey, plan: Plan): void {
  const jars = history.state && plan.kind === 'partial' ? changedJars(history.state.inputs, inputs) : undefined;
  if (jars !== undefined) log.info(`Compared the classes in use, as the classpath changed: ${jars}`);
}

/** Returns the public result of a build, with its lists of files sorted. */
export function resultOf({ failed, compiled, restored, fresh, writes, removed, messages }: Summary): Result {
  const written = [...writes.keys()].sort(byCodeUnit);
  return {
    updated: !failed && (compiled.size > 0 || restored.length > 0 || (fresh.length > 0 && written.length > 0)),
    failed,
    compiled: [...compiled.keys()].sort(byCodeUnit),
    restored: [...restored].sort(byCodeUnit),
    written,
    added: written.filter((file) => writes.get(file) === 'added'),
    changed: written.filter((file) => writes.get(file) === 'changed'),
    removed: [...removed].sort(byCodeUnit),
    diagnostics: messages.flatMap(({ diagnostic }) => diagnostic ?? []),
  };
}

/**
 * Reads the outputs that the stream emits, and returns them sorted by name. Sources and native headers are left out.
 */
export function filesToEmit(summary: Summary, { config, store, paths }: Task): EmittedFile[] {
  if (summary.failed) return [];
  const wantsAll = (config.emit ?? (config.destdir === undefined ? 'all' : 'compiled')) === 'all';
  const isHeader = (file: string): boolean =>
    file.endsWith('.h') && isInside(file, paths.nativeheaderdir ?? store.folder);
  return unique(wantsAll ? summary.allOutputs() : summary.fresh)
    .filter((file) => isInside(file, store.root) && !file.endsWith('.java') && !isHeader(file))
    .map((file) => ({ name: nameUnder(file, store.root), contents: readFileSync(file), stat: statSync(file) }))
    .sort((a, b) => byCodeUnit(a.name, b.name));
}
