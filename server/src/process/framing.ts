import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';

const HEADER_NAMES = ['content-length:', 'content-type:'];
const HEADER_START = /content-(?:length|type):/i;
const HEADER = /^(?:content-[a-z]+:[^\r\n]*\r?\n)+\r?\n/i;
/** What a header that is still arriving can look like. */
const HEADER_SO_FAR = /^(?:content-[a-z]+:[^\r\n]*\r?\n)*(?:content-[a-z]+:[^\r\n]*|[a-z-]*)\r?$/i;
/** Real headers have one or two short lines. */
const HEADER_BYTES = 256;

/** Puts the header of LSP and DAP before a message. */
export function frame(message: string): string {
  return `Content-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`;
}

/** How many characters at the end of `text` could be the beginning of a header. */
function possibleStart(text: string): number {
  for (let length = Math.min(text.length, 15); length > 0; length--) {
    const tail = text.slice(-length).toLowerCase();
    if (HEADER_NAMES.some((name) => name.startsWith(tail))) return length;
  }
  return 0;
}

/** Cuts a byte stream into messages. Whatever stands between them, such as a stray print, goes to `onStray`. */
export class FrameReader {
  readonly #onMessage: (message: string) => void;
  readonly #onStray: (text: string) => void;
  readonly #strayDecoder = new TextDecoder();
  #chunks: Buffer[] = [];
  #buffered = 0;
  /** The length of the body being awaited. */
  #length: number | undefined;

  constructor(onMessage: (message: string) => void, onStray: (text: string) => void) {
    this.#onMessage = onMessage;
    this.#onStray = onStray;
  }

  /** Throws if a message is declared longer than the limit; the stream is of no use after that. */
  push(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#length !== undefined && this.#buffered < this.#length) return;
    let rest = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    for (let used = this.#read(rest); used !== undefined; used = this.#read(rest)) rest = rest.subarray(used);
    this.#chunks = rest.length ? [rest] : [];
    this.#buffered = rest.length;
  }

  /** Reads one thing from the start of `bytes` and gives its length, or `undefined` if more must arrive first. */
  #read(bytes: Buffer): number | undefined {
    const length = this.#length;
    if (length !== undefined) {
      if (bytes.length < length) return undefined;
      this.#length = undefined;
      this.#onMessage(bytes.toString('utf8', 0, length));
      return length;
    }
    const head = bytes.toString('latin1', 0, HEADER_BYTES);
    const start = head.search(HEADER_START);
    if (start !== 0) return this.#stray(bytes, start > 0 ? start : head.length - possibleStart(head));
    const header = HEADER.exec(head)?.[0];
    if (!header && head.length < HEADER_BYTES && HEADER_SO_FAR.test(head)) return undefined;
    const declared = header && /^content-length: *(\d+) *\r?$/im.exec(header)?.[1];
    if (!header || !declared) return this.#stray(bytes, 1);
    if (Number(declared) > limits.messageBytes) {
      throw new Failure(
        'too-large',
        `It announced a message of ${declared} bytes; the limit is ${limits.messageBytes}.`,
      );
    }
    this.#length = Number(declared);
    return header.length;
  }

  #stray(bytes: Buffer, length: number): number | undefined {
    if (length === 0) return undefined;
    const text = this.#strayDecoder.decode(bytes.subarray(0, length), { stream: true });
    if (text) this.#onStray(text);
    return length;
  }
}
