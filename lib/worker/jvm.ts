import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import type { Launch } from './launch.js';
import { firstRequest, replyReader, workerEnvironment } from './protocol.js';

const MAX_NOISE_LENGTH = 8192;

/**
 * How long to wait for the pipes to close after the JVM exits. A process that a processor started may keep them open.
 */
const CLOSE_TIMEOUT_MS = 1000;

/**
 * One worker process. It emits 'reply' for each reply, and 'end' once when it has ended or could not start. It is
 * spawned without execa, because importing that would delay the start.
 */
export class Jvm extends EventEmitter<{ reply: [words: string[]]; end: [status: number | string] }> {
  /** The last part of the JVM's noise, which is whatever it printed apart from replies, such as a crash report. */
  noise = '';
  ended = false;
  readonly child: ChildProcessWithoutNullStreams;

  constructor({ java, args, cwd }: Launch, { detached }: { detached: boolean }) {
    super();
    const env = workerEnvironment();
    this.child = spawn(java, args, { cwd, env, detached, windowsHide: true });
    const addNoise = (text: string): void => {
      this.noise = (this.noise + text).slice(-MAX_NOISE_LENGTH);
    };
    const readOutput = replyReader(
      (words) => this.emit('reply', words),
      (line) => addNoise(`${line}\n`),
    );
    const end = (status: number | string): void => {
      if (this.ended) return;
      // A final newline flushes a last line that the JVM did not finish.
      readOutput('\n');
      this.ended = true;
      this.emit('end', status);
    };
    this.child.stdout.setEncoding('utf8').on('data', readOutput);
    this.child.stderr.setEncoding('utf8').on('data', addNoise);
    // A write to a dead JVM fails. That error is ignored, because the 'end' event reports the death.
    this.child.stdin.on('error', () => undefined);
    this.child.on('error', (error) => {
      addNoise(error.message);
      end('not started');
    });
    const onClose = (code: number | null, signal: string | null): void => end(code ?? signal ?? 'unknown');
    this.child.on('close', onClose);
    this.child.on('exit', (code, signal) => setTimeout(onClose, CLOSE_TIMEOUT_MS, code, signal).unref());
    this.child.stdin.write(firstRequest(env));
    this.keepNodeAlive(false);
  }

  /** Sets whether this JVM keeps Node from exiting. At first it does not, so an idle JVM never makes gulp hang. */
  keepNodeAlive(isNeeded: boolean): void {
    const { stdin, stdout, stderr } = this.child;
    for (const handle of [this.child, stdin as Socket, stdout as Socket, stderr as Socket]) {
      if (isNeeded) handle.ref();
      else handle.unref();
    }
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }
}
