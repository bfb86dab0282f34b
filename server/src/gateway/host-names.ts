// The names by which a gateway or a hub is reached.
import { isIP } from 'node:net';

/** Not names under `localhost`, which a hub's previews have. */
export function isLoopback(hostname: string): boolean {
  return /^(127\.\d+\.\d+\.\d+|\[?::1\]?|localhost)$/.test(hostname);
}

/** False for a name that someone else's DNS could have pointed at a server that listens on `host`. */
export function isOwnName(name: string, { host, allowedHosts }: { host: string; allowedHosts: string[] }): boolean {
  const byAddress = !isLoopback(host) && isIP(name.replace(/^\[|\]$/g, '')) !== 0;
  return isLoopback(name) || byAddress || name === host || allowedHosts.includes(name);
}

/** What a URL has for a server that listens on `host`. */
export function shownHost(host: string): string {
  return host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
}
