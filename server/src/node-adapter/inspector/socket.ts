import { once } from 'node:events';
import type { Socket } from 'node:net';
import type WebSocket from 'ws';

/** The id of the filler request, whose reply means nothing. */
const FILLER_ID = 0;
const FILLER_TEXT = JSON.stringify({ id: FILLER_ID, method: 'Runtime.getIsolateId' }).padEnd(125);
/** A whole text frame, masked with zeros. */
const FILLER = Buffer.from([0x81, 0x80 | FILLER_TEXT.length, 0, 0, 0, 0, ...Buffer.from(FILLER_TEXT)]);
/** Node misreads a frame of which it has only the first few bytes, or all but the last few, so these go together. */
const EDGE_BYTES = 16;

/** Loaded on demand, so that it loads while Node starts. */
export async function loadWebSocket(): Promise<typeof WebSocket> {
  return (await import('ws')).default;
}

/**
 * A WebSocket to Node's inspector, without its 40 ms stalls. The inspector leaves Nagle's algorithm on, so it holds
 * each message until the last is acknowledged, and our kernel delays an acknowledgement unless data goes with it.
 * So whatever arrives is answered with one more byte of a filler request. A whole request would draw a reply,
 * which would need acknowledging in turn.
 */
export class InspectorSocket {
  readonly #socket: WebSocket;
  readonly #tcp: Socket;
  #fillerSent = 0;

  static async open(url: string): Promise<InspectorSocket> {
    const socket = new (await loadWebSocket())(url, { perMessageDeflate: false, maxPayload: 0 });
    const [[response]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
    return new InspectorSocket(socket, response.socket);
  }

  private constructor(socket: WebSocket, tcp: Socket) {
    // An error is followed by `close`.
    this.#socket = socket.on('error', () => {});
    this.#tcp = tcp.prependListener('data', () => {
      const end = Math.max(EDGE_BYTES, this.#fillerSent + 1);
      this.#fill(end > FILLER.length - EDGE_BYTES ? FILLER.length : end);
    });
  }

  listen(onMessage: (text: string) => void, onClose: () => void): void {
    this.#socket.on('message', (data) => onMessage(data.toString())).on('close', onClose);
  }

  send(text: string): void {
    this.#tcp.cork();
    if (this.#fillerSent > 0) this.#fill(FILLER.length);
    this.#socket.send(text);
    this.#tcp.uncork();
  }

  close(): void {
    this.#socket.terminate();
  }

  #fill(end: number): void {
    if (this.#tcp.writable) this.#tcp.write(FILLER.subarray(this.#fillerSent, end));
    this.#fillerSent = end % FILLER.length;
  }
}
