import { createRequire } from 'node:module';
import path from 'node:path';
import { builtInCompiler, COMPILER_NAMES } from './compiler-names.js';
import { property, type CompilerChoice } from './config.js';
import { didYouMean } from './complaints.js';
import type { ParsedOptions } from './table.js';

/**
 * Decides which compiler runs, from the options `compiler`, `fork` and `executable` and the property `build.compiler`.
 * A name that is not built in is taken for a module that exports an adapter.
 */
export function chooseCompiler(options: ParsedOptions): CompilerChoice {
  const wanted = options.compiler ?? property(options, 'build.compiler');
  if (typeof wanted === 'object') return { kind: 'custom', name: wanted.name ?? 'custom', adapter: wanted };
  const forks = options.fork || options.executable !== undefined;
  const name = wanted ?? (forks ? 'extJavac' : 'modern');
  const builtIn = builtInCompiler(name);
  if (!builtIn) return { kind: 'custom', name, adapter: { module: findModule(name, options) } };
  return { ...builtIn, name, kind: builtIn.kind === 'modern' && forks ? 'extJavac' : builtIn.kind };
}

/** Resolves the adapter module `name` from `basedir` or `compilerclasspath`. Throws if it is not found. */
function findModule(name: string, { basedir, compilerclasspath }: ParsedOptions): string {
  const folders = [basedir, ...compilerclasspath];
  for (const folder of folders) {
    // On `compilerclasspath`, a bare name may also mean a file in the folder, as a class name does in Java.
    const requests = folder === basedir ? [name] : [name, `./${name}`];
    for (const request of requests) {
      try {
        const file = createRequire(path.join(folder, 'gulpfile.js')).resolve(request);
        // Node's built-in modules resolve to their names instead of a path.
        if (path.isAbsolute(file)) return file;
      } catch {
        continue;
      }
    }
  }
  throw new TypeError(
    `The option "compiler" is "${name}", which is neither a known compiler nor a module found from ` +
      `${folders.join(', ')}.${didYouMean(name, COMPILER_NAMES)} For a Java version, set "release".`,
  );
}
