import { readFileSync, rmSync } from 'node:fs';
import { isFile } from '../system/stat.js';
import type { Setup } from '../model/task.js';
import type { ProgramResult } from '../system/process.js';
import type { Launch } from './launch.js';
import { compileRequest } from './protocol.js';
import { ResidentJvms } from './resident.js';
import { askDaemon } from './daemon.js';

/** javac's highest ordinary exit status: 1 is a compile error and 2 a bad command line. Higher ones mean a crash. */
const LAST_ORDINARY_STATUS = 2;

/**
 * Runs javac in the daemon if one is wanted and available, and otherwise in a JVM that belongs to this process. If javac
 * must run again, `undo` is called first, to remove what it wrote.
 */
export async function compileInWorker(
  launch: Launch,
  args: readonly string[],
  outputFile: string,
  setup: Setup,
  undo: () => void,
): Promise<ProgramResult & { died: boolean }> {
  const request = compileRequest(outputFile, args);
  rmSync(outputFile, { force: true });
  const fromDaemon = launch.daemon && (await askDaemon(launch.daemon, request.bytes, setup));
  if (launch.daemon && !fromDaemon) undo();
  const { status, died, noise } = fromDaemon ?? (await setup.warm.get(ResidentJvms).compile(launch, request, undo));
  const output = isFile(outputFile) ? readFileSync(outputFile, 'utf8') : '';
  // The JVM's own output is shown only when something went wrong with the JVM or with javac itself.
  const hasCrashed = died || Number(status) > LAST_ORDINARY_STATUS;
  return { status, died, output: hasCrashed ? `${output}\n${noise}` : output };
}
