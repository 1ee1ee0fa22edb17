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

/** A custom adapter may call compile() itself, which must not wait for that adapter's slot. */
const insideCustom = new AsyncLocalStorage<true>();

/** Sends one batch through the chosen adapter, once `jobs` allows. */
export async function runCompiler(invocation: Invocation): Promise<RunOutcome> {
  const { compiler, specified, debug } = invocation.config;
  const adapter = compiler.kind === 'custom' ? customAdapter : ADAPTERS[compiler.kind];
  for (const name of COMPILER_OPTIONS) {
    if (specified.has(name) && !adapter.reads.includes(name))
      invocation.log.warn(`The compiler "${compiler.name}" ignores the option "${name}".`);
    else if (name === 'debuglevel' && specified.has(name) && !debug)
      invocation.log.warn('The option "debuglevel" has no effect without "debug".');
  }
  if (insideCustom.getStore()) return adapter.compile(invocation);
  return invocation.warm
    .get(Slots)
    .run(jobLimit(invocation.config, invocation.compilerargs), () =>
      compiler.kind === 'custom'
        ? insideCustom.run(true, () => adapter.compile(invocation))
        : adapter.compile(invocation),
    );
}
