import path from 'node:path';
import type { Transform } from 'node:stream';
import { objectTransform } from 'through2';
import Vinyl from 'vinyl';
import { earlyStart } from '../builds/early-start.js';
import { BuildError } from '../errors.js';
import type { Result } from '../result.js';
import { deliverErrors } from './deliver-errors.js';
import { Intake } from './intake.js';
import { createLogger } from './logger.js';
import { configure, failureOf, runBuild } from './run-build.js';

export interface JavacStream extends Transform {
  /** Resolves when the build has ended, also when it failed. */
  readonly result: Promise<Result>;
}

export function createStream(options: unknown): JavacStream {
  const config = configure(options);
  const log = createLogger(config);
  const intake = new Intake(config, earlyStart(config, log));
  let settle: (result: Result) => void;
  const result = new Promise<Result>((resolve) => (settle = resolve));
  let isBuilding = false;

  // Nothing is pushed before the end: a stream that nobody reads would stall.
  const stream = objectTransform(
    async (file: unknown) => {
      await intake.add(file).catch((error: unknown) => Promise.reject(failureOf(error).error));
    },
    async () => {
      isBuilding = true;
      const { built, error } = await runBuild(config, log, intake.sources);
      settle(built.result);
      if (error) throw error;
      for (const resource of intake.resources) stream.push(resource);
      for (const { name, contents } of built.files)
        stream.push(new Vinyl({ base: built.base, path: path.join(built.base, name), contents }));
    },
  ) as unknown as Transform;

  const abandon = (): void => {
    if (!isBuilding)
      settle(failureOf(stream.errored ?? new BuildError('The stream was closed before its end.')).built.result);
  };
  stream.once('close', abandon).on('pipe', (source) => {
    // A source that fails does not tell what it pipes into.
    source.once('close', abandon).once('end', () => source.removeListener('close', abandon));
  });
  deliverErrors(stream);
  return Object.assign(stream, { result });
}
