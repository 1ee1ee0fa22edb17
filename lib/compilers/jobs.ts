import os from 'node:os';
import type { Config } from '../options/config.js';
import { bytesIn } from '../options/values.js';
import { jvmFlags } from './flags.js';

const MIB = 2 ** 20;
/** The heap to allow for each concurrent compile: enough for a module of a few hundred sources with processors. */
const HEAP_PER_JOB = 512 * MIB;

/** Returns how many compiles may run at once: the option `jobs`, or else as many as the cores and the heap allow. */
export const jobLimit = (config: Config, compilerargs: readonly string[]): number =>
  config.jobs ??
  Math.max(1, Math.min(os.availableParallelism(), Math.floor(heapOf(config, compilerargs) / HEAP_PER_JOB)));

/** Returns the maximum heap size of the compiler's JVM, in bytes. */
export function heapOf(config: Config, compilerargs: readonly string[]): number {
  const { JAVA_TOOL_OPTIONS, _JAVA_OPTIONS } = process.env;
  const flags = [JAVA_TOOL_OPTIONS, ...jvmFlags(config, compilerargs), _JAVA_OPTIONS].join(' ');
  const size = [...flags.matchAll(/-Xmx(\d+[kmgt]?)/gi)].at(-1)?.[1];
  if (size !== undefined) return bytesIn(size);
  // Without -Xmx, a JVM takes up to a quarter of the memory.
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / 4;
}
