import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { project } from './project.js';
import { logged } from './stream.js';

const NOT_CHECKED_IN = /^(out|gen|headers|cache|target|node_modules|\.gulp-ant-javac)$/;

/** A copy in another folder, with new times, and with no outputs or state. */
export function checkout(p, changes = {}) {
  const copy = project({}, 'another checkout');
  const isCheckedIn = (file) => !NOT_CHECKED_IN.test(path.relative(p.dir, file)) && path.basename(file) !== 'target';
  fs.cpSync(p.dir, copy.dir, { recursive: true, filter: isCheckedIn });
  return copy.write(changes);
}

/** Sources that each use the one before. */
export const chain = (count, value = 0) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [
      `src/p/C${n}.java`,
      `package p; public class C${n} { ${n ? `C${n - 1} next;` : ''} int f() { return ${value}; } class In {} }`,
    ]),
  );

/** Builds, and adds the log to the result. */
export const buildWith = (p, buildcache, options) => logged(() => p.compile({ buildcache, ...options }));

export const countsOf = ({ compiled, restored }) => ({ compiled: compiled.length, restored: restored.length });

/** An empty folder cache, and the option that names it. */
export function folderCache() {
  const folder = project();
  return { option: { dir: folder.dir }, ...folder, files: () => folder.list('.') };
}

/**
 * A cache server on the loopback address, for staging faults. `fault` may answer a request itself, and then returns
 * something.
 */
export async function cacheServer(fault = () => undefined) {
  const self = { bodies: new Map(), requests: [], fault };
  const server = http.createServer(async (request, response) => {
    const { method, url, headers } = request;
    self.requests.push({ method, url, headers });
    if (self.fault(request, response, self.bodies.get(url))) return;
    if (method === 'PUT') self.bodies.set(url, Buffer.concat(await request.toArray()));
    response.writeHead(self.bodies.has(url) ? 200 : 404).end(method === 'GET' ? self.bodies.get(url) : undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(self, { url: `http://127.0.0.1:${server.address().port}/cache/` });
}
