import type { Socket } from 'node:net';
import path from 'node:path';
import { withLock } from '../system/lock.js';
import { PatientTimer } from '../system/patient-timer.js';
import { Queues } from '../system/queues.js';
import type { Setup } from '../model/task.js';
import { discardDaemon, endpointFile, endpointFiles, readEndpoint, startDaemon, type Endpoint } from './endpoint.js';
import { connectTrusted } from './handshake.js';
import type { Launch } from './launch.js';
import { encodeRequest, readCompletion, replyReader } from './protocol.js';
import type { WorkerResult } from './resident.js';

// A daemon is a worker JVM that outlives the process that started it, so that later gulp processes find it warm. This
// file is its client.

/** A daemon that is silent for this long counts as frozen. A working one sends a heartbeat every second. */
const MAX_SILENCE_MS = 10_000;

/** The daemon hangs up on a client that is silent for ten seconds. A handshake takes this long only if Node was blocked. */
const BLOCKED_HANDSHAKE_MS = 9000;

interface Connection {
  socket: Socket;
  endpoint: Endpoint;
}

/**
 * Sends a request to the daemon for `launch`, which is started if needed. Returns undefined if the daemon was busy,
 * died or froze, or if the compile was disturbed. The caller then compiles without it.
 */
export async function askDaemon(launch: Launch, request: Buffer, setup: Setup): Promise<WorkerResult | undefined> {
  const file = endpointFile(launch);
  const connection = await setup.warm.get(Queues).run(file, () => connectOrStart(launch, file));
  const answer = connection && (await sendRequest(connection.socket, request));
  if (typeof answer === 'object') return answer.disturbed ? undefined : answer;
  setup.log.debug(`The daemon ${answer === 'busy' ? 'is busy' : 'did not answer'}; compiling without it.`);
  if (answer === 'lost') discardDaemon(file, connection?.endpoint);
  return undefined;
}

/** Stops all of this user's daemons, and returns how many could be reached. */
export async function stopDaemons(): Promise<number> {
  const stopped = await Promise.all(
    endpointFiles().map(async (file) => {
      const endpoint = readEndpoint(file);
      const connection = await connect(file);
      if (connection) await sendRequest(connection.socket, encodeRequest(['stop']));
      discardDaemon(file, endpoint);
      return connection;
    }),
  );
  return stopped.filter(Boolean).length;
}

/** Connects to the daemon that an endpoint file names. A daemon that fails the handshake is discarded. */
async function connect(file: string): Promise<Connection | undefined> {
  const endpoint = readEndpoint(file);
  if (!endpoint) return undefined;
  const started = Date.now();
  const socket = await connectTrusted(endpoint.port, endpoint.secret);
  if (Date.now() - started > BLOCKED_HANDSHAKE_MS) {
    socket?.destroy();
    return connect(file);
  }
  if (socket) return { socket, endpoint };
  discardDaemon(file, endpoint);
  return undefined;
}

/** Connects to the running daemon, or else starts one. Returns undefined if the new one cannot be reached either. */
async function connectOrStart(launch: Launch, file: string): Promise<Connection | undefined> {
  const start = async (): Promise<Connection | undefined> =>
    (await startDaemon(launch, file)) ? connect(file) : undefined;
  // The second attempt to connect finds a daemon that another process started while this one waited for the lock.
  return (await connect(file)) ?? withLock(path.dirname(file), async () => (await connect(file)) ?? start());
}

/**
 * Sends a request, and resolves to the daemon's answer, or to "lost" if the connection closes or falls silent first.
 */
function sendRequest(socket: Socket, request: Buffer): Promise<WorkerResult | 'busy' | 'lost'> {
  return new Promise((resolve) => {
    const onReply = (words: string[]): void => {
      const [kind] = words;
      if (kind !== 'done' && kind !== 'busy') return;
      resolve(kind === 'busy' ? kind : { ...readCompletion(words), died: false, noise: '' });
      socket.destroy();
    };
    const silence = new PatientTimer(MAX_SILENCE_MS, () => socket.destroy());
    socket.on('data', () => silence.reset());
    socket.once('close', () => {
      silence.stop();
      resolve('lost');
    });
    socket.setEncoding('utf8').on('data', replyReader(onReply)).resume();
    socket.write(request);
  });
}
