import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { stopDaemon } from 'gulp-ant-javac';
import { afterAll, beforeAll } from 'vitest';

/** Gives a test file its own user cache, so that it meets and stops no daemons but its own. */
export function useOwnDaemons() {
  const cache = fs.mkdtempSync(path.join(os.tmpdir(), 'javac-test-cache-'));
  beforeAll(() => void (process.env.XDG_CACHE_HOME = cache));
  afterAll(async () => {
    await stopDaemon();
    fs.rmSync(cache, { recursive: true, force: true, maxRetries: 5 });
  });
  return path.join(cache, 'gulp-ant-javac', 'daemons');
}
