import type { Link } from '../gateway/link.ts';
import { type History, newCursor } from './history.ts';

/** Small enough for the page to take in between two frames. */
const BATCH_CHARACTERS = 256 * 1024;

/** Record makes hundreds of stops a second, and a page shouldn't draw its timeline for each. */
const BATCH_MS = 40;
/** A page that lacks more stops than this is catching up, and needn't wait. */
const BEHIND = 50;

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
    if (!planned && cursor.index < history.clock - BEHIND) soon(send);
    else if (!planned) setTimeout(() => soon(send), BATCH_MS);
    planned = true;
  };
  link.onClose(history.follow(cursor, plan));
  planned = true;
  soon(send);
}
