import http, { type IncomingMessage } from 'node:http';
import type https from 'node:https';
import { MAX_ENTRY_BYTES } from '../system/limits.js';
import { loadPackage } from '../system/load-package.js';
import { tooLarge } from './entry.js';

// One HTTP request with a bounded wait. fetch() would cost more to load than most requests take.

/** A request has this long, and more for each byte that it moves, up to the longest. */
const [GRACE_MS, BYTES_PER_MS, MAX_MS] = [5000, 256, 60_000];
/** Time is counted in ticks, so that the server is not blamed while another task keeps this process busy. */
const TICK_MS = 250;

export interface HttpRequest {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  /** Makes it a PUT. */
  readonly body: Buffer | undefined;
  /** Redirects and retries share one allowance of time. */
  readonly waited: { ms: number };
}

export interface HttpResponse {
  readonly status: number;
  readonly location: string | undefined;
  /** Read only from a GET with the status 200. */
  readonly body?: Buffer;
}

export function send({ url, headers, body, waited }: HttpRequest): Promise<HttpResponse> {
  const client = url.protocol === 'https:' ? loadPackage<typeof https>('node:https') : http;
  const sent = body && { 'content-type': 'application/octet-stream', 'content-length': body.length };
  const request = client.request(url, { method: body ? 'PUT' : 'GET', headers: { ...headers, ...sent } });
  let [moved, heardAt] = [body?.length ?? 0, waited.ms];
  let timer: NodeJS.Timeout | undefined;

  const read = async (response: IncomingMessage): Promise<HttpResponse> => {
    const answer = { status: response.statusCode ?? 0, location: response.headers.location };
    if (body || answer.status !== 200) return answer;
    if (Number(response.headers['content-length']) > MAX_ENTRY_BYTES) throw tooLarge(MAX_ENTRY_BYTES, 'packed');
    const chunks: Buffer[] = [];
    for await (const chunk of response as AsyncIterable<Buffer>) {
      [moved, heardAt] = [moved + chunk.length, waited.ms];
      if (moved > MAX_ENTRY_BYTES) throw tooLarge(MAX_ENTRY_BYTES, 'packed');
      chunks.push(chunk);
    }
    return { ...answer, body: Buffer.concat(chunks) };
  };
  return new Promise<HttpResponse>((resolve, reject) => {
    timer = setInterval(() => {
      waited.ms += TICK_MS;
      // The system buffers an upload, so only a download's silence tells anything.
      const isSilent = !body && waited.ms - heardAt > GRACE_MS;
      if (isSilent || waited.ms > Math.min(MAX_MS, GRACE_MS + moved / BYTES_PER_MS))
        reject(new Error(`it is too slow, and was given up after ${Math.round(waited.ms / 1000)} s.`));
    }, TICK_MS);
    request.on('error', reject).on('response', (response) => void read(response).then(resolve, reject));
    request.end(body);
  }).finally(() => {
    clearInterval(timer);
    // This closes the connection unless the answer was read to its end.
    request.destroy();
  });
}
