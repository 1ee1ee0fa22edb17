import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { javaEnvironment } from '../system/locale.js';
import type { Launch } from './launch.js';
import { replyReader } from './protocol.js';

const NOISE_KEPT = 8192;

/** One worker process. It keeps Node alive only while held. Started without execa, whose import would delay it. */
export class Jvm extends EventEmitter<{ reply: [words: string[]]; end: [status: number | string] }> {
  /** The end of what the JVM printed by itself. */
  noise = '';
  ended = false;
  readonly child: ChildProcessWithoutNullStreams;

  constructor({ java, args, cwd }: Launch, { detached }: { detached: boolean }) {
    super();
    // JDK_JAVA_OPTIONS is for the user's own programs: the java launcher reads it, but javac does not.
    this.child = spawn(java, args, {
      cwd,
      env: { ...javaEnvironment(), JDK_JAVA_OPTIONS: undefined },
      detached,
      windowsHide: true,
    });
    const hear = (text: string): void => void (this.noise = (this.noise + text).slice(-NOISE_KEPT));
    const read = replyReader(
      (words) => this.emit('reply', words),
      (line) => hear(`${line}\n`),
    );
    const end = (status: number | string): void => {
      if (this.ended) return;
      read('\n');
      this.ended = true;
      this.emit('end', status);
    };
    this.child.stdout.setEncoding('utf8').on('data', read);
    this.child.stderr.setEncoding('utf8').on('data', hear);
    // A write to a dead JVM fails; its end is reported below.
    this.child.stdin.on('error', () => undefined);
    this.child.on('error', (error) => {
      hear(error.message);
      end('not started');
    });
    this.child.on('close', (code, signal) => end(code ?? signal ?? 'unknown'));
    // A process that a processor started may keep the pipes open.
    this.child.on('exit', (code, signal) => setTimeout(() => end(code ?? signal ?? 'unknown'), 1000).unref());
    this.hold(false);
  }

  hold(held: boolean): void {
    const { stdin, stdout, stderr } = this.child;
    for (const handle of [this.child, stdin as Socket, stdout as Socket, stderr as Socket])
      handle[held ? 'ref' : 'unref']();
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }
}
