import type { Link } from '../gateway/link.ts';
import { type History, newCursor } from './history.ts';

/** Small enough for the page to take in between two frames. */
const BATCH_CHARACTERS = 256 * 1024;

/** Sends a page the history, and then what is added. It has a socket of its own, so that no stop waits behind it. */
export function serveHistory(link: Link, history: History, soon: (work: () => void) => unknown = setImmediate): void {
  const cursor = newCursor();
  let planned = false;
  const send = (): void => {
    if (link.congested) {
      link.whenDrained(() => soon(send));
      return;
    }
    const update = link.open ? history.read(cursor, BATCH_CHARACTERS) : undefined;
    planned = false;
    if (!update) return;
    link.send(JSON.stringify(update));
    plan();
  };
  const plan = (): void => {
    if (!planned) soon(send);
    planned = true;
  };
  link.onClose(history.follow(cursor, plan));
  plan();
}
