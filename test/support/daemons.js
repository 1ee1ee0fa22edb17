import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { stopDaemon } from 'gulp-ant-javac';
import { afterAll, beforeAll } from 'vitest';
import { userCache } from '../../lib/system/user-cache.ts';

/** Gives a test file its own user cache, so that it meets and stops no daemons but its own. Workers stay shared. */
export function useOwnDaemons() {
  const cache = fs.mkdtempSync(path.join(os.tmpdir(), 'javac-test-cache-'));
  const usual = process.env.XDG_CACHE_HOME;
  beforeAll(() => {
    fs.mkdirSync(path.join(cache, 'gulp-ant-javac'), { mode: 0o700 });
    fs.symlinkSync(userCache('workers'), path.join(cache, 'gulp-ant-javac', 'workers'), 'junction');
    process.env.XDG_CACHE_HOME = cache;
  });
  afterAll(async () => {
    await stopDaemon();
    if (usual === undefined) delete process.env.XDG_CACHE_HOME;
    else process.env.XDG_CACHE_HOME = usual;
    fs.rmSync(cache, { recursive: true, force: true, maxRetries: 5 });
  });
  return path.join(cache, 'gulp-ant-javac', 'daemons');
}
