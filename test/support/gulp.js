import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { REPOSITORY } from './project.js';

const running = new Set();

export const endProcesses = () => Promise.all([...running].map((process) => process.kill('SIGKILL')));

/** Has `endProcesses` call this function too, and so before a test's folders are removed. */
export function endWithProcesses(end) {
  const self = { kill: () => end().finally(() => running.delete(self)) };
  running.add(self);
}

/** Installs gulp and the plugin in a project by links, and writes its gulpfile. */
export function withGulp(p, tasks, gulp = 'gulp') {
  const links = { gulp: `node_modules/${gulp}`, 'gulp-plumber': 'node_modules/gulp-plumber', 'gulp-ant-javac': '.' };
  fs.mkdirSync(p.at('node_modules'), { recursive: true });
  for (const [name, target] of Object.entries(links)) {
    if (!p.has(`node_modules/${name}`))
      fs.symlinkSync(path.join(REPOSITORY, target), p.at('node_modules', name), 'junction');
  }
  return p.write({
    'gulpfile.js': `const gulp = require('gulp');\nconst javac = require('gulp-ant-javac');\n${tasks}\n`,
  });
}

export const pipeTask = (options) =>
  `exports.default = () => gulp.src('src/**/*.java').pipe(javac(${JSON.stringify(options)}));`;

export const startGulp = (p, args = [], options = {}) =>
  start(process.execPath, [p.at('node_modules/gulp/bin/gulp.js'), ...args], { cwd: p.dir, ...options });

export const runGulp = (...args) => startGulp(...args).ended;

/** Starts a program. `ended` resolves to its status and output. */
export function start(program, args, { env, ...options } = {}) {
  const child = spawn(program, args, {
    ...options,
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, ...env },
  });
  const self = {
    pid: child.pid,
    output: '',
    ended: new Promise((resolve, reject) =>
      child.on('error', reject).on('close', (code, signal) => resolve({ status: code ?? signal, output: self.output })),
    ),
    kill(signal = 'SIGTERM') {
      child.kill(signal);
      return self.ended;
    },
    type: (line) => child.stdin.write(`${line}\n`),
    /** Waits until the output has matched `times` times. */
    saw: (pattern, times = 1) =>
      until(
        () => (self.output.match(new RegExp(pattern, 'g')) ?? []).length >= times,
        () => `${pattern} in:\n${self.output}`,
      ),
  };
  for (const pipe of [child.stdout, child.stderr]) pipe.setEncoding('utf8').on('data', (text) => (self.output += text));
  running.add(self);
  child.on('close', () => running.delete(self));
  return self;
}

export async function until(condition, describe = () => String(condition)) {
  for (const deadline = Date.now() + 120_000; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${describe()}`);
  }
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // An orphan that nobody has reaped yet has ended all the same.
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
