import { signal } from '@preact/signals';
import type { Me } from '#shared/hub/accounts.ts';
import { askHub, SIGNED_IN } from './api.ts';

/** Unknown until the hub has answered. */
export const me = signal<Me | undefined>(undefined);

export async function loadMe(): Promise<void> {
  const now = await askHub<Me>('me');
  if (JSON.stringify(now) === JSON.stringify(me.peek())) return;
  me.value = now;
  if (now.user) new BroadcastChannel(SIGNED_IN).postMessage(null);
}

export async function signOut(): Promise<void> {
  await askHub('logout', 'POST');
  location.assign('./');
}
