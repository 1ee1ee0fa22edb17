import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { compile } from 'gulp-ant-javac';
import { jdk } from './jdks.js';
import { sharedJavac } from './shared-javac.js';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');

const made = [];

export function removeProjects() {
  for (const dir of made.splice(0)) fs.rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
}

/** A temporary folder with these files, and shorthands for working in it. */
export function project(files = {}, name = 'project') {
  const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'javac-test-')));
  made.push(parent);
  const dir = path.join(parent, name);
  fs.mkdirSync(dir);
  return projectIn(dir).write(files);
}

/** Shorthands for working in a folder. */
export function projectIn(dir) {
  const at = (...parts) => path.join(dir, ...parts);
  const self = {
    dir,
    at,
    write(more) {
      for (const [file, contents] of Object.entries(more)) {
        fs.mkdirSync(file.endsWith('/') ? at(file) : path.dirname(at(file)), { recursive: true });
        if (!file.endsWith('/')) fs.writeFileSync(at(file), contents);
      }
      return self;
    },
    read: (file) => fs.readFileSync(at(file)),
    has: (file) => fs.existsSync(at(file)),
    remove: (file) => fs.rmSync(at(file), { recursive: true }),
    date: (file, time) => fs.utimesSync(at(file), new Date(time), new Date(time)),
    list: (folder = 'out') => listFiles(at(folder)),
    tree: (folder = 'out') => hashTree(at(folder)),
    names: (paths) => paths.map((file) => path.relative(dir, file).replaceAll(path.sep, '/')),
    compile: (options) => compile({ basedir: dir, srcdir: 'src', destdir: 'out', ...options }),
    /** What plain javac makes of a source folder; undefined when it fails. */
    clean: (flags = ['-g:none'], { folder = 'src', using = jdk } = {}) => {
      const out = fs.mkdtempSync(path.join(dir, '..', 'clean-'));
      return javac([...flags, '-d', out, ...javaFiles(at(folder))], { cwd: dir, using }).ok ? hashTree(out) : undefined;
    },
  };
  return self;
}

export function listFiles(dir) {
  if (!fs.existsSync(dir)) return [];
  return fs
    .readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(dir, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/'))
    .sort();
}

export const javaFiles = (dir) =>
  listFiles(dir).flatMap((name) => (name.endsWith('.java') ? [path.join(dir, name)] : []));

export const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');

export const hashTree = (dir) =>
  Object.fromEntries(listFiles(dir).map((name) => [name, digest(fs.readFileSync(path.join(dir, name)))]));

const NEEDS_NO_CWD = /^(-[^J][\w:.,=-]*|-\w|\d+|UTF-8)$/;

/** Plain javac. It gets a process of its own only when the arguments need its launcher or working directory. */
export function javac(args, { cwd, using = jdk } = {}) {
  if (using === jdk && args.every((arg) => NEEDS_NO_CWD.test(arg) || path.isAbsolute(arg)))
    return sharedJavac(['-cp', cwd ?? path.join(import.meta.dirname, 'no-classes'), ...args]);
  const { status, stdout, stderr } = spawnSync(
    using.javac,
    ['-J-XX:TieredStopAtLevel=1', '-J-XX:+UseSerialGC', ...args],
    { cwd, encoding: 'utf8' },
  );
  return { ok: status === 0, output: stdout + stderr };
}
