import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { lineReader } from '../system/lines.js';
import { encodeRequest } from '../worker/protocol.js';
import type { CodeChange } from './changes.js';

// This is Node's end of the connection to java/Connection.java. The connection can load code, so each side first sends a
// secret from a file that only the user can read: the agent, and then Node. No secret serves twice, as the port closes after
// the first such connection. A request is framed like the worker's. Each gets one line in reply: "done", or "refused" and a
// reason. The line "failed" is no reply, and says that a start through devtools has failed.

/** What the agent must know before the program's first class is loaded. java/Settings.java reads it. */
export interface AgentSettings {
  readonly swaps: boolean;
  readonly ready: number | RegExp | undefined;
  readonly hasDebugger: boolean;
  readonly classNames: readonly string[];
}

/** A reason why the agent did not meet a request, or undefined if it did. */
export type Refusal = string | undefined;

const GONE = 'its agent is gone';

const newSecret = (): string => randomBytes(32).toString('hex');

/** The agent in one JVM. Requests that are made before it has connected wait for that. */
export class Agent {
  private readonly agentSecret = newSecret();
  private readonly nodeSecret = newSecret();
  private readonly server: Server = createServer({ noDelay: true }, (socket) => this.greet(socket));
  private readonly sockets = new Set<Socket>();
  private socket: Socket | undefined;
  private isClosed = false;
  private readonly unsent: Buffer[] = [];
  /** What to call with each of the next replies. */
  private readonly awaited: ((refusal: Refusal) => void)[] = [];
  /** Is called if a start through devtools fails. */
  onFailedStart: (() => void) | undefined;

  constructor(private readonly jar: string) {}

  /** Waits for the agent on a port, and returns the JVM's arguments that start it. `scratch` must be a private folder. */
  async listen(scratch: string, settings: AgentSettings): Promise<string[]> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    const { port } = this.server.address() as AddressInfo;
    const { swaps, ready, hasDebugger, classNames } = settings;
    const readiness = [ready === undefined, typeof ready === 'number' ? ready : 0];
    const fields = [port, this.agentSecret, this.nodeSecret, swaps, ...readiness, hasDebugger, ...classNames];
    const file = path.join(scratch, 'agent');
    writeFileSync(file, fields.join('\n'), { mode: 0o600 });
    return [`-Xbootclasspath/a:${this.jar}`, `-javaagent:${this.jar}=${file}`];
  }

  /** Tells the agent that start-up is over. */
  markReady(): Promise<Refusal> {
    return this.request(['ready']);
  }

  swap(changes: readonly CodeChange[]): Promise<Refusal> {
    const fieldsOf = ({ name, before, after, methods }: CodeChange): string[] => [
      name,
      String(crc32(before)),
      after?.toString('base64') ?? '',
      ...withCount(methods),
    ];
    return this.request(['swap', ...changes.flatMap(fieldsOf)]);
  }

  /** Has devtools stop the application. Resolves when they have begun to start it again. */
  restart(classFolders: readonly string[], changedClasses: readonly string[]): Promise<Refusal> {
    return this.request(['restart', ...withCount(classFolders), ...withCount(changedClasses)]);
  }

  /** Hangs up, which makes the agent end its JVM politely. Requests under way and later ones are refused. */
  close(): void {
    this.isClosed = true;
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
    for (const answer of this.awaited.splice(0)) answer(GONE);
  }

  private async request(fields: readonly string[]): Promise<Refusal> {
    if (this.isClosed) return GONE;
    try {
      const bytes = encodeRequest(fields);
      if (this.socket) this.socket.write(bytes);
      else this.unsent.push(bytes);
    } catch {
      return 'too much has changed';
    }
    return new Promise((resolve) => this.awaited.push(resolve));
  }

  /** Anyone on this machine can connect. Such a client is sent nothing, and does not keep the agent out. */
  private greet(socket: Socket): void {
    this.sockets.add(socket);
    // Errors need no handling here, because a 'close' event follows each.
    socket.on('error', () => undefined).once('close', () => this.sockets.delete(socket));
    const expected = Buffer.from(`${this.agentSecret}\n`);
    const onReadable = (): void => {
      const greeting = socket.read(expected.length) as Buffer | null;
      if (greeting === null) return;
      socket.off('readable', onReadable);
      const isAgent = !this.socket && greeting.length === expected.length && timingSafeEqual(greeting, expected);
      if (isAgent) this.adopt(socket);
      else socket.destroy();
    };
    socket.on('readable', onReadable);
  }

  private adopt(socket: Socket): void {
    this.socket = socket;
    this.server.close();
    socket.once('close', () => this.close());
    socket.write(Buffer.concat([Buffer.from(this.nodeSecret), ...this.unsent.splice(0)]));
    const onLine = (line: string): void => {
      if (line === 'failed') this.onFailedStart?.();
      else this.awaited.shift()?.(line === 'done' ? undefined : line.replace(/^refused /, ''));
    };
    socket.setEncoding('utf8').on('data', lineReader(onLine)).resume();
  }
}

const withCount = (items: readonly string[]): string[] => [String(items.length), ...items];
