import path from 'node:path';
import type { Message } from './result.js';
import type { Stamp } from './stamp.js';

/** A source as the stream delivers it or a scan finds it, before it is read. */
export interface SourceFile {
  readonly path: string;
  /** The contents that the stream delivered. Without them, the file on disk is compiled. */
  readonly contents?: Buffer;
  /** The file that the stream first read, when a plugin has renamed it since. */
  readonly origin?: string;
  /** The folder at which the glob that found the source starts. */
  readonly base?: string;
  /** An earlier build's info on the source. It is set when the stream delivered just what that build read from disk. */
  readonly recognised?: SourceInfo;
}

/** A source that came through a gulp stream. */
export interface StreamedFile extends SourceFile {
  readonly base: string;
}

/** What reading a source revealed. The state keeps it, so that an unchanged source is not read again. */
export interface SourceInfo {
  /** The stamp of the source's file. It is undefined for a source that exists only in memory. */
  readonly stamp: Stamp | undefined;
  /** The hash of the contents that the stream delivered, if it delivered any. */
  readonly given: string | undefined;
  /** The hash of the text that the compiler reads. */
  readonly hash: string;
  /** The package that the source declares. It is null for a source with no code. */
  readonly package: string | null;
  /** Whether the compiler must read a copy, because the file on disk is unsuitable or has other contents. */
  readonly copied: boolean;
  readonly ascii: boolean;
}

/** A source that has been read, but whose root is not known yet. */
export interface ReadSource extends Pick<SourceFile, 'path' | 'base'> {
  readonly info: SourceInfo;
  /** The contents that the compiler reads, if `info.copied` is true. */
  readonly copy?: Buffer;
  /** Whether an upstream gulp plugin made or changed the source. */
  readonly inMemory?: boolean;
  /** The error that keeps the source from being compiled, if there is one. */
  readonly problem?: Message;
}

/** A file that the task compiles, after it has been read and its root has been found. */
export interface Source extends ReadSource {
  /** The source's root. It is undefined when no root was specified, and its folder does not match its package. */
  readonly root: string | undefined;
  readonly module: string | undefined;
  /** Its path below the root, with forward slashes. */
  readonly name: string;
}

/** A folder in which package folders start. */
export interface SourceRoot {
  readonly folder: string;
  /** The module that the root belongs to. It is set only when several modules are compiled together. */
  readonly module?: string;
  /** Set for a root whose sources are compiled even if the stream does not deliver them. */
  readonly isAlwaysScanned?: true;
}

/** Returns a source's file name without its extension. */
export const baseName = (source: Source): string => path.parse(source.path).name;

const DESCRIPTOR = `${path.sep}module-info.java`;

/** Whether a source is a `module-info.java`. */
export const isModuleDescriptor = (source: Source): boolean => source.path.endsWith(DESCRIPTOR);

/** Whether the sources are compiled as one or more Java modules. */
export const isModular = (sources: readonly Source[]): boolean =>
  sources.some((source) => isModuleDescriptor(source) || source.module !== undefined);

/** Returns the folder in which the compiler puts a source's classes. */
export function classFolder(source: Source, destdir: string | undefined): string {
  if (destdir === undefined) return path.dirname(source.path);
  const below = source.path.endsWith('.java') ? (source.info.package ?? '').split('.') : [path.dirname(source.name)];
  return path.join(destdir, source.module ?? '', ...below);
}

const pathSets = new WeakMap<readonly Source[], ReadonlySet<string>>();

/** Returns the sources' paths as a set. It is cached, as every stage asks for it, and there may be thousands. */
export function pathsOf(sources: readonly Source[]): ReadonlySet<string> {
  const paths = pathSets.get(sources) ?? new Set(sources.map((source) => source.path));
  pathSets.set(sources, paths);
  return paths;
}
