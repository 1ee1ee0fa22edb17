import http, { type IncomingMessage } from 'node:http';
import type https from 'node:https';
import { MAX_ENTRY_BYTES } from '../system/limits.js';
import { loadPackage } from '../system/load-package.js';
import { tooLarge } from './entry.js';
import { optionsThrough } from './proxy.js';

// This file sends HTTP requests with a bounded wait. Loading fetch() would take longer than most requests do.

/** Every request may take this long, and a download may be silent for this long. */
const GRACE_MS = 5000;
/** A request gets one more millisecond for each time that it transfers this many bytes. */
const BYTES_PER_MS = 256;
/** No request may take longer than this, whatever its size. */
const MAX_MS = 60_000;
/** Time is counted in ticks, so that the server is not blamed while another task keeps this process busy. */
const TICK_MS = 250;

/** A GET or PUT to the cache's server. */
export interface HttpRequest {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  /** The bytes to PUT; undefined for a GET. */
  readonly body: Buffer | undefined;
  /** The time spent so far. Redirects and retries pass this object on, so that one limit covers them all. */
  readonly waited: { ms: number };
}

/** The parts of the server's response that the cache uses. */
export interface HttpResponse {
  readonly status: number;
  readonly location: string | undefined;
  /** The body, which is read only for a GET with the status 200. */
  readonly body?: Buffer;
}

/** Sends one request. Rejects if the connection fails, the server is too slow, or the body is larger than any entry. */
export function send({ url, headers, body, waited }: HttpRequest, proxy: URL | undefined): Promise<HttpResponse> {
  const client = url.protocol === 'https:' ? loadPackage<typeof https>('node:https') : http;
  const allHeaders = body
    ? { 'content-type': 'application/octet-stream', ...headers, 'content-length': body.length }
    : headers;
  const proxyConnection = new AbortController();
  const route = proxy && optionsThrough(proxy, url, proxyConnection.signal);
  const request = client.request(url, { method: body ? 'PUT' : 'GET', headers: allHeaders, ...route });
  let transferred = body?.length ?? 0;
  let lastChunkAt = waited.ms;
  let timer: NodeJS.Timeout | undefined;

  const read = async (response: IncomingMessage): Promise<HttpResponse> => {
    const answer = { status: response.statusCode ?? 0, location: response.headers.location };
    if (body || answer.status !== 200) return answer;
    if (Number(response.headers['content-length']) > MAX_ENTRY_BYTES) throw tooLarge(MAX_ENTRY_BYTES, 'packed');
    const chunks: Buffer[] = [];
    for await (const chunk of response as AsyncIterable<Buffer>) {
      transferred += chunk.length;
      lastChunkAt = waited.ms;
      if (transferred > MAX_ENTRY_BYTES) throw tooLarge(MAX_ENTRY_BYTES, 'packed');
      chunks.push(chunk);
    }
    return { ...answer, body: Buffer.concat(chunks) };
  };
  return new Promise<HttpResponse>((resolve, reject) => {
    timer = setInterval(() => {
      waited.ms += TICK_MS;
      // The system buffers an upload, so silence shows a stall only during a download.
      const isSilent = !body && waited.ms - lastChunkAt > GRACE_MS;
      if (isSilent || waited.ms > Math.min(MAX_MS, GRACE_MS + transferred / BYTES_PER_MS))
        reject(new Error(`it is too slow, and was given up after ${Math.round(waited.ms / 1000)} s.`));
    }, TICK_MS);
    request.on('error', reject).on('response', (response) => void read(response).then(resolve, reject));
    request.end(body);
  }).finally(() => {
    clearInterval(timer);
    // This closes the connection unless the answer was read to its end.
    request.destroy();
    // A connection that a silent proxy has not answered is not the request's yet, and would keep Node alive.
    if (!request.socket) proxyConnection.abort();
  });
}
