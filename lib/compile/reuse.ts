import { readFileSync } from 'node:fs';
import path from 'node:path';
import { outputFolders } from '../compilers/output-folders.js';
import type { StagedFile } from '../model/compilation.js';
import { idleProcessors, skipsOf, type PartialPlan } from '../model/plan.js';
import type { Processing, ProcessorOutput } from '../model/processing.js';
import { hashOf } from '../model/stamp.js';
import type { SourceRecord, SourceRecords } from '../model/state.js';
import type { Task } from '../model/task.js';
import { hash } from '../system/hash.js';
import { isFile } from '../system/stat.js';
import { writePreviousRun, type ReusableSource } from '../worker/previous-run.js';
import type { OutputView } from './staging.js';

// While some processors run, two things are reused from their previous run. The worker writes the files of the idle
// processors in their place. And it does not compile a generated source that comes out the same, whose classes are then
// staged from memory. Either way, the staged files are all that a run of every processor would give.

/** The class files of generated sources, by the path of the source. */
export type GeneratedClasses = ReadonlyMap<string, readonly StagedFile[]>;

/** Tells the worker what it may reuse. Returns the classes of the generated sources that it need not compile. */
export function offerPreviousRun(
  task: Task,
  plan: PartialPlan,
  view: OutputView,
  sourceList: string,
): GeneratedClasses {
  const { processors = [], hasUnknownOutputs } = plan.processing ?? {};
  const destinationOf = outputLocator(task);
  const read = previousReader(view);
  const [destdir] = outputFolders(task).classes;
  const classes = new Map<string, StagedFile[]>();
  const sources: ReusableSource[] = [];
  const candidates = hasUnknownOutputs ? [] : processors.flatMap(({ outputs }) => outputs);
  for (const output of candidates) {
    const file = destinationOf(output);
    const record = plan.records.get(file);
    if (!record?.generated || plan.staleGenerated.has(file)) continue;
    const classFiles = classFilesOf(record, destdir).map(read);
    if (!classFiles.every((classFile) => classFile !== undefined)) continue;
    classes.set(file, classFiles);
    sources.push({ ...output, ...skipsOf(plan, file) });
  }
  const idle = idleProcessors(plan);
  const earlier = processors.map((processor) => {
    const isIdle = idle.includes(processor);
    const located = (output: ProcessorOutput): string => view.previousOutputs.locate(destinationOf(output));
    const outputs = isIdle ? processor.outputs.map((output) => ({ ...output, file: located(output) })) : [];
    return { ...processor, isIdle, outputs };
  });
  writePreviousRun(sourceList, earlier, sources);
  return classes;
}

/** Whether a shared file was staged that is neither a recorded output of a processor nor the class of a generated source. */
export function hasUnknownOutputs(
  task: Task,
  staged: readonly StagedFile[],
  { processors }: Processing,
  records: SourceRecords,
): boolean {
  const [destdir] = outputFolders(task).classes;
  const known = new Set([
    ...processors.flatMap(({ outputs }) => outputs).map(outputLocator(task)),
    ...[...records.values()].flatMap((record) => classFilesOf(record, destdir)),
  ]);
  return staged.some(({ source, to }) => source === undefined && !known.has(to));
}

/** Returns a function that gives the path at which a processor's output is published. */
function outputLocator(task: Task): (output: ProcessorOutput) => string {
  const { classes, generated } = outputFolders(task);
  return ({ kind, name }) => path.join(kind === 'class resource' ? classes[0] : (generated.at(-1) ?? classes[0]), name);
}

const classFilesOf = ({ generated = [], module = '' }: SourceRecord, destdir: string): string[] =>
  generated.map((name) => path.join(destdir, module, `${name.replaceAll('.', path.sep)}.class`));

/** Returns a function that stages a shared output of the previous build, unless the file has changed since. */
function previousReader({ history, previousOutputs }: OutputView): (file: string) => StagedFile | undefined {
  const hashes = new Map(history?.state?.shared.map(({ file, stamp }) => [file, hashOf(stamp)]));
  return (to) => {
    const from = previousOutputs.locate(to);
    const cached = previousOutputs.unpublished.get(to);
    const bytes = cached ?? (isFile(from) ? readFileSync(from) : undefined);
    return bytes && (cached || hash(bytes) === hashes.get(to)) ? { from, bytes, to, source: undefined } : undefined;
  };
}
