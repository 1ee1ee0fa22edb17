import os from 'node:os';
import type { Config } from '../options/config.js';
import { jvmFlags } from './flags.js';

const MIB = 2 ** 20;
/** Enough for a module of some hundred sources with processors. */
const HEAP_FOR_EACH = 512 * MIB;

/** The most compiles to run at once: the option `jobs`, or else as many as the cores and the heap allow. */
export const jobLimit = (config: Config, compilerargs: readonly string[]): number =>
  config.jobs ??
  Math.max(1, Math.min(os.availableParallelism(), Math.floor(heapOf(config, compilerargs) / HEAP_FOR_EACH)));

/** The compiler JVM's largest heap, in bytes. A JVM takes a quarter of the memory unless it is told otherwise. */
export function heapOf(config: Config, compilerargs: readonly string[]): number {
  const { JAVA_TOOL_OPTIONS, _JAVA_OPTIONS } = process.env;
  const flags = [JAVA_TOOL_OPTIONS, ...jvmFlags(config, compilerargs), _JAVA_OPTIONS].join(' ');
  const [, amount, unit = ''] = [...flags.matchAll(/-Xmx(\d+)([kmgt]?)/gi)].at(-1) ?? [];
  if (amount !== undefined) return Number(amount) * 1024 ** (unit === '' ? 0 : 'kmgt'.indexOf(unit.toLowerCase()) + 1);
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / 4;
}
