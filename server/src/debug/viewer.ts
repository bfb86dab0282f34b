import type { Dap, EventOf } from '#shared/debug/dap.ts';
import type { GatewayEvents } from '#shared/debug/messages.ts';
import type { Expansion } from '#shared/debug/value-tree.ts';
import type { Screen } from '../sharing/screen.ts';
import type { Debugger } from './debugger.ts';
import type { Peer } from './peer.ts';

/** Output is gathered for about a frame, so that a flood costs few messages. */
const OUTPUT_MS = 16;
const BATCH_CHARACTERS = 128 * 1024;
/** A page's socket and the network hold megabytes that a stop would wait behind, so only receipts tell its pace. */
const MOST_RECEIPTS_OWED = 2;

/**
 * A socket that has joined to watch the workspace's debugging. Nothing queues up for one that falls behind: it is
 * sent the state as it stands, and the console from its own cursor, once it can take more.
 */
export class Viewer {
  expansion: Expansion = {};
  /** Whether it gives a receipt for each batch's worth of output. */
  receipts = false;
  readonly #peer: Peer;
  readonly #debug: Debugger;
  readonly #screen: Screen | undefined;
  #cursor = 0;
  #generation = -1;
  #behind = false;
  #sinceReceipt = 0;
  #receiptsOwed = 0;
  #timer: NodeJS.Timeout | undefined;

  /** A guest who may only view has a `screen`. */
  constructor(peer: Peer, debug: Debugger, screen?: Screen) {
    this.#screen = screen;
    this.#peer = peer;
    this.#debug = debug;
  }

  /** It may only view, so no stop waits for the rows that it has open. */
  get screened(): boolean {
    return this.#screen !== undefined;
  }

  /** Sends everything that a new page needs. */
  catchUp(): void {
    this.#behind = false;
    this.#send({ event: 'stillpoint/state', body: this.#debug.state });
    this.#sendOutput();
  }

  publish(event: EventOf<GatewayEvents>): void {
    // What was printed before a stop shows with it.
    if (this.#timer) this.#sendOutput();
    if (this.#keepingUp()) this.#send(event);
  }

  relay(sessionId: number, event: Dap.Event): void {
    // An adapter's own events may hold anything, such as a command line.
    if (!this.#screen && this.#keepingUp()) this.#peer.event({ ...event, sessionId });
  }

  outputArrived(): void {
    this.#timer ??= setTimeout(() => this.#sendOutput(), OUTPUT_MS);
  }

  takeReceipt(): void {
    if (this.#receiptsOwed === 0) return;
    this.#receiptsOwed--;
    this.outputArrived();
  }

  dispose(): void {
    clearTimeout(this.#timer);
  }

  #send(event: EventOf<GatewayEvents>): void {
    for (const passed of this.#screen?.pass(event) ?? [event]) this.#peer.event(passed);
  }

  #keepingUp(): boolean {
    const { link } = this.#peer;
    if (!this.#behind && link.congested) {
      this.#behind = true;
      link.whenDrained(() => this.catchUp());
    }
    return !this.#behind && link.open;
  }

  /** Sends one batch, and leaves the rest for later so that a stop never waits behind a flood. */
  #sendOutput(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#keepingUp() || this.#receiptsOwed === MOST_RECEIPTS_OWED) return;
    const log = this.#debug.console;
    const reset = this.#generation !== log.generation;
    const { entries, size, cursor, dropped } = log.read(reset ? log.start : this.#cursor, BATCH_CHARACTERS);
    this.#generation = log.generation;
    this.#cursor = cursor;
    if (!reset && entries.length === 0) return;
    const body = { entries, reset, dropped, ...(this.#owesReceipt(size) && { receipt: true as const }) };
    this.#send({ event: 'stillpoint/output', body });
    this.outputArrived();
  }

  /** Counts output that is being sent, and tells whether a receipt is due for it. */
  #owesReceipt(size: number): boolean {
    this.#sinceReceipt += size;
    if (!this.receipts || this.#sinceReceipt < BATCH_CHARACTERS) return false;
    this.#sinceReceipt = 0;
    this.#receiptsOwed++;
    return true;
  }
}
