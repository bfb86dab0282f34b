import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { brotliDecompress, gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { systemCode } from '#shared/errors.ts';
import { packageRoot } from '../installation.ts';
import { nothingHere } from './errors.ts';

export const clientFolder: string = join(packageRoot, 'dist/client');

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.wasm': 'application/wasm',
  '.ttf': 'font/ttf',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.html': 'text/html; charset=utf-8',
};
const NAME = /^\w[\w.-]{0,200}$/;

export type AssetRoute = { Params: { '*': string } };

function accepts({ headers }: FastifyRequest, coding: string): boolean {
  return new RegExp(`(^|,)\\s*${coding}\\b(?!\\s*;\\s*q=0[.0]*\\s*(,|$))`, 'i').test(headers['accept-encoding'] ?? '');
}

/** The build keeps each asset only as brotli. */
async function read(name: string): Promise<Buffer> {
  if (!NAME.test(name)) throw nothingHere();
  return readFile(join(clientFolder, 'assets', `${name}.br`)).catch((error: unknown) => {
    throw systemCode(error) === 'ENOENT' ? nothingHere() : error;
  });
}

/** Answers a route that ends in an asset's name. One write takes a fraction of the work of a stream. */
export async function sendAsset(request: FastifyRequest<AssetRoute>, reply: FastifyReply): Promise<Buffer> {
  const name = request.params['*'];
  const packed = await read(name);
  // Browsers ask for brotli only over HTTPS and loopback.
  const coding = ['br', 'gzip'].find((one) => accepts(request, one));
  const plain = coding === 'br' ? undefined : await promisify(brotliDecompress)(packed);
  const body = plain && coding ? await promisify(gzip)(plain, { level: 3 }) : (plain ?? packed);
  reply.type(TYPES[extname(name)] ?? 'application/octet-stream').headers({
    // An asset's name holds a hash of its content.
    'cache-control': 'public, max-age=31536000, immutable',
    vary: 'accept-encoding',
    ...(coding && { 'content-encoding': coding }),
  });
  return body;
}
