import { program, watch } from 'gulp-ant-javac';
import gulplog from 'gulplog';
import { onTestFinished } from 'vitest';
import { endWithProcesses, until } from './gulp.js';
import { app, ask, SERVER } from './line-server.js';
import { project } from './project.js';
import { freePort } from './servers.js';

export { app, ask, SERVER };

/** Collects what is logged until the test ends. */
export function captureLog() {
  const log = { info: [], warn: [], error: [] };
  for (const level of Object.keys(log)) {
    const listener = (text) => log[level].push(text);
    gulplog.on(level, listener);
    onTestFinished(() => gulplog.off(level, listener));
  }
  return log;
}

/** Returns `program(options)`, and stops it when the test ends. */
export function programFor(options) {
  const controls = program(options);
  endWithProcesses(controls.stop);
  return controls;
}

/** Compiles `SERVER` with these files, and returns a project that has the program's controls. Nothing runs yet. */
export async function server(files, options = {}, buildOptions = {}) {
  const p = project({ 'src/Server.java': SERVER, 'src/App.java': app(), ...files });
  const port = await freePort();
  const build = () => p.compile({ debug: true, ...buildOptions });
  await build();
  const controls = programFor({ basedir: p.dir, destdir: 'out', args: [port], ready: port, ...options });
  return {
    ...p,
    ...controls,
    port,
    build,
    log: captureLog(),
    ask: (line) => ask(port, line),
    pid: async () => parseInt(await ask(port, 'pid')),
    /** Replaces a text in a file, builds, and resolves to what `update()` then did. */
    async edit(file, from, to) {
      const text = String(p.read(file));
      if (!text.includes(from)) throw new Error(`${file} does not hold ${from}`);
      p.write({ [file]: text.replace(from, () => to) });
      await build();
      return controls.update();
    },
  };
}

/** Starts `watch()` in a project, and closes it when the test ends. `results` are those that the listener got. */
export function watching(p, options, listener) {
  const results = [];
  const log = captureLog();
  const watcher = watch({ basedir: p.dir, ...options }, (result) => {
    results.push(result);
    return listener?.(result);
  });
  endWithProcesses(watcher.close);
  const describe = (what) => () => `${what}, with this log:\n${JSON.stringify(log, null, 2)}`;
  return {
    results,
    log,
    close: watcher.close,
    /** Makes a change, and resolves to the first result after it that passes the test. */
    async after(change = () => {}, test = () => true) {
      const count = results.length;
      await change();
      await until(() => results.slice(count).some(test), describe('a build'));
      return results.slice(count).find(test);
    },
    /** Makes a change, and waits until an error is logged that matches. */
    async failsAfter(change, pattern) {
      const count = log.error.length;
      await change();
      await until(() => log.error.slice(count).some((text) => pattern.test(text)), describe(pattern));
    },
  };
}
