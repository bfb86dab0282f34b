// All that may pass between a browser and a gateway, which is taken to be hostile. What isn't named here is dropped.

import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { unescape as unescapeQuery } from 'node:querystring';
import { errorStatus, Failure } from '#shared/errors.ts';
import { attachment } from '../../files/download.ts';
import { nothingHere } from '../../gateway/errors.ts';
import type { Head } from './upstream.ts';

const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE']);
/** The page fetches, shows images, opens sockets and downloads. It loads no code from a workspace. */
const DESTINATIONS = new Set(['empty', 'image', 'websocket', 'document']);
/** No redirect, and no 401, which only the hub can mean. */
const STATUSES = new Set([200, 201, 202, 204, ...Object.values(errorStatus).filter((status) => status !== 401)]);
const TYPES =
  /^(application\/(json|x-ndjson|zip|gzip)|image\/(png|jpeg|gif|webp|avif|bmp|x-icon|svg\+xml))(?=\s*(;|$))/i;

/** With these, even an SVG is only ever a picture or a file to save. */
const INERT = {
  'content-security-policy': "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'private, no-store',
};

function isPlain(segment: string): boolean {
  return /^([\w.~!*'()@:+-]|%[\da-f]{2})+$/i.test(segment) && !/^\.+$|[/\\%\p{Cc}]/u.test(unescapeQuery(segment));
}

/** `path` follows `w/ID/`. It is refused, and not tidied, if a gateway could read it otherwise than the hub does. */
export function checkRequest({ method = '', headers }: IncomingMessage, path: string): void {
  const [first = '', ...rest] = path.split('/');
  if (!/^[a-z]+$/.test(first) || first === 'hub' || first === 'assets' || !rest.every(isPlain)) throw nothingHere();
  if (!METHODS.has(method)) throw new Failure('bad-request', `A workspace takes no ${method} request.`);
  if (!DESTINATIONS.has(headers['sec-fetch-dest'] ?? 'empty') || headers['service-worker'])
    throw new Failure('forbidden', 'No code, style or frame is loaded from a workspace.');
}

export function requestHeaders({ headers }: IncomingMessage): OutgoingHttpHeaders {
  return {
    ...(headers['content-type'] && { 'content-type': headers['content-type'] }),
    ...(headers['accept-encoding']?.includes('gzip') && { 'accept-encoding': 'gzip' }),
  };
}

/** Writes every value anew. Of the gateway's own words, only a download's name gets through. */
export function screenAnswer({ statusCode: status = 0, headers }: IncomingMessage): Head {
  if (status === 101) return { status, headers: {} };
  if (!STATUSES.has(status))
    throw new Failure('disconnected', `The workspace answered with status ${status}, which the hub doesn't pass on.`);
  const [, name] = /filename\*=UTF-8''([^;\s]{1,1024})/i.exec(headers['content-disposition'] ?? '') ?? [];
  return {
    status,
    headers: {
      ...INERT,
      'content-type': TYPES.exec(headers['content-type'] ?? '')?.[0].toLowerCase() ?? 'application/octet-stream',
      'content-disposition': name ? attachment(unescapeQuery(name)) : 'attachment',
      ...(headers['content-encoding'] === 'gzip' && { 'content-encoding': 'gzip' }),
    },
  };
}
