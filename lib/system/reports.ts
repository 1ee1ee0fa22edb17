import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isFile } from './stat.js';

// Our Java code answers in files. When the disk is full, those are cut short, and so is the message that says why.

/** A program that ran out of space may have freed a little as it failed, so a probe asks for this much. */
const PROBE_BYTES = 256 * 1024;

/** Returns the value in a JSON file that another program wrote, or undefined if the file is missing or cut short. */
export function readWholeJson<Value>(file: string): Value | undefined {
  if (!isFile(file)) return undefined;
  const text = readFileSync(file, 'utf8');
  try {
    return JSON.parse(text) as Value;
  } catch {
    return undefined;
  }
}

/** Throws the system's own error if a scratch folder's disk or quota is full. Call it when a program failed without a reason. */
export function checkFreeSpace(scratch: string): void {
  const probe = path.join(scratch, 'space-probe');
  try {
    writeFileSync(probe, Buffer.alloc(PROBE_BYTES, 1));
  } finally {
    rmSync(probe, { force: true });
  }
}
