import { readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { StringDecoder } from 'node:string_decoder';
import type { IPty } from '@lydell/node-pty';
import { Failure, systemCode } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';

/** More than a kernel holds for a terminal, so that a surviving writer can't keep us reading. */
const LAST_OUTPUT_BYTES = 256 * 1024;
const RETRY_MS = 5;

/** What node-pty has on Unix beyond its declared interface. */
type UnixPty = IPty & { fd: number; _socket: Socket };

/**
 * Text to and from a pseudo-terminal, mending two faults of node-pty on Unix. It closes the terminal of a process that
 * has ended with output still unread, and it blocks the event loop on input that the process doesn't read.
 */
export class PtyStream {
  /** False once the terminal has closed, after which its descriptor may be another file's. */
  open = true;
  readonly #pty: IPty;
  #unwritten = Buffer.alloc(0);
  /** Passes on at once all that has been printed. The kernel may be slow to announce it, but gives it to a read. */
  readonly drain = (): void => {};

  constructor(pty: IPty, onOutput: (text: string) => void) {
    this.#pty = pty;
    pty.onExit(() => {
      this.open = false;
    });
    if (process.platform === 'win32') {
      pty.onData(onOutput);
      return;
    }
    const { fd, _socket: socket } = pty as UnixPty;
    const decoder = new StringDecoder('utf8');
    socket.setEncoding('latin1');
    pty.onData((bytes) => onOutput(decoder.write(Buffer.from(bytes, 'latin1'))));
    this.drain = () => {
      if (!this.open) return;
      while (socket.read() !== null);
      onOutput(decoder.write(readRest(fd)));
    };
    const destroy = socket.destroy.bind(socket);
    socket.destroy = (error) => {
      if (!this.open) return destroy(error);
      this.open = false;
      while (socket.read() !== null);
      onOutput(decoder.end(readRest(fd)));
      return destroy(error);
    };
  }

  get descriptor(): number | undefined {
    return process.platform === 'win32' ? undefined : (this.#pty as UnixPty).fd;
  }

  write(text: string): void {
    if (!this.open) return;
    if (process.platform === 'win32') {
      this.#pty.write(text);
      return;
    }
    const waiting = this.#unwritten.length;
    if (waiting + Buffer.byteLength(text) > limits.terminalInputBytes) {
      throw new Failure('too-large', `A terminal holds at most ${limits.terminalInputBytes} bytes of unread input.`);
    }
    this.#unwritten = Buffer.concat([this.#unwritten, Buffer.from(text)]);
    if (waiting === 0) this.#flush();
  }

  #flush(): void {
    try {
      while (this.open && this.#unwritten.length > 0) {
        this.#unwritten = this.#unwritten.subarray(writeSync((this.#pty as UnixPty).fd, this.#unwritten));
      }
    } catch (error) {
      if (systemCode(error) === 'EAGAIN') setTimeout(() => this.#flush(), RETRY_MS);
      else this.#unwritten = Buffer.alloc(0);
    }
  }
}

/** One for all, since a recording reads at every stop. */
const rest = Buffer.allocUnsafe(LAST_OUTPUT_BYTES);

/** What it gives is good until the next call. */
function readRest(fd: number): Buffer {
  let length = 0;
  try {
    for (let read = -1; read !== 0 && length < rest.length; length += read) {
      read = readSync(fd, rest, length, rest.length - length, null);
    }
  } catch {
    // A terminal reports its end as an error.
  }
  return rest.subarray(0, length);
}
