import type { Transform, Writable } from 'node:stream';

type Listener = (...args: unknown[]) => void;

/** Makes an error at the end of the stream reach gulp, and end the task. */
export function deliverErrors(stream: Transform): void {
  removeSwallowingListener(stream);
  const destinations = new Set<Writable>();
  const pipe = stream.pipe.bind(stream);
  stream.pipe = (destination, options) => {
    destinations.add(destination as unknown as Writable);
    return pipe(destination, options);
  };

  // An error handler that only logs would leave the rest of the chain waiting, and gulp.watch with it.
  let hasEnded = false;
  stream.once('end', () => {
    hasEnded = true;
  });
  stream.once('close', () => {
    if (hasEnded || !stream.errored) return;
    // gulp-plumber asks for the task to go on. Otherwise it must fail.
    const isPlumbed = '_plumbed' in stream;
    setImmediate(() => {
      if (hasEnded) return;
      if (isPlumbed) stream.emit('end');
      else for (const destination of destinations) destination.destroy?.();
    });
  });
}

/**
 * Removes the error listener that gulp 5's streams (streamx) put on what they pipe into, once they have ended. It
 * discards any error that comes after their end, as every compile error does. It is the last one added before 'pipe'.
 */
function removeSwallowingListener(stream: Transform): void {
  let latestErrorListener: Listener | undefined;
  stream.on('newListener', (event, listener: Listener) => {
    if (event === 'error') latestErrorListener = listener;
  });
  stream.on('pipe', (source: NodeJS.ReadableStream) => {
    const listener = latestErrorListener;
    if (listener && '_duplexState' in source) source.once('end', () => stream.removeListener('error', listener));
  });
}
