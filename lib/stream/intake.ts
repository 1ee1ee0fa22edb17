import type { Stats } from 'node:fs';
import path from 'node:path';
import Vinyl from 'vinyl';
import { sourceExtensions } from '../compilers/load-adapter.js';
import type { Config } from '../config.js';
import { BuildError } from '../errors.js';
import { isDirectory } from '../files/stat.js';
import { MAX_SOURCE_BYTES, mebibytes } from '../limits.js';
import { hasExtension } from '../sources/collect.js';
import type { SourceFile } from '../sources/source.js';

/** Sorts a stream's files into sources and resources. */
export class Intake {
  readonly sources: SourceFile[] = [];
  readonly resources: Vinyl[] = [];
  private extensions: readonly string[] | undefined;
  private readonly config: Config;
  private readonly onSource: (stats: Stats | null) => void;

  constructor(config: Config, onSource: (stats: Stats | null) => void) {
    this.config = config;
    this.onSource = onSource;
  }

  async add(file: unknown): Promise<void> {
    if (!Vinyl.isVinyl(file)) throw new BuildError('javac() takes Vinyl files, such as gulp.src() gives.');
    const absolute = path.resolve(file.cwd, file.path);
    if (file.isDirectory() || (file.isNull() && isDirectory(absolute))) return;
    this.extensions ??= await sourceExtensions(this.config.compiler);
    if (!hasExtension(absolute, this.extensions)) return void this.resources.push(file);

    this.onSource(file.stat);
    const origin = path.resolve(file.cwd, file.history[0] ?? file.path);
    this.sources.push({
      path: absolute,
      base: path.resolve(file.cwd, file.base),
      origin: origin === absolute ? undefined : origin,
      contents: file.isStream()
        ? await drain(file.contents, absolute)
        : ((file.contents as Buffer | null) ?? undefined),
    });
  }
}

// With events, as vinyl's stream wrappers cannot all be iterated.
function drain(stream: NodeJS.ReadableStream, file: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('error', reject).on('end', () => resolve(Buffer.concat(chunks)));
    stream.on('data', (chunk: Buffer | string) => {
      size += chunk.length;
      if (size <= MAX_SOURCE_BYTES) return void chunks.push(Buffer.from(chunk));
      stream.pause();
      reject(
        new BuildError(
          `The source ${file} is over the limit of ${mebibytes(MAX_SOURCE_BYTES)}. Split it, or leave it out.`,
        ),
      );
    });
  });
}
