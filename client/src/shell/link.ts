// Whether the page is in touch with its gateway, and if not, why. The `dap` socket stands for the whole link.
import { computed, signal } from '@preact/signals';
import { Failure, problemOf } from '#shared/errors.ts';
import { hosting } from '../hosted/hosting.ts';
import { checkStanding, interruption, shutOut } from '../hosted/standing.ts';
import { role } from '../sharing/role.ts';
import { api, noteStall, runBase } from './api.ts';
import { embedded } from './embedded.ts';
import { keepOpen, type Listeners, type Socket } from './socket.ts';

export const linkState = signal<'connecting' | 'connected' | 'lost' | 'refused' | 'ended'>(
  embedded ? 'lost' : 'connecting',
);
/** The other sockets are open while this holds, so that only one keeps trying a gateway that is away. */
export const connected = computed(() => linkState.value === 'connected');
/** The link is up, or the page is still opening its first, for which a request may wait. */
export const linkExpected = computed(() => connected.value || linkState.value === 'connecting');
/** Why a guest's link no longer works. */
export const linkEnding = signal<string | undefined>(undefined);

export function linkDown(): Failure {
  return new Failure('disconnected', 'The link to the gateway is down. Try again when it is back.');
}

export async function whenConnected(): Promise<void> {
  let stop = (): void => {};
  await new Promise<void>((resolve) => {
    stop = connected.subscribe((now) => now && resolve());
  });
  stop();
}

/** A socket doesn't tell why it was refused; a request does. */
async function askWhy(): Promise<void> {
  const problem = await api('workspace').then(() => undefined, problemOf);
  if (connected.peek()) return;
  if (problem?.code === 'link-ended') linkEnding.value = problem.message;
  else if (problem?.code === 'unauthorized' && role !== 'owner')
    linkEnding.value = 'The gateway has been restarted, which ends its links. Ask for a new link.';
  linkState.value = linkEnding.peek() ? 'ended' : problem?.code === 'unauthorized' ? 'refused' : 'lost';
}

/** Keeps the `dap` socket open for as long as the page has a gateway that may let it in. */
export function keepLink({ onOpen, onMessage, onLost }: Required<Listeners>): Socket {
  const wanted = computed(() => !linkEnding.value && !shutOut.value && (!embedded || runBase.value));
  return keepOpen('dap', wanted, {
    onOpen() {
      noteStall(false);
      linkState.value = 'connected';
      // The link may be back as another user, or with another role.
      if (hosting && interruption.peek()) void checkStanding(hosting);
      onOpen();
    },
    onMessage,
    onLost(stalled) {
      if (linkState.peek() !== 'refused' && !linkEnding.peek()) linkState.value = 'lost';
      // An embed's run is over, and its next is another gateway.
      noteStall(stalled && !embedded);
      onLost(stalled);
      if (hosting) void checkStanding(hosting);
      else if (!embedded) void askWhy();
    },
  });
}
