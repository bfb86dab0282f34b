import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { within } from '../../process/deadline.ts';
import { Inspector } from '../inspector/inspector.ts';
import type { AttachOptions } from './options.ts';

const RETRY_MS = 100;
const EXIT_MS = 1000;
/** As after SIGTERM, but a program can't ignore it, and it reaches one on another machine. */
const EXIT = 'process.exit(143)';

/** The path of the inspector's socket. Only that is taken, since a forwarded port has another address at its far end. */
async function socketPath(origin: string, signal: AbortSignal): Promise<string> {
  const [response] = await once(get(`http://${origin}/json/list`, { signal, agent: false }), 'response');
  const body = await text(response);
  try {
    return new URL(JSON.parse(body)[0].webSocketDebuggerUrl).pathname;
  } catch {
    throw new Failure('tool-failed', `What listens at ${origin} is not a Node inspector.`);
  }
}

/** A program that someone else started with `--inspect`. */
export class Attachment {
  readonly inspector: Inspector;
  /** Resolves when the program has ended or been let go. */
  readonly ended: Promise<unknown>;

  /** Keeps trying for the options' `timeout`, as the program may still be starting. */
  static async open({ address, port, timeout }: AttachOptions, cancelled: AbortSignal): Promise<Attachment> {
    const origin = `${address.includes(':') ? `[${address}]` : address}:${port}`;
    const deadline = AbortSignal.timeout(timeout);
    const signal = AbortSignal.any([cancelled, deadline]);
    let reason = 'it did not answer';
    while (!deadline.aborted && !cancelled.aborted) {
      try {
        return new Attachment(await Inspector.connect(`ws://${origin}${await socketPath(origin, signal)}`));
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

  private constructor(inspector: Inspector) {
    this.inspector = inspector;
    this.ended = new Promise((resolve) => inspector.on('close', resolve));
  }

  /** Node drops our breakpoints and resumes when the connection closes. */
  async detach(): Promise<void> {
    this.inspector.close();
  }

  async stop(): Promise<void> {
    this.inspector.post('Runtime.evaluate', { expression: EXIT, disableBreaks: true, silent: true });
    await within(EXIT_MS, this.ended);
    this.inspector.close();
  }
}
