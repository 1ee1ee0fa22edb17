import type { Transform, Writable } from 'node:stream';

type Listener = (...args: unknown[]) => void;

/** Makes an error at the end of the stream reach gulp, and end the task. */
export function deliverErrors(stream: Transform): void {
  unmuffle(stream);
  const destinations = new Set<Writable>();
  const pipe = stream.pipe.bind(stream);
  stream.pipe = (destination, options) => {
    destinations.add(destination as unknown as Writable);
    return pipe(destination, options);
  };

  // A handler that only logs leaves the rest of the chain waiting, and gulp.watch with it.
  let hasEnded = false;
  stream.once('end', () => (hasEnded = true));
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
 * gulp 5's streams (streamx) put an error listener on what they pipe into, and it discards any error that comes after
 * their own end, as every compile error does. It is the last one added before 'pipe', and is removed at that end.
 */
function unmuffle(stream: Transform): void {
  let latest: Listener | undefined;
  stream.on('newListener', (event, listener: Listener) => {
    if (event === 'error') latest = listener;
  });
  stream.on('pipe', (source: NodeJS.ReadableStream) => {
    const listener = latest;
    if (listener && '_duplexState' in source) source.once('end', () => stream.removeListener('error', listener));
  });
}
