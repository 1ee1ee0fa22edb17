import path from 'node:path';
import type { Message } from './result.js';
import type { Stamp } from './stamp.js';

/** A source as the stream or the scan names it. */
export interface SourceFile {
  readonly path: string;
  /** What the stream delivered; undefined means the file on disk. */
  readonly contents?: Buffer;
  /** The file that the stream first read, when a plugin has renamed it since. */
  readonly origin?: string;
  /** The start of the glob that found it. */
  readonly base?: string;
  /** Set when the stream delivered just what an earlier build read from disk. */
  readonly recognised?: SourceInfo;
}

/** A source that came through a gulp stream. */
export interface StreamedFile extends SourceFile {
  readonly base: string;
}

/** What reading a source revealed. The state keeps it, so that an unchanged source is not read again. */
export interface SourceInfo {
  /** Undefined when it exists in memory only. */
  readonly stamp: Stamp | undefined;
  /** Hash of what the stream delivered; undefined when it delivered no contents. */
  readonly given: string | undefined;
  /** Hash of what the compiler reads. */
  readonly hash: string;
  /** Null for a source with no code. */
  readonly package: string | null;
  /** The compiler must read a copy, as the file on disk is not fit or not current. */
  readonly copied: boolean;
  readonly ascii: boolean;
}

/** A source whose text is settled, but not yet its root. */
export interface ReadSource extends Pick<SourceFile, 'path' | 'base'> {
  readonly info: SourceInfo;
  /** What the compiler reads, when `info.copied`. */
  readonly copy?: Buffer;
  /** An upstream plugin made or changed it. */
  readonly inMemory?: boolean;
  /** Why it cannot be compiled. */
  readonly problem?: Message;
}

/** A file that the task compiles, read and placed below its root. */
export interface Source extends ReadSource {
  /** Undefined when no root was given, and its folder does not match its package. */
  readonly root: string | undefined;
  readonly module: string | undefined;
  /** Its path below the root, with forward slashes. */
  readonly name: string;
}

/** A folder in which package folders start. */
export interface SourceRoot {
  readonly folder: string;
  /** Set when several modules are compiled together. */
  readonly module?: string;
  /** A stream need not deliver its sources. */
  readonly isAlwaysScanned?: true;
}

export const baseName = (source: Source): string => path.parse(source.path).name;

const DESCRIPTOR = `${path.sep}module-info.java`;

export const isModuleDescriptor = (source: Source): boolean => source.path.endsWith(DESCRIPTOR);

export const isModular = (sources: readonly Source[]): boolean =>
  sources.some((source) => isModuleDescriptor(source) || source.module !== undefined);

/** The folder in which the compiler puts a source's classes. */
export function classFolder(source: Source, destdir: string | undefined): string {
  if (destdir === undefined) return path.dirname(source.path);
  const below = source.path.endsWith('.java') ? (source.info.package ?? '').split('.') : [path.dirname(source.name)];
  return path.join(destdir, source.module ?? '', ...below);
}

const pathSets = new WeakMap<readonly Source[], ReadonlySet<string>>();

/** Made once for each list, as every stage asks, and with thousands of sources that shows. */
export function pathsOf(sources: readonly Source[]): ReadonlySet<string> {
  const paths = pathSets.get(sources) ?? new Set(sources.map((source) => source.path));
  pathSets.set(sources, paths);
  return paths;
}
