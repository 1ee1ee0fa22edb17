import type { BuiltInCompiler } from '../config.js';
import { customAdapter } from './custom.js';
import { ecj } from './ecj.js';
import { extJavac } from './ext-javac.js';
import { gcj } from './gcj.js';
import { jikes } from './jikes.js';
import { COMPILER_OPTIONS, type Adapter, type Job, type Outcome } from './job.js';
import { jvc } from './jvc.js';
import { kjc } from './kjc.js';
import { modern } from './modern.js';
import { sj } from './sj.js';

const ADAPTERS: Record<BuiltInCompiler, Adapter> = { modern, extJavac, jikes, jvc, kjc, gcj, sj, ecj };

/** Sends one batch through the chosen adapter. */
export async function runCompiler(job: Job): Promise<Outcome> {
  const { compiler, given, debug } = job.config;
  const adapter = compiler.kind === 'custom' ? customAdapter : ADAPTERS[compiler.kind];
  for (const name of COMPILER_OPTIONS) {
    if (given.has(name) && !adapter.reads.includes(name))
      job.log.warn(`The compiler "${compiler.name}" ignores the option "${name}".`);
    else if (name === 'debuglevel' && given.has(name) && !debug)
      job.log.warn('The option "debuglevel" has no effect without "debug".');
  }
  return adapter.compile(job);
}
