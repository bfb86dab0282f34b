// `stillpoint hosted`: the gateway that a hub's spawner runs inside each workspace.
import { once } from 'node:events';
import { lstat, rm } from 'node:fs/promises';
import type { ListenOptions } from 'node:net';
import { Failure, messageOf } from '#shared/errors.ts';
import { closeOnInterrupt } from '../cli/signals.ts';
import { sealedServer } from '../hub/spawners/kubernetes/sealed.ts';
import { killChildrenFirst } from '../process/memory-order.ts';
import { buildHosted } from './gateway.ts';

function required(env: NodeJS.ProcessEnv, name: string): string {
  const value = env[name];
  if (!value) throw new Failure('bad-request', `stillpoint hosted is started by a hub, and needs ${name}.`);
  return value;
}

async function placeOf(text: string): Promise<ListenOptions | { fd: number }> {
  if (/^fd:\d+$/.test(text)) return { fd: Number(text.slice('fd:'.length)) };
  if (/^sealed:\d+$/.test(text)) return { port: Number(text.slice('sealed:'.length)) };
  if (text.startsWith('/')) {
    if ((await lstat(text).catch(() => undefined))?.isSocket()) await rm(text);
    return { path: text };
  }
  const [, host, port] = /^\[?(.+?)\]?:(\d+)$/.exec(text) ?? [];
  if (host && Number(port) <= 65535) return { host, port: Number(port) };
  throw new Failure(
    'bad-request',
    `STILLPOINT_LISTEN must be fd:N, sealed:PORT, an absolute path or HOST:PORT, not "${text}".`,
  );
}

export async function hosted(env: NodeJS.ProcessEnv, unwatchedMinutes: number): Promise<void> {
  const token = required(env, 'STILLPOINT_TOKEN');
  const listen = required(env, 'STILLPOINT_LISTEN');
  const home = required(env, 'HOME');
  const place = await placeOf(listen);
  killChildrenFirst();

  const { app, close } = await buildHosted(home, token, unwatchedMinutes);
  const server = listen.startsWith('sealed:')
    ? sealedServer(token, (socket) => app.server.emit('connection', socket))
    : app.server;
  await once(server.listen(place), 'listening').catch((error: unknown) => {
    throw new Failure('bad-request', `Nothing can listen at ${listen}: ${messageOf(error)}.`);
  });

  closeOnInterrupt(close);
  // A workspace outlives the hub that started it, and with it whoever read these.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  console.log(`Stillpoint is hosted at ${listen}`);
}
