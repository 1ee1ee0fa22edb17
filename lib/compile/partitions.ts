import { heapOf, jobLimit } from '../compilers/jobs.js';
import type { Plan } from '../model/plan.js';
import type { Source } from '../model/source.js';
import { sizeOf } from '../model/stamp.js';
import type { Survey } from '../model/survey.js';
import type { Task } from '../model/task.js';
import { property } from '../options/config.js';
import { Slots } from '../system/slots.js';
import { OLDEST_JDK } from '../worker/install.js';
import { mayFindProcessor } from './other-code.js';

/** The least source that is worth a thread. With less, reading what all threads need costs more than a thread saves. */
const BYTES_PER_THREAD = 3_000_000;
/** The cost of opening a source and writing its class, expressed in bytes of source. */
const FILE_COST = 1000;
/** Each thread holds its own copy of what it reads, so more than this many are used only if `jobs` asks for them. */
const MAX_THREADS = 4;
/** The bytes of heap that one thread needs for each byte of source. */
const HEAP_PER_BYTE = 20;
/** A partition is made of this many runs of consecutive sources, as adjacent sources tend to use the same classes. */
const RUNS_PER_THREAD = 2;

/** Matches the arguments that start something which would run once in each thread, on all sources. */
const RULES_OUT_THREADS = /^(-Xplugin:|-Xdoclint|-verbose$|--processor-module-path)/;

/**
 * Divides a batch into a partition for each thread. Returns none if threads would not pay, or might change the result.
 */
export async function partitionsOf(task: Task, survey: Survey, plan: Plan): Promise<Source[][]> {
  const { config, paths } = task;
  if (plan.kind === 'partial' && plan.batch.size < 2) return [];
  const batch = plan.kind === 'full' ? survey.sources : survey.sources.filter(({ path }) => plan.batch.has(path));
  const total = batch.reduce((sum, source) => sum + weightOf(source), 0);
  const threads = Math.min(
    Math.floor(total / Number(property(config, 'gulpantjavac.bytesPerThread') ?? BYTES_PER_THREAD)),
    task.warm.get(Slots).freeCount(jobLimit(config, paths.compilerargs)),
    config.jobs ?? Math.min(MAX_THREADS, Math.floor(heapOf(config, paths.compilerargs) / (total * HEAP_PER_BYTE))),
    batch.length,
  );
  // The comparison is negated so that NaN, from a property that is no number, also means one thread.
  if (!(threads >= 2) || !(await runsPlainJavac(task, survey, plan))) return [];

  const partitions = Array.from({ length: threads }, (): Source[] => []);
  let weightSoFar = 0;
  for (const source of batch) {
    const run = Math.floor((weightSoFar / total) * threads * RUNS_PER_THREAD);
    partitions[run % threads]?.push(source);
    weightSoFar += weightOf(source);
  }
  return partitions.filter(({ length }) => length > 0);
}

/** Estimates the work of compiling a source, in bytes. */
const weightOf = ({ copy, info }: Source): number =>
  FILE_COST + (copy?.length ?? (info.stamp ? sizeOf(info.stamp) : 0));

/** Whether the resident javac will run without processors or plugins, as far as can be told beforehand. */
async function runsPlainJavac(task: Task, { inputs, history }: Survey, plan: Plan): Promise<boolean> {
  const { config, paths, toolchain } = task;
  const args = paths.compilerargs;
  if (config.compiler.kind !== 'modern' || config.verbose || args.some((argument) => RULES_OUT_THREADS.test(argument)))
    return false;
  if ((await toolchain.jdk()).version < OLDEST_JDK || history.state?.untracked !== undefined) return false;
  if (plan.kind === 'partial') return plan.processing === undefined;
  return !mayFindProcessor(args, inputs);
}
