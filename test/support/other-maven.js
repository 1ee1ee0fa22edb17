import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { vi } from 'vitest';
import { artifact } from '../../scripts/support/downloads.js';
import { project } from './project.js';

/** Puts another version of Maven first on PATH, for the rest of a test. */
export function useMaven(version) {
  const tools = project();
  execFileSync('tar', ['xzf', artifact(`org.apache.maven:apache-maven:${version}:bin:tar.gz`), '-C', tools.dir]);
  vi.stubEnv('PATH', tools.at(`apache-maven-${version}/bin`) + path.delimiter + process.env.PATH);
}
