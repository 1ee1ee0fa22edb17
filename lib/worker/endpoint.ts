import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { PatientTimer } from '../system/patient-timer.js';
import { userCache } from '../system/user-cache.js';
import { listFolder } from '../system/walk.js';
import { writeAtomically } from '../system/write.js';
import { Jvm } from './jvm.js';
import type { Launch } from './launch.js';
import { encodeRequest } from './protocol.js';

/** How to reach a daemon. It is stored as JSON in an endpoint file, which only the daemon's user can read. */
export interface Endpoint {
  readonly pid: number;
  readonly port: number;
  readonly secret: string;
}

const START_TIMEOUT_MS = 20_000;
const MAX_PORT = 65_535;

/** Returns the path of the endpoint file for a launch's daemon, whether or not it is running. */
export const endpointFile = ({ key }: Launch): string => path.join(userCache('daemons'), `${key}.json`);

/** Returns the endpoint files of all this user's daemons. */
export function endpointFiles(): string[] {
  const folder = userCache('daemons');
  return listFolder(folder).flatMap(({ name }) => (name.endsWith('.json') ? [path.join(folder, name)] : []));
}

/** Returns the endpoint in a file, or undefined if the file is missing or damaged. */
export function readEndpoint(file: string): Endpoint | undefined {
  try {
    const { pid, port, secret } = JSON.parse(readFileSync(file, 'utf8')) as Endpoint;
    const isPortValid = Number.isInteger(port) && port > 0 && port <= MAX_PORT;
    return Number.isInteger(pid) && isPortValid && typeof secret === 'string' ? { pid, port, secret } : undefined;
  } catch {
    return undefined;
  }
}

/** Starts a daemon and writes its endpoint file. Returns false if the JVM does not start. */
export async function startDaemon(launch: Launch, file: string): Promise<boolean> {
  // The file's path on the command line lets `discardDaemon` recognise the process. The secret goes through a pipe
  // instead, because other users can list command lines.
  const jvm = new Jvm({ ...launch, args: [...launch.args, file] }, { detached: true });
  const secret = randomBytes(32).toString('hex');
  const deadline = new PatientTimer(START_TIMEOUT_MS, () => jvm.kill());
  jvm.keepNodeAlive(true);
  jvm.child.stdin.write(encodeRequest(['daemon', file, secret]));
  const port = await new Promise<string | undefined>((resolve) => {
    // The daemon's first reply is "listening <port>".
    jvm.once('reply', (words) => resolve(words[1])).once('end', () => resolve(undefined));
  });
  deadline.stop();
  jvm.keepNodeAlive(false);
  if (port === undefined || jvm.child.pid === undefined) return false;
  const endpoint: Endpoint = { pid: jvm.child.pid, port: Number(port), secret };
  writeAtomically(file, JSON.stringify(endpoint), { mode: 0o600 });
  return true;
}

/**
 * Removes a daemon's endpoint file, unless it now names another daemon. A daemon ends by itself once its file is gone.
 * A frozen one cannot, so the process is also killed, on systems where /proc shows that its id still means the daemon.
 */
export function discardDaemon(file: string, endpoint: Endpoint | undefined): void {
  if (readEndpoint(file)?.secret === endpoint?.secret) rmSync(file, { force: true });
  if (!endpoint) return;
  try {
    const commandLine = readFileSync(`/proc/${endpoint.pid}/cmdline`, 'utf8').split('\0');
    if (commandLine.includes(file)) process.kill(endpoint.pid, 'SIGKILL');
  } catch {
    // The daemon has ended already, or this system has no /proc.
  }
}
