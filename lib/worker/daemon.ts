import type { Socket } from 'node:net';
import path from 'node:path';
import { withLock } from '../system/lock.js';
import { Queues } from '../system/queues.js';
import type { Setup } from '../model/task.js';
import { discardDaemon, endpointFile, endpointFiles, readEndpoint, startDaemon, type Endpoint } from './endpoint.js';
import { connectTrusted } from './handshake.js';
import type { Launch } from './launch.js';
import { encodeRequest, replyReader } from './protocol.js';
import type { WorkerResult } from './resident.js';

/** A working daemon reports every second. */
const SILENCE_MS = 10_000;

interface Connection {
  socket: Socket;
  endpoint: Endpoint;
}

/** Undefined when the daemon could not serve: it was busy, died, or froze. The caller then compiles without it. */
export async function askDaemon(
  launch: Launch,
  request: Buffer,
  { log, warm }: Setup,
): Promise<WorkerResult | undefined> {
  const file = endpointFile(launch);
  const connection = await warm
    .get(Queues)
    .run(file, async () => (await reach(file)) ?? withLock(path.dirname(file), () => replace(launch, file)));
  const answer = connection && (await converse(connection.socket, request));
  if (typeof answer === 'object') return answer;
  log.debug(`The daemon ${answer === 'busy' ? 'is busy' : 'did not answer'}; compiling without it.`);
  if (answer === 'lost') discardDaemon(file, connection?.endpoint);
  return undefined;
}

export async function stopDaemons(): Promise<number> {
  const stopped = await Promise.all(
    endpointFiles().map(async (file) => {
      const endpoint = readEndpoint(file);
      const connection = await reach(file);
      if (connection) await converse(connection.socket, encodeRequest(['stop']));
      discardDaemon(file, endpoint);
      return connection;
    }),
  );
  return stopped.filter(Boolean).length;
}

async function reach(file: string): Promise<Connection | undefined> {
  const endpoint = readEndpoint(file);
  const socket = endpoint && (await connectTrusted(endpoint.port, endpoint.secret));
  if (endpoint && !socket) discardDaemon(file, endpoint);
  return socket && { socket, endpoint };
}

// Another gulp may have started one while this one waited for the lock.
async function replace(launch: Launch, file: string): Promise<Connection | undefined> {
  return (await reach(file)) ?? ((await startDaemon(launch, file)) && reach(file));
}

function converse(socket: Socket, request: Buffer): Promise<WorkerResult | 'busy' | 'lost'> {
  return new Promise((resolve) => {
    const onReply = ([kind, , status]: string[]): void => {
      if (kind !== 'done' && kind !== 'busy') return;
      resolve(kind === 'busy' ? kind : { status: Number(status), died: false, noise: '' });
      socket.destroy();
    };
    socket.setTimeout(SILENCE_MS, () => socket.destroy()).once('close', () => resolve('lost'));
    socket
      .setEncoding('utf8')
      .on(
        'data',
        replyReader(onReply, () => undefined),
      )
      .resume();
    socket.write(request);
  });
}
