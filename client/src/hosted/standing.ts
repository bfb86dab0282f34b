// Why the link to a hosted gateway is down. Only the hub is asked, since it alone is believed.
import { computed, signal } from '@preact/signals';
import { type Problem, problemOf } from '#shared/errors.ts';
import type { Me } from '#shared/hub/accounts.ts';
import type { HubWorkspace } from '#shared/hub/workspaces.ts';
import { askHub } from '../hub/api.ts';
import { role } from '../sharing/role.ts';
import type { Hosting } from './hosting.ts';

export type Interruption =
  | { kind: 'signed-out' | 'removed' | 'role' }
  | { kind: 'stopped'; problem: Problem | null }
  | { kind: 'starting'; step: string | null };

export const interruption = signal<Interruption | undefined>(undefined);
/** No new link would be let in, so none is tried until the user has done something about it. */
export const shutOut = computed(() => ['signed-out', 'removed', 'role'].includes(interruption.value?.kind ?? ''));

async function find({ user, workspace }: Hosting): Promise<Interruption | undefined> {
  if ((await askHub<Me>('me')).user?.id !== user.id) return { kind: 'signed-out' };
  const now = await askHub<HubWorkspace>(`workspaces/${workspace.id}`).catch((error: unknown) => {
    if (problemOf(error).code !== 'not-found') throw error;
  });
  if (!now?.role) return { kind: 'removed' };
  if (now.role !== role) return { kind: 'role' };
  if (now.phase === 'starting') return { kind: 'starting', step: now.step };
  return now.phase === 'running' ? undefined : { kind: 'stopped', problem: now.problem };
}

let latest = 0;

/** Brings `interruption` up to date. A hub that can't be reached changes nothing. */
export async function checkStanding(hosting: Hosting): Promise<void> {
  const turn = ++latest;
  const found = await find(hosting).catch(() => interruption.peek());
  if (turn === latest && JSON.stringify(found) !== JSON.stringify(interruption.peek())) interruption.value = found;
}
