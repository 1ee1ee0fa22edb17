import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const LOOPBACK_ADDRESSES = ['127.0.0.1', '::1'];
const INTERVAL_MS = 15;
const CONNECT_TIMEOUT_MS = 1000;

/** Whether anything on this machine accepts connections on a port. */
export async function isPortOpen(port: number): Promise<boolean> {
  // The addresses are tried in turn, so that a server sees only one connection.
  for (const host of LOOPBACK_ADDRESSES) if (await accepts(host, port)) return true;
  return false;
}

/** Resolves when the port is open, or when the signal says that nobody waits for that any more. */
export async function portOpens(port: number, signal: AbortSignal): Promise<void> {
  while (!signal.aborted && !(await isPortOpen(port))) await sleep(INTERVAL_MS);
}

function accepts(host: string, port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host, port, timeout: CONNECT_TIMEOUT_MS });
    socket.on('connect', () => {
      // The system may pick the very port as this end of the connection, which then reaches itself.
      const isItself = socket.localPort === port;
      resolve(!isItself);
      // Only a reset frees that port at once.
      if (isItself) socket.resetAndDestroy();
      else socket.destroy();
    });
    socket.on('timeout', () => socket.destroy());
    socket.on('error', () => undefined).on('close', () => resolve(false));
  });
}
