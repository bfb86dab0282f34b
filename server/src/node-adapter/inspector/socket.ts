import { once } from 'node:events';
import type { Socket } from 'node:net';
import type WebSocket from 'ws';

/** Room for any request that a step makes. */
const PADDED_BYTES = 2048;
/** Node misreads a frame of which it has only the first few bytes, or all but the last few, so these go together. */
const EDGE = ' '.repeat(16);
/** Begins a text frame of `PADDED_BYTES`, masked with zeros. */
const OPENING = Buffer.from([
  0x81,
  0x80 | 126,
  PADDED_BYTES >> 8,
  PADDED_BYTES & 0xff,
  0,
  0,
  0,
  0,
  ...Buffer.from(EDGE),
]);
/** Ends a frame that no real request came for or fits in. Its reply means nothing. */
const FILLER = JSON.stringify({ id: 0, method: 'Runtime.getIsolateId' });

/** The inspector refuses to be called by any other name, such as a container's. */
export const HOST = { host: 'localhost' };

/** Loaded on demand, so that it loads while Node starts. */
export async function loadWebSocket(): Promise<typeof WebSocket> {
  return (await import('ws')).default;
}

/**
 * A WebSocket to Node's inspector, without its 40 ms stalls. The inspector leaves Nagle's algorithm on, so it holds
 * each message until the last is acknowledged, and our kernel delays an acknowledgement unless data goes with it.
 * So whatever arrives is answered with one more space of a frame that the next request will complete. A whole
 * request would draw a reply, which would need acknowledging in turn.
 */
export class InspectorSocket {
  readonly #socket: WebSocket;
  readonly #tcp: Socket;
  /** What the open frame still lacks, or 0 if none is open. */
  #room = 0;
  /** Set while this turn of the event loop gathers its writes into one. */
  #turn: { wrote: boolean } | undefined;

  static async open(url: string): Promise<InspectorSocket> {
    const socket = new (await loadWebSocket())(url, { perMessageDeflate: false, maxPayload: 0, headers: HOST });
    const [[response]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
    return new InspectorSocket(socket, response.socket);
  }

  private constructor(socket: WebSocket, tcp: Socket) {
    // An error is followed by `close`.
    this.#socket = socket.on('error', () => {});
    this.#tcp = tcp.prependListener('data', () => this.#gather());
  }

  listen(onMessage: (text: string) => void, onClose: () => void): void {
    this.#socket.on('message', (data) => onMessage(data.toString())).on('close', onClose);
  }

  send(text: string): void {
    this.#gather().wrote = true;
    const fits = Buffer.byteLength(text) <= this.#room;
    if (this.#room > 0) this.#complete(fits ? text : FILLER);
    if (!fits) this.#socket.send(text);
  }

  close(): void {
    this.#tcp.uncork();
    this.#socket.terminate();
  }

  #gather(): { wrote: boolean } {
    if (this.#turn) return this.#turn;
    const turn = { wrote: false };
    this.#turn = turn;
    this.#tcp.cork();
    setImmediate(() => {
      this.#turn = undefined;
      if (!turn.wrote) this.#acknowledge();
      this.#tcp.uncork();
    });
    return turn;
  }

  #acknowledge(): void {
    if (this.#room === 0) {
      this.#write(OPENING);
      this.#room = PADDED_BYTES - EDGE.length;
    } else if (this.#room > FILLER.length + EDGE.length) {
      this.#write(' ');
      this.#room--;
    } else {
      this.#complete(FILLER);
    }
  }

  #complete(text: string): void {
    this.#write(text + ' '.repeat(this.#room - Buffer.byteLength(text)));
    this.#room = 0;
  }

  #write(data: Buffer | string): void {
    if (this.#tcp.writable) this.#tcp.write(data);
  }
}
