import type { CompilerAdapter } from '../model/adapter.js';
import type { OptionName, ParsedOptions } from './table.js';

/** The options, checked and made absolute. Globs stay unexpanded: an earlier task may yet create their files. */
export interface Config extends Omit<ParsedOptions, 'compiler' | 'incremental'> {
  readonly compiler: CompilerChoice;
  readonly incremental: NonNullable<ParsedOptions['incremental']>;
  /** `basedir`, then the folders above it that move with the project. */
  readonly projectFolders: readonly string[];
  /** The folder of the build file that an option names, or else `basedir`. Keys and cache entries must not depend on it. */
  readonly buildFileFolder: string;
  /** The options that the user set to something other than false or an empty path. */
  readonly specified: ReadonlySet<OptionName>;
  /** The options as the user wrote them, which win over those of a build file. */
  readonly rawOptions: ReadonlyMap<OptionName, unknown>;
  /** Source roots that a build tool's steps add to `srcdir`. They are scanned even for a stream. */
  readonly addedRoots: readonly string[];
  /** Set when a build tool would compile a source that has bytes which are invalid in its encoding. */
  readonly replacesInvalidBytes?: boolean;
  /** A file that a build tool writes whenever it has compiled the same sources into the same folders. */
  readonly toolReceipt?: string;
  /** Names the sources when a build file selects them, so that no edit of that file makes this another task. */
  readonly selectionId?: readonly string[];
}

/**
 * The compilers that have an adapter here, by Ant's names. "modern" is the resident javac, and "extJavac" a forked one.
 */
export type BuiltInCompiler = 'modern' | 'extJavac' | 'jikes' | 'jvc' | 'kjc' | 'gcj' | 'sj' | 'ecj';

/** The compiler that the options choose: a built-in one, or the user's own adapter. */
export type CompilerChoice =
  | {
      readonly kind: BuiltInCompiler;
      readonly name: string;
      /** The JDK whose flags a versioned name asks for: 1 for 1.1, up to 10 for all from 10 on. */
      readonly version?: number;
    }
  | { readonly kind: 'custom'; readonly name: string; readonly adapter: CompilerAdapter | { module: string } };

/** Returns a project property as text, or undefined if it is not set. */
export function property({ properties }: Pick<Config, 'properties'>, name: string): string | undefined {
  const value = Object.hasOwn(properties, name) ? properties[name] : undefined;
  return value === undefined || value === null ? undefined : String(value);
}

/** Returns a boolean property, or undefined if it is not set. As in Ant, only "true", "yes" and "on" are true. */
export function flagProperty(config: Pick<Config, 'properties'>, name: string): boolean | undefined {
  const value = property(config, name);
  return value === undefined ? undefined : /^(true|yes|on)$/i.test(value);
}

/** Whether a compiler is the JDK's own, resident or forked. */
export const isJavac = ({ kind }: CompilerChoice): boolean => kind === 'modern' || kind === 'extJavac';
