import type { Stamp } from '../system/stamp.js';
import type { Message } from './result.js';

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

export interface StreamedFile extends SourceFile {
  readonly base: string;
}

/** What reading a source revealed. The state keeps it, so that an unchanged source is not read again. */
export interface SourceInfo {
  /** Null when it exists in memory only. */
  readonly stamp: Stamp | null;
  /** Hash of what the stream delivered. */
  readonly given: string;
  /** Hash of what the compiler reads. */
  readonly hash: string;
  /** Null for a source with no code. */
  readonly package: string | null;
  /** The compiler must read a copy, as the file on disk is not fit or not current. */
  readonly copied: boolean;
  readonly ascii: boolean;
}

export interface ReadSource extends Pick<SourceFile, 'path' | 'base'> {
  readonly info: SourceInfo;
  /** What the compiler reads, when `info.copied`. */
  readonly copy?: Buffer;
  /** An upstream plugin made or changed it. */
  readonly inMemory?: boolean;
  /** Why it cannot be compiled. */
  readonly problem?: Message;
}

export interface Source extends ReadSource {
  /** Undefined when no root was given, and its folder does not match its package. */
  readonly root: string | undefined;
  readonly module: string | undefined;
  /** Its path below the root, with forward slashes. */
  readonly name: string;
}
