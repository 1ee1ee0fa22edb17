import path from 'node:path';
import type { Transform } from 'node:stream';
import type * as through2 from 'through2';
import Vinyl from 'vinyl';
import { BuildError } from '../system/errors.js';
import type { Result } from '../model/result.js';
import { loadPackage } from '../system/load-package.js';
import type { WarmState } from '../system/warm-state.js';
import { builderFor } from './builder.js';
import { deliverErrors } from './deliver-errors.js';
import { Intake } from './intake.js';
import { failureOf, setUp } from './run-build.js';

/** The stream that `javac()` returns. It takes sources and resources, and emits files once the build has ended. */
export interface JavacStream extends Transform {
  /** Resolves when the build has ended, also when it failed. */
  readonly result: Promise<Result>;
}

/** Does the work of the public `javac()`. */
export function createStream(options: unknown, warm: WarmState): JavacStream {
  const setup = setUp(options, warm);
  const builder = builderFor(setup);
  const intake = new Intake(setup.config, builder);
  let settle: (result: Result) => void;
  const result = new Promise<Result>((resolve) => {
    settle = resolve;
  });
  let isBuilding = false;

  // Nothing is pushed before the end: a stream that nobody reads would stall.
  const finish = async (): Promise<void> => {
    isBuilding = true;
    const { built, error } = await builder.build(intake.sources);
    settle(built.result);
    if (error) throw error;
    for (const resource of intake.resources) stream.push(resource);
    if (!built.emitted) return;
    const { base, files } = built.emitted;
    for (const { name, contents, stat } of files)
      stream.push(new Vinyl({ base, path: path.join(base, name), contents, stat }));
    // The files are on their way, but the task must not end before the upload, as gulp may then exit.
    await built.stored;
  };
  // This uses callbacks, as through2's async form would make a promise for each file.
  const transform: through2.ClassicTransformFn = (file: unknown, _encoding, done) => {
    const fail = (error: unknown): void => done(failureOf(error).error);
    let pending: Promise<void> | undefined;
    try {
      pending = intake.add(file);
    } catch (error) {
      return fail(error);
    }
    if (pending) pending.then(() => done(), fail);
    else done();
  };
  const flush: through2.ClassicFlushFn = (done) => {
    finish().then(() => done(), done);
  };
  const stream = loadPackage<typeof through2>('through2').objectTransform(transform, flush) as Transform;

  const abandon = (): void => {
    if (!isBuilding)
      settle(failureOf(stream.errored ?? new BuildError('The stream was closed before its end.')).built.result);
  };
  stream.once('close', abandon).on('pipe', (source) => {
    builder.begin();
    // A failing source stream only closes, so `result` must be settled from here.
    source.once('close', abandon).once('end', () => source.removeListener('close', abandon));
  });
  deliverErrors(stream);
  return Object.assign(stream, { result });
}
