import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { BuildError } from '../../system/errors.js';
import { hash } from '../../system/hash.js';
import { stampOf } from '../../system/stamp.js';
import { statOf } from '../../system/stat.js';
import { decode } from '../../system/text.js';
import { MAX_SOURCE_BYTES, mebibytes } from '../../system/limits.js';
import { errorMessage } from '../../model/result.js';
import { hashOf } from '../../model/stamp.js';
import type { SourceRecords } from '../../model/state.js';
import type { Task } from '../../model/task.js';
import { isInfoCurrent } from '../../model/unchanged.js';
import { chooseBytes, withInvalidBytesReplaced } from './encoding.js';
import { packageOf } from '../../formats/outline.js';
import type { ReadSource, SourceFile, SourceInfo } from '../../model/source.js';

/**
 * Works out what the compiler will read for a source. The file is not read while what the previous build's `records`
 * say of it still holds.
 */
export function readSource(file: SourceFile, { encoding, config, log }: Task, records?: SourceRecords): ReadSource {
  const location = { path: file.path, base: file.base };
  if (file.recognised) return { ...location, info: file.recognised };
  const stats = statOf(file.path);
  const size = file.contents?.length ?? stats?.size;
  if (size === undefined) throw new BuildError(`The source ${file.path} has no contents, and is not on disk.`);
  if (size > MAX_SOURCE_BYTES) {
    const info = { stamp: undefined, given: undefined, hash: hash(''), package: null, copied: false, ascii: true };
    return { ...location, info, problem: errorMessage(tooLarge(size), { file: file.path }) };
  }

  const streamHash = file.contents && hash(file.contents);
  const recorded = records?.get(file.path)?.info;
  if (recorded && isInfoCurrent(recorded, stats, file, streamHash))
    return { path: file.path, base: file.base, info: recorded };

  let onDisk: Buffer | undefined;
  const readAndHash = (): string => {
    onDisk = readFileSync(file.path);
    return hash(onDisk);
  };
  const stamp = stats && stampOf(stats, readAndHash);
  const original = file.origin && statOf(file.origin)?.isFile() ? readFileSync(file.origin) : onDisk;
  const { replacesInvalidBytes = false } = config;
  const { bytes: chosen, inMemory, fault } = chooseBytes(file.contents, original, encoding, replacesInvalidBytes);
  const replaced = replacesInvalidBytes && !fault ? withInvalidBytesReplaced(chosen, encoding) : undefined;
  if (replaced)
    log.warn(
      `${file.path} is not valid ${encoding ?? 'UTF-8'}, so some of its characters are replaced. Save it in that encoding.`,
    );
  const bytes = replaced ?? chosen;
  const copied = !onDisk?.equals(bytes);
  const info: SourceInfo = {
    stamp,
    given: streamHash,
    hash: copied || !stamp ? hash(bytes) : hashOf(stamp),
    package: packageOf(decode(bytes, encoding)),
    copied,
    ascii: isAscii(bytes),
  };
  const problem = fault && errorMessage(fault.message, { file: file.path, line: fault.line });
  return { ...location, info, inMemory: inMemory || !stats, copy: copied ? bytes : undefined, problem };
}

const tooLarge = (size: number): string =>
  `The source has ${mebibytes(size)}, and the limit is ${mebibytes(MAX_SOURCE_BYTES)}. Split it, or leave it out with "excludes".`;
