import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { userCache } from '../system/user-cache.js';
import { listFolder } from '../system/walk.js';
import { writeAtomically } from '../system/write.js';
import { Jvm } from './jvm.js';
import type { Launch } from './launch.js';
import { encodeRequest } from './protocol.js';

/** How to reach a daemon. It lies in a file that only its user can read. */
export interface Endpoint {
  readonly pid: number;
  readonly port: number;
  readonly secret: string;
}

const START_MS = 20_000;

export const endpointFile = ({ key }: Launch): string => path.join(userCache('daemons'), `${key}.json`);

export function endpointFiles(): string[] {
  const folder = userCache('daemons');
  return listFolder(folder).flatMap(({ name }) => (name.endsWith('.json') ? [path.join(folder, name)] : []));
}

export function readEndpoint(file: string): Endpoint | undefined {
  try {
    const { pid, port, secret } = JSON.parse(readFileSync(file, 'utf8')) as Endpoint;
    return Number.isInteger(pid) && Number.isInteger(port) && port > 0 && port < 65_536 && typeof secret === 'string'
      ? { pid, port, secret }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined when the JVM does not come up. */
export async function startDaemon(launch: Launch, file: string): Promise<Endpoint | undefined> {
  // The file's name marks the process as ours. The secret goes through a pipe, which other users cannot list.
  const jvm = new Jvm({ ...launch, args: [...launch.args, file] }, { detached: true });
  const secret = randomBytes(32).toString('hex');
  const deadline = setTimeout(() => jvm.kill(), START_MS);
  jvm.hold(true);
  jvm.child.stdin.write(encodeRequest(['daemon', file, secret]));
  const port = await new Promise<string | undefined>((resolve) => {
    jvm.once('reply', (words) => resolve(words[1])).once('end', () => resolve(undefined));
  });
  clearTimeout(deadline);
  jvm.hold(false);
  if (port === undefined || jvm.child.pid === undefined) return undefined;
  const endpoint = { pid: jvm.child.pid, port: Number(port), secret };
  writeAtomically(file, JSON.stringify(endpoint), { mode: 0o600 });
  return endpoint;
}

/** A daemon ends by itself once its file is gone. A frozen one cannot, and is killed where its id can be checked. */
export function discardDaemon(file: string, endpoint: Endpoint | undefined): void {
  if (readEndpoint(file)?.secret === endpoint?.secret) rmSync(file, { force: true });
  try {
    if (endpoint && readFileSync(`/proc/${endpoint.pid}/cmdline`, 'utf8').split('\0').includes(file))
      process.kill(endpoint.pid, 'SIGKILL');
  } catch {
    // It has ended already, or this system has no /proc.
  }
}
