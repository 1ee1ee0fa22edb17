import { STATUS_CODES } from 'node:http';
import { isAllowed, type ServerSettings } from '../options/build-cache.js';
import { errorCode } from '../system/errors.js';
import { send, type HttpResponse, type HttpRequest } from './http.js';
import { NoRoom, type Storage } from './backend.js';
import { proxyFor } from './proxy.js';

// This file speaks Gradle's HTTP cache protocol: GET and PUT of <url><key>. Messages show only the server's origin, and
// no text from the server, because a path or an echoed request may hold credentials.

const MAX_REDIRECTS = 5;
const MAX_RETRIES = 3;
/** The error codes of a transfer that broke off, and is worth another try. */
const BROKEN_TRANSFER = ['ECONNRESET', 'EPIPE', 'ERR_STREAM_PREMATURE_CLOSE'];
const CHECK_CREDENTIALS = 'Check the credentials in "url" or "headers".';
const ADVICE: Record<number, string> = {
  401: CHECK_CREDENTIALS,
  403: CHECK_CREDENTIALS,
  404: 'Check the path in "url".',
  405: 'Have the server allow PUT, or switch "push" off.',
  407: 'Check the name and password in HTTPS_PROXY or HTTP_PROXY.',
};

/** Returns a storage that keeps entries on an HTTP server. It is writable only with `push`. */
export function serverStorage(settings: ServerSettings): Storage {
  return {
    name: `at ${settings.url.origin}`,
    isWritable: settings.push,
    async get(key) {
      const { status, body } = await exchange(settings, key);
      if (status !== 200 && status !== 404) throw refusal(status);
      return body;
    },
    async put(key, bytes) {
      const { status } = await exchange(settings, key, bytes);
      if (status === 413) throw new NoRoom(`it answered 413 to ${bytes.length} bytes. Raise the server's limit.`);
      if (status < 200 || status > 299) throw refusal(status);
    },
  };
}

const refusal = (status: number): Error =>
  new Error(`it answered ${status} (${STATUS_CODES[status] ?? 'unknown'}). ${ADVICE[status] ?? ''}`.trim());

/** Sends a GET, or a PUT of `body`, and follows redirects. The user's headers are not sent on to another origin. */
async function exchange(settings: ServerSettings, key: string, body?: Buffer): Promise<HttpResponse> {
  const { url: base, headers, insecure } = settings;
  let request: HttpRequest = { url: new URL(`${key}${base.search}`, base), headers, body, waited: { ms: 0 } };
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const answer = await sendWithRetries(request);
    // Any redirect but 307 and 308 would turn a PUT into a GET, which stores nothing.
    const redirects = body ? [307, 308] : [301, 302, 303, 307, 308];
    if (!redirects.includes(answer.status) || answer.location === undefined) return answer;
    const url = URL.parse(answer.location, request.url.href);
    const isDowngrade = base.protocol === 'https:' && url?.protocol !== 'https:' && !insecure;
    if (!url || !isAllowed(url, insecure) || isDowngrade)
      throw new Error('it redirects to an address that is not https.');
    request = { ...request, url, headers: url.origin === request.url.origin ? request.headers : {} };
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times.`);
}

async function sendWithRetries(request: HttpRequest, retries = MAX_RETRIES): Promise<HttpResponse> {
  const proxy = proxyFor(request.url);
  try {
    return await send(request, proxy);
  } catch (cause) {
    const code = errorCode(cause);
    if (code === undefined) throw cause;
    if (BROKEN_TRANSFER.includes(code) && retries > 0) return sendWithRetries(request, retries - 1);
    const advice = /CERT|SIGNATURE/.test(code) ? ' If its certificate is your own, set NODE_EXTRA_CA_CERTS.' : '';
    const fault = BROKEN_TRANSFER.includes(code) ? 'a transfer broke off' : 'it cannot be reached';
    const route = proxy ? ` through the proxy at ${proxy.host}` : '';
    throw new Error(`${fault}${route} (${code}).${advice}`, { cause });
  }
}
