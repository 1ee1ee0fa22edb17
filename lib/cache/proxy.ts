import type { RequestOptions } from 'node:https';
import type tls from 'node:tls';
import type * as httpProxyAgent from 'http-proxy-agent';
import type * as httpsProxyAgent from 'https-proxy-agent';
import type * as proxyFromEnv from 'proxy-from-env';
import { isLoopback } from '../options/build-cache.js';
import { loadPackage } from '../system/load-package.js';

/** Returns the proxy that HTTPS_PROXY, HTTP_PROXY and NO_PROXY choose for a URL, or undefined for a direct connection. */
export function proxyFor(url: URL): URL | undefined {
  const address = loadPackage<typeof proxyFromEnv>('proxy-from-env').getProxyForUrl(url.href);
  if (address === '') return undefined;
  const proxy = URL.parse(address);
  // To a proxy on another machine, a loopback address would mean its own. Plain HTTP to one is allowed only as it stays here.
  if (isLoopback(url) && !(proxy && isLoopback(proxy))) return undefined;
  // The message leaves the address out, as that may hold a password.
  if (proxy?.protocol !== 'http:' && proxy?.protocol !== 'https:')
    throw new Error('its proxy is not an http: or https: URL. Correct HTTPS_PROXY or HTTP_PROXY, or set NO_PROXY.');
  return proxy;
}

/**
 * Returns the options that send a request through a proxy. For https they make a tunnel, so the proxy sees no credentials.
 * `signal` closes the connection to the proxy.
 */
export function optionsThrough(proxy: URL, url: URL, signal: AbortSignal): RequestOptions {
  if (url.protocol === 'http:') {
    const { HttpProxyAgent } = loadPackage<typeof httpProxyAgent>('http-proxy-agent');
    return { agent: new HttpProxyAgent(proxy, { signal }) };
  }
  const { HttpsProxyAgent } = loadPackage<typeof httpsProxyAgent>('https-proxy-agent');
  const { checkServerIdentity } = loadPackage<typeof tls>('node:tls');
  // For a server that goes by its IP address, the agent would check the certificate against the name "localhost".
  const host = url.hostname.replace(/^\[|\]$/g, '');
  return {
    agent: new HttpsProxyAgent(proxy, { signal }),
    checkServerIdentity: (_host, certificate) => checkServerIdentity(host, certificate),
  };
}
