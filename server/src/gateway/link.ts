import type { Readable } from 'node:stream';
import type { WebSocket } from 'ws';
import { limits } from '#shared/limits.ts';

/** A WebSocket of text messages that knows when its peer is falling behind. */
export class Link {
  readonly #socket: WebSocket;
  #waiting: (() => void)[] = [];

  constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.on('close', () => this.#wake());
  }

  get open(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  get congested(): boolean {
    return this.open && this.#socket.bufferedAmount > limits.socketBacklogBytes;
  }

  send(text: string): void {
    if (this.open) this.#socket.send(text, () => this.#wake());
  }

  /** Calls back once, when the backlog has cleared or the socket has closed. Call it only while congested. */
  whenDrained(callback: () => void): void {
    this.#waiting.push(callback);
  }

  /** Holds `source` back for as long as this link is congested. */
  throttle(source: Pick<Readable, 'pause' | 'resume' | 'isPaused'>): void {
    if (!this.congested || source.isPaused()) return;
    source.pause();
    this.whenDrained(() => source.resume());
  }

  onMessage(listener: (text: string) => void): void {
    this.#socket.on('message', (data) => listener(data.toString()));
  }

  onClose(listener: () => void): void {
    this.#socket.on('close', listener);
  }

  /** Stops reading from the peer until `resume`. */
  pause(): void {
    this.#socket.pause();
  }

  resume(): void {
    this.#socket.resume();
  }

  close(): void {
    this.#socket.resume();
    this.#socket.close();
    // On a stalled link the close takes long, and nothing should be held back for it.
    this.#wake();
  }

  #wake(): void {
    if (this.congested) return;
    for (const callback of this.#waiting.splice(0)) callback();
  }
}
