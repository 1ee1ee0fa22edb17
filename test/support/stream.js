import gulp from 'gulp';
import javac from 'gulp-ant-javac';
import gulplog from 'gulplog';
import { Readable } from 'node:stream';

/** Pipes files (globs, or Vinyl objects) through the plugin, and reports all that came of it. */
export async function stream(p, input, options = {}, { src = {}, change } = {}) {
  const isGlob = [input].flat().some((item) => typeof item === 'string');
  const source = isGlob ? gulp.src(input, { cwd: p.dir, ...src }) : Readable.from(input);
  const plugin = javac({ basedir: p.dir, ...options });
  const edit = async function* () {
    for await (const file of source) {
      change(file);
      yield file;
    }
  };
  (change ? Readable.from(edit()) : source).pipe(plugin);
  const files = [];
  const error = await new Promise((resolve) =>
    plugin
      .on('data', (file) => files.push(file))
      .on('error', resolve)
      .on('end', resolve),
  );
  return { ...(await plugin.result), error, files, emitted: files.map((file) => file.relative.replaceAll('\\', '/')) };
}

/** Runs `work`, and adds to its result what was logged meanwhile. */
export async function logged(work) {
  const log = { info: [], warn: [], error: [] };
  const listeners = Object.keys(log).map((level) => [level, (text) => log[level].push(text)]);
  for (const [level, listener] of listeners) gulplog.on(level, listener);
  try {
    return { ...(await work()), log };
  } finally {
    for (const [level, listener] of listeners) gulplog.off(level, listener);
  }
}
