import { pathToFileURL } from 'node:url';
import type { CompilerAdapter } from '../model/adapter.js';
import type { CompilerChoice } from '../options/config.js';
import { BuildError, messageOf } from '../system/errors.js';

/** Returns the user's adapter, importing its module if necessary. Returns undefined for a built-in compiler. */
export async function loadAdapter(choice: CompilerChoice): Promise<CompilerAdapter | undefined> {
  if (choice.kind !== 'custom') return undefined;
  if ('compile' in choice.adapter) return choice.adapter;
  const file = choice.adapter.module;
  const exports: unknown = await import(pathToFileURL(file).href).catch((cause: unknown) => {
    throw new BuildError(`The compiler adapter ${file} could not be loaded: ${messageOf(cause)}`, { cause });
  });
  // CommonJS that was compiled from an ES module has its default export one level further down.
  const adapter = [defaultOf(exports), defaultOf(defaultOf(exports)), exports].find(isAdapter);
  if (!adapter) throw new BuildError(`The compiler adapter ${file} must export an object with a compile() method.`);
  return adapter;
}

/** Returns the extensions of the source files that the compiler accepts, each with its leading dot. */
export async function sourceExtensions(choice: CompilerChoice): Promise<string[]> {
  const extensions = (await loadAdapter(choice))?.extensions ?? ['java'];
  return [extensions].flat().map((extension) => extension.replace(/^\*?\.?/, '.'));
}

const defaultOf = (exports: unknown): unknown => (exports as { default?: unknown } | undefined)?.default;

const isAdapter = (value: unknown): value is CompilerAdapter =>
  typeof (value as Partial<CompilerAdapter> | undefined)?.compile === 'function';
