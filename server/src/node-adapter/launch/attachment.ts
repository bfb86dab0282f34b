import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { within } from '../../process/deadline.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { HOST } from '../inspector/socket.ts';

export const RETRY_MS = 100;
const EXIT_MS = 1000;
/** As after SIGTERM, but a program can't ignore it, and it reaches one on another machine. */
const EXIT = 'process.exit(143)';

/** An inspector that someone else opened. */
export interface Found {
  origin: string;
  /** Its socket, which is another for each run of a program. */
  url: string;
  /** The URL of the program's main file. */
  script: string;
}

export const originOf = (address: string, port: number): string =>
  `${address.includes(':') ? `[${address}]` : address}:${port}`;

/** Only the path of the socket is taken from the answer, since a forwarded port has another address at its far end. */
export async function askInspector(origin: string, signal: AbortSignal): Promise<Found> {
  const [response] = await once(get(`http://${origin}/json/list`, { signal, agent: false, headers: HOST }), 'response');
  const body = await text(response);
  try {
    const [{ webSocketDebuggerUrl, url }] = JSON.parse(body);
    return { origin, url: `ws://${origin}${new URL(webSocketDebuggerUrl).pathname}`, script: String(url) };
  } catch {
    throw new Failure('tool-failed', `What listens at ${origin} is not a Node inspector.`);
  }
}

/** Keeps trying for `timeout`, as the program may still be starting. */
export async function findInspector(
  address: string,
  port: number,
  timeout: number,
  cancelled: AbortSignal,
): Promise<Found> {
  const origin = originOf(address, port);
  const deadline = AbortSignal.timeout(timeout);
  const signal = AbortSignal.any([cancelled, deadline]);
  let reason = 'it did not answer';
  while (!deadline.aborted && !cancelled.aborted) {
    try {
      return await askInspector(origin, signal);
    } catch (error) {
      if (error instanceof Failure) throw error;
      if (!signal.aborted) reason = systemCode(error) === 'ECONNREFUSED' ? 'nothing listens there' : messageOf(error);
      await sleep(RETRY_MS);
    }
  }
  throw new Failure(
    'tool-failed',
    `Could not attach to ${origin}: ${reason}. Start the program with node --inspect=${port}.`,
  );
}

/** Ends a program that isn't ours to signal. */
export async function exitProgram(inspector: Inspector): Promise<void> {
  inspector.post('Runtime.evaluate', { expression: EXIT, disableBreaks: true, silent: true });
  await within(EXIT_MS, inspector.closed);
  inspector.close();
}
