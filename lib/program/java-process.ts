import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { quoteForJavac } from '../formats/argument-file.js';
import type { ProgramConfig } from '../options/program.js';
import { lineReader } from '../system/lines.js';
import { ansiCodePage, forLauncher, javaEnvironment } from '../system/locale.js';
import { makeProcessScratch } from '../system/scratch.js';
import { encode } from '../system/text.js';
import { userCache } from '../system/user-cache.js';
import { killOnParentExit } from '../system/watchdog.js';
import { endListedChildren, endProcessTree } from './process-tree.js';
import type { Target } from './target.js';

/** How long the program has for its shutdown hooks. */
const GRACE_MS = 5000;
/** How long to wait for the last output after the JVM exits. One of its children may keep the pipes open. */
const CLOSE_TIMEOUT_MS = 500;
/** Longer paths go into an argument file. Windows limits a command line to 32,767 characters. */
const MAX_PATH_CHARACTERS = 24_000;
const FIRST_WITH_ARGUMENT_FILES = 9;
const KEPT_LINES = 10;

/** How a JVM is started, besides what the options and the target say. */
interface StartOptions {
  /** Our own arguments for the JVM. They precede the user's, which therefore win. */
  readonly flags: readonly string[];
  /** A private folder that stays for as long as the JVM does. */
  readonly scratch: string;
  /** Whether the output is read on its way to Node's own. Otherwise the JVM gets Node's terminal. */
  readonly readsOutput: boolean;
  readonly hasAgent?: boolean;
}

/** Returns a new folder for `StartOptions.scratch`. The caller removes it. */
export const makeProgramScratch = (): string => makeProcessScratch(userCache('programs'));

/** Returns the variables that the program gets. */
export const environmentOf = ({ env }: ProgramConfig): NodeJS.ProcessEnv => ({ ...javaEnvironment(), ...env });

/**
 * The user's JVM, with the processes that it starts. It emits 'line' for each line of output. It is spawned without execa,
 * because importing that would delay the start.
 */
export class JavaProcess extends EventEmitter<{ line: [text: string] }> {
  /** Resolves to the exit status, or a signal's name, or why it did not start. Its children may still be running. */
  readonly exited: Promise<number | string>;
  /** The last lines of output, without the frames of stack traces. */
  readonly lastLines: string[] = [];
  hasExited = false;
  private readonly pid: number | undefined;
  private readonly stopWatchdog: () => void;
  private readonly scratch: string;
  private readonly graceMs: number;
  private ending: Promise<void> | undefined;

  constructor(target: Target, config: ProgramConfig, { flags, scratch, readsOutput, hasAgent }: StartOptions) {
    super();
    const paths = pathArgumentsOf(target, config, scratch);
    const args = forLauncher(
      [...flags, ...paths, ...config.jvmargs, ...target.mainArguments, ...config.args],
      config.cwd,
    );
    const output = readsOutput ? 'pipe' : 'inherit';
    const child = spawn(target.jdk.java, args, {
      cwd: config.cwd,
      env: environmentOf(config),
      stdio: ['inherit', output, output],
      // This gives it a process group of its own. On Windows it would instead keep it from ending with Node.
      detached: process.platform !== 'win32',
    });
    this.pid = child.pid;
    this.scratch = scratch;
    // On Windows, only the agent can ask the JVM to end, so without it there is nothing to wait for.
    this.graceMs = process.platform === 'win32' && !hasAgent ? 0 : GRACE_MS;
    this.stopWatchdog = killOnParentExit(child.pid, path.join(import.meta.filename, '..', 'watchdog.cjs'), scratch);
    if (child.stdout) this.forward(child.stdout, process.stdout);
    if (child.stderr) this.forward(child.stderr, process.stderr);
    this.exited = new Promise((resolve) => {
      const finish = (status: number | string | null): void => {
        this.hasExited = true;
        resolve(status ?? 'unknown');
      };
      child.on('error', (error) => finish(error.message));
      child.on('close', (code, signal) => finish(code ?? signal));
      child.on('exit', (code, signal) => {
        this.hasExited = true;
        setTimeout(finish, CLOSE_TIMEOUT_MS, code ?? signal).unref();
      });
    });
  }

  /** Ends the JVM if it still runs, and its children. It must be called even if the JVM has ended by itself. */
  end(): Promise<void> {
    const { pid } = this;
    // Windows may soon give the id of a process that has ended to another.
    const isGone = pid === undefined || (this.hasExited && process.platform === 'win32');
    this.ending ??= (isGone ? Promise.resolve() : endProcessTree(pid, this.graceMs))
      .then(() => this.exited)
      .then(() => endListedChildren(this.scratch))
      .then(this.stopWatchdog);
    return this.ending;
  }

  private forward(from: Readable, to: NodeJS.WriteStream): void {
    const decoder = new TextDecoder();
    const read = lineReader((line) => this.addLine(line));
    from.on('data', (chunk: Buffer) => {
      to.write(chunk);
      read(decoder.decode(chunk, { stream: true }));
    });
    // A final newline flushes a last line that the program did not finish.
    from.on('end', () => read('\n'));
  }

  private addLine(raw: string): void {
    const line = stripVTControlCharacters(raw).replace(/\r$/, '');
    if (!/^\s*($|at \S+\(|\.\.\. \d+ )/.test(line)) this.lastLines.push(line);
    if (this.lastLines.length > KEPT_LINES) this.lastLines.shift();
    this.emit('line', line);
  }
}

function pathArgumentsOf({ pathArguments, jdk }: Target, { cwd }: ProgramConfig, scratch: string): readonly string[] {
  // The launcher reads an argument file in the code page too.
  const text = forLauncher(pathArguments, cwd).map(quoteForJavac).join('\n');
  if (text.length < MAX_PATH_CHARACTERS || jdk.version < FIRST_WITH_ARGUMENT_FILES) return pathArguments;
  const file = path.join(scratch, 'paths');
  writeFileSync(file, encode(text, ansiCodePage()) ?? text);
  return [`@${file}`];
}
