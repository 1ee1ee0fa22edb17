import { spawn } from 'node:child_process';

/** The usual program of a watchdog. It kills its target when its input closes, as it does however this process dies. */
const SCRIPT = `process.stdin.resume().on('end', () => process.kill(Number(process.argv[1]), 'SIGKILL'))`;

/**
 * Starts a watchdog process that ends the child `pid` if this process is killed too abruptly to do so itself. Returns
 * a function that stops the watchdog. With `scriptFile`, the watchdog runs that, and outlasts a terminal's Ctrl-C.
 */
export function killOnParentExit(pid: number | undefined, scriptFile?: string): () => void {
  // On Windows, Node's child processes end with it anyway.
  if (pid === undefined || process.platform === 'win32') return () => undefined;
  const script = scriptFile === undefined ? ['-e', SCRIPT] : [scriptFile];
  const watchdog = spawn(process.execPath, [...script, String(pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: scriptFile !== undefined,
    env: { ...process.env, NODE_OPTIONS: undefined, ELECTRON_RUN_AS_NODE: '1' },
  });
  // A build goes on even if the watchdog cannot start.
  watchdog.on('error', () => undefined);
  return () => watchdog.kill('SIGKILL');
}
