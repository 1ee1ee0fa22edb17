import { AsyncLocalStorage } from 'node:async_hooks';
import type { BuiltInCompiler } from '../options/config.js';
import { Slots } from '../system/slots.js';
import { customAdapter } from './adapters/custom.js';
import { ecj } from './adapters/ecj.js';
import { extJavac } from './adapters/ext-javac.js';
import { gcj } from './adapters/gcj.js';
import { jikes } from './adapters/jikes.js';
import { COMPILER_OPTIONS, type Adapter, type Invocation, type RunOutcome } from './invocation.js';
import { jobLimit } from './jobs.js';
import { jvc } from './adapters/jvc.js';
import { kjc } from './adapters/kjc.js';
import { modern } from './adapters/modern.js';
import { sj } from './adapters/sj.js';

const ADAPTERS: Record<BuiltInCompiler, Adapter> = { modern, extJavac, jikes, jvc, kjc, gcj, sj, ecj };

/**
 * This store is set while a custom adapter runs. Such an adapter may call the public `compile()` itself, and that inner
 * compile must not wait for the slot that the adapter holds.
 */
const insideCustom = new AsyncLocalStorage<true>();

/** Runs the chosen compiler once, as soon as the option `jobs` allows, and warns of options that it ignores. */
export async function runCompiler(invocation: Invocation): Promise<RunOutcome> {
  const { config, log, warm, compilerargs } = invocation;
  const { compiler, specified, debug } = config;
  const adapter = compiler.kind === 'custom' ? customAdapter : ADAPTERS[compiler.kind];
  for (const name of COMPILER_OPTIONS) {
    if (!specified.has(name)) continue;
    if (!adapter.supports.includes(name)) log.warn(`The compiler "${compiler.name}" ignores the option "${name}".`);
    else if (name === 'debuglevel' && !debug) log.warn('The option "debuglevel" has no effect without "debug".');
  }
  const compile = (): Promise<RunOutcome> => adapter.compile(invocation);
  if (insideCustom.getStore()) return compile();
  const compileInSlot = compiler.kind === 'custom' ? () => insideCustom.run(true, compile) : compile;
  return warm.get(Slots).run(jobLimit(config, compilerargs), compileInSlot);
}
