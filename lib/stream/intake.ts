import path from 'node:path';
import Vinyl from 'vinyl';
import type { Lookahead } from '../pipeline/lookahead.js';
import { sourceExtensions } from '../compilers/load-adapter.js';
import type { Config } from '../options/config.js';
import { BuildError } from '../system/errors.js';
import { isDirectory } from '../system/stat.js';
import { MAX_SOURCE_BYTES, mebibytes } from '../system/limits.js';
import { hasExtension } from '../survey/sources/collect.js';
import type { StreamedFile } from '../model/source.js';

/** Sorts a stream's files into sources and resources. */
export class Intake {
  readonly sources: StreamedFile[] = [];
  readonly resources: Vinyl[] = [];
  private extensions: readonly string[] | undefined;

  constructor(
    private readonly config: Config,
    private readonly lookahead: Pick<Lookahead, 'see'>,
  ) {}

  /**
   * Takes one file. Returns a promise only if it must wait, as a promise for every file is costly under gulp's domains.
   */
  add(file: unknown): Promise<void> | undefined {
    if (!Vinyl.isVinyl(file)) throw new BuildError('javac() takes Vinyl files, such as gulp.src() gives.');
    const absolute = path.resolve(file.cwd, file.path);
    // A plugin may have replaced `stat` by a plain object, which has no isFile().
    const mayBeFolder = file.isNull() && !file.stat?.isFile?.();
    if (file.isDirectory() || (mayBeFolder && isDirectory(absolute))) return undefined;
    if (!this.extensions) {
      return sourceExtensions(this.config.compiler).then((extensions) => {
        this.extensions = extensions;
        return this.add(file);
      });
    }
    if (!hasExtension(absolute, this.extensions)) this.resources.push(file);
    else if (file.isStream())
      return drain(file.contents, absolute).then((bytes) => this.addSource(file, absolute, bytes));
    else this.addSource(file, absolute, (file.contents as Buffer | null) ?? undefined);
    return undefined;
  }

  private addSource(file: Vinyl, absolute: string, contents: Buffer | undefined): void {
    const firstPath = file.history[0] ?? file.path;
    const origin = firstPath === file.path ? absolute : path.resolve(file.cwd, firstPath);
    const base = path.resolve(file.cwd, file.base);
    const source = { path: absolute, base, origin: origin === absolute ? undefined : origin, contents };
    this.sources.push(this.lookahead.see(source, file.stat));
  }
}

/** Reads a source's streamed contents. It uses events, as not all of vinyl's stream wrappers can be iterated. */
function drain(stream: NodeJS.ReadableStream, file: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('error', reject).on('end', () => resolve(Buffer.concat(chunks)));
    stream.on('data', (chunk: Buffer | string) => {
      size += chunk.length;
      if (size <= MAX_SOURCE_BYTES) {
        chunks.push(Buffer.from(chunk));
        return;
      }
      stream.pause();
      const limit = mebibytes(MAX_SOURCE_BYTES);
      reject(new BuildError(`The source ${file} is over the limit of ${limit}. Split it, or leave it out.`));
    });
  });
}
