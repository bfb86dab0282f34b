import { setTimeout as sleep } from 'node:timers/promises';
import { readsTerminal } from '../process/reading.ts';
import type { PtyTerminal } from './terminal.ts';

/** A program is looked at often while it is young or has just printed, which is when it asks, and seldom otherwise. */
const LOOK_MS = { first: 150, longest: 1000 };
const PROMPT = /[:?>$#\])] ?$/;

/**
 * Calls back each time that a terminal's program is found quiet and waiting for input, until someone types.
 * Where the system can't tell, an unfinished line that looks like a prompt counts.
 */
export async function watchForInput(terminal: PtyTerminal, onWaiting: () => void): Promise<void> {
  let printed = false;
  const onDrawn = (): void => {
    printed = true;
  };
  terminal.screen.on('drawn', onDrawn);
  for (let wait = LOOK_MS.first; !terminal.info.ended && !terminal.typedInto; ) {
    printed = false;
    await sleep(wait, undefined, { ref: false });
    wait = printed ? LOOK_MS.first : Math.min(wait * 1.2, LOOK_MS.longest);
    if (printed || terminal.info.ended) continue;
    if ((await readsTerminal(terminal.pid)) ?? PROMPT.test(terminal.screen.openLine)) onWaiting();
  }
  terminal.screen.off('drawn', onDrawn);
}
