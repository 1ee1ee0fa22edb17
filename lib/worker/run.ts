import { readFileSync, rmSync } from 'node:fs';
import { isFile } from '../system/stat.js';
import type { Setup } from '../model/task.js';
import type { ProgramResult } from '../system/process.js';
import type { Launch } from './launch.js';
import { compileRequest } from './protocol.js';
import { ResidentJvms } from './resident.js';
import { askDaemon } from './daemon.js';

/** Runs javac in the daemon when one is wanted and can serve, and otherwise in this process's own JVM. */
export async function compileInWorker(
  launch: Launch,
  args: readonly string[],
  outputFile: string,
  setup: Setup,
): Promise<ProgramResult & { died: boolean }> {
  const request = compileRequest(outputFile, args);
  rmSync(outputFile, { force: true });
  const fromDaemon = launch.daemon && (await askDaemon(launch.daemon, request.bytes, setup));
  const { status, died, noise } = fromDaemon ?? (await setup.warm.get(ResidentJvms).compile(launch, request));
  const output = isFile(outputFile) ? readFileSync(outputFile, 'utf8') : '';
  // The JVM's own words matter only when something went wrong with it.
  return { status, died, output: died || Number(status) > 2 ? `${output}\n${noise}` : output };
}
