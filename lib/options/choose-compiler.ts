import { createRequire } from 'node:module';
import path from 'node:path';
import { builtInCompiler, COMPILER_NAMES } from './compiler-names.js';
import { property, type CompilerChoice } from './config.js';
import { didYouMean } from './complaints.js';
import type { ParsedOptions } from './table.js';

export function chooseCompiler(options: ParsedOptions): CompilerChoice {
  const wanted = options.compiler ?? property(options, 'build.compiler');
  if (typeof wanted === 'object') return { kind: 'custom', name: wanted.name ?? 'custom', adapter: wanted };
  const forks = options.fork || options.executable !== undefined;
  const name = wanted ?? (forks ? 'extJavac' : 'modern');
  const builtIn = builtInCompiler(name);
  if (!builtIn) return { kind: 'custom', name, adapter: { module: findModule(name, options) } };
  return { ...builtIn, name, kind: builtIn.kind === 'modern' && forks ? 'extJavac' : builtIn.kind };
}

function findModule(name: string, { basedir, compilerclasspath }: ParsedOptions): string {
  const folders = [basedir, ...compilerclasspath];
  for (const folder of folders) {
    // On `compilerclasspath` a bare name may be a file, as a class is in Java.
    for (const request of folder === basedir ? [name] : [name, `./${name}`]) {
      try {
        const file = createRequire(path.join(folder, 'gulpfile.js')).resolve(request);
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
