import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { test as nodeTest } from 'node:test';
import { classpath, stopDaemon } from 'gulp-ant-javac';
import { endProcesses, start } from '../support/gulp.js';
import { jdk } from '../support/jdks.js';
import { project, removeProjects, REPOSITORY } from '../support/project.js';

if (process.platform !== 'win32') throw new Error('These tests need Windows. On Linux, run: npm run test:wine');

/** The names of two folders: one that a Western code page can hold, and one that no code page but UTF-8 can. */
export const ACCENTED = 'my café (x86)';
export const BEYOND = 'é проект 日本語';

// The daemons of these tests are not the user's. The folder stays, so that the resident compiler is built only once.
process.env.XDG_CACHE_HOME = path.join(os.tmpdir(), 'gulp-ant-javac tests');

/** Declares a test. Afterwards its folders are removed, which Windows refuses if anything is left that has a file open. */
export function test(title, body) {
  nodeTest(title, { timeout: 300_000 }, async () => {
    try {
      await body();
    } finally {
      await endProcesses();
      await stopDaemon();
    }
    removeProjects();
  });
}

export const SHOP = {
  'src/shop/Cart.java': 'package shop; public class Cart { String name() { return Names.SHOP; } }',
  'src/shop/Names.java': 'package shop; public class Names { public static final String SHOP = "first"; }',
  'src/shop/Spare.java': 'package shop; class Spare { class Inner {} }',
};
export const RENAMED = { 'src/shop/Names.java': SHOP['src/shop/Names.java'].replace('first', 'second') };

/** Returns the file names of some paths, sorted, as one text. */
export const namesOf = (files) =>
  files
    .map((file) => path.basename(file))
    .sort()
    .join(' ');

export const holds = (p, file, text) => assert.ok(p.read(file).includes(text), `${file} lacks "${text}"`);

/** Builds `SHOP`, and then with a changed constant, and then without one source. */
export async function followsEdits(p, options) {
  assert.equal(namesOf((await p.compile(options)).compiled), 'Cart.java Names.java Spare.java');
  assert.equal(namesOf((await p.write(RENAMED).compile(options)).compiled), 'Cart.java Names.java');
  holds(p, 'out/shop/Cart.class', 'second');
  p.remove('src/shop/Spare.java');
  assert.equal(namesOf((await p.compile(options)).removed), 'Spare$Inner.class Spare.class');
}

/** Starts gulp on these tasks. The packages are required by their paths, as making a link may take a privilege. */
export function gulp(p, tasks, cwd = p.dir) {
  const required = (name) => `require(${JSON.stringify(path.join(REPOSITORY, name))})`;
  p.write({
    'gulpfile.js': `const gulp = ${required('node_modules/gulp')};\nconst javac = ${required('.')};\n${tasks}`,
  });
  const env = { NODE_PATH: path.join(REPOSITORY, 'node_modules') };
  return start(process.execPath, [path.join(REPOSITORY, 'node_modules/gulp/bin/gulp.js')], { cwd, env });
}

/** Resolves to a program's output, or rejects with it if the program fails. */
export async function outputOf({ ended }) {
  const { status, output } = await ended;
  assert.equal(status, 0, output);
  return output;
}

/** Starts a Java program that keeps these files open, as a server does with one that it is sending. */
export async function holdOpen(...files) {
  const p = project({
    'src/Hold.java': `public class Hold { public static void main(String[] files) throws Exception {
      var open = new java.util.ArrayList<Object>();
      for (String file : files) open.add(new java.io.FileInputStream(file));
      System.out.println("holding");
      System.in.read();
      System.out.println(open);
    } }`,
  });
  await p.compile();
  const holder = start(jdk.java, ['-cp', p.at('out'), 'Hold', ...files]);
  await holder.saw(/holding/);
  return holder;
}

/**
 * Whether cmd.exe keeps a percent sign that one batch file hands to another, as Microsoft's does. Wine's reads the arguments
 * a second time, so there the tests must leave such signs out.
 */
export function keepsPercentSigns() {
  const p = project({ 'outer.cmd': '@inner.cmd 100%%\r\n', 'inner.cmd': '@echo "%*"\r\n' });
  return execFileSync(process.env.ComSpec, ['/d', '/c', 'outer.cmd'], { cwd: p.dir }).includes('100%');
}

export const pom = (
  body = '',
) => `<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>a</artifactId>
  <version>1</version><properties><maven.compiler.release>17</maven.compiler.release>
  <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding></properties>${body}</project>`;

export function dependencies(...coordinates) {
  const each = coordinates.map((text) => text.split(':'));
  const elements = each.map(
    ([group, name, version]) =>
      `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`,
  );
  return `<dependencies>${elements.map((element) => `<dependency>${element}</dependency>`).join('')}</dependencies>`;
}

let fetched;

/** Resolves to the jars of Lombok and ecj, which Maven fetches. */
export async function tools() {
  const wanted = dependencies('org.projectlombok:lombok:1.18.42', 'org.eclipse.jdt:ecj:3.33.0');
  fetched ??= classpath({ basedir: project({ 'pom.xml': pom(wanted) }).dir, pom: '.' });
  const [, lombok, ecj] = await fetched;
  return { lombok, ecj };
}
