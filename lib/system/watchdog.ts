import { spawn } from 'node:child_process';

// The watchdog's input closes when this process dies, however abruptly.
const SCRIPT = `process.stdin.resume().on('end', () => process.kill(Number(process.argv[1]), 'SIGKILL'))`;

/** Ends a child process if this one is killed too abruptly to do so, until the returned function is called. */
export function killOnParentExit(pid: number | undefined): () => void {
  // On Windows, Node's children end with it anyway.
  if (pid === undefined || process.platform === 'win32') return () => undefined;
  const watchdog = spawn(process.execPath, ['-e', SCRIPT, String(pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: undefined, ELECTRON_RUN_AS_NODE: '1' },
  });
  // A build goes on even if the watchdog cannot start.
  watchdog.on('error', () => undefined);
  return () => void watchdog.kill('SIGKILL');
}
