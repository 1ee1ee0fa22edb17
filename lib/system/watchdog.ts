import { spawn } from 'node:child_process';
import path from 'node:path';

/** The usual program of a watchdog. It kills its target when its input closes, as it does however this process dies. */
const SCRIPT = `process.stdin.resume().on('end', () => process.kill(Number(process.argv[1]), 'SIGKILL'))`;

/**
 * Starts a watchdog process that ends the child `pid` if this process is killed too abruptly to do so itself. Returns
 * a function that stops the watchdog. With `scriptFile`, the watchdog runs that with the `args`, and outlasts a terminal's Ctrl-C.
 */
export function killOnParentExit(pid: number | undefined, scriptFile?: string, ...args: string[]): () => void {
  // On Windows, Node's child processes end with it anyway, though theirs do not.
  if (pid === undefined || (process.platform === 'win32' && scriptFile === undefined)) return () => undefined;
  const script = scriptFile === undefined ? ['-e', SCRIPT] : [scriptFile];
  const watchdog = spawn(process.execPath, [...script, String(pid), ...args], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: scriptFile !== undefined,
    windowsHide: true,
    // A watchdog may outlast Node for a moment, and must not keep the project's folder in use.
    cwd: path.dirname(process.execPath),
    env: { ...process.env, NODE_OPTIONS: undefined, ELECTRON_RUN_AS_NODE: '1' },
  });
  // A build goes on even if the watchdog cannot start.
  watchdog.on('error', () => undefined);
  return () => watchdog.kill('SIGKILL');
}
