// The browser holds what the gateway hasn't confirmed yet, and knows which of its pages are still open.
import type { Draft } from '#shared/text/drafts.ts';
import { hosting, storageKey } from '../../hosted/hosting.ts';
import { newId } from '../../shell/new-id.ts';
import { workspace } from '../../shell/workspace.ts';

export type Copy = Draft | { version: 1; id: string; dropped: true };

const ENDED = storageKey('ended-pages');
const LOCK = hosting ? storageKey('page.') : 'stillpoint.page.';
const MOST_ENDED = 50;

export const thisPage = newId();

function prefix(): string {
  return storageKey(`draft.${workspace().id}.`);
}

/** Storage may be blocked, full or damaged. */
function tried<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Tells whether the browser took it. */
export function storeCopy(copy: Copy): boolean {
  const stored = tried((storage) => {
    storage.setItem(prefix() + copy.id, JSON.stringify(copy));
    return true;
  });
  return stored ?? false;
}

export function removeCopy(id: string): void {
  tried((storage) => storage.removeItem(prefix() + id));
}

/** Its fields are checked by the gateway, which every copy goes through. */
export function copyOf(id: string): Copy | undefined {
  const copy = tried((storage): Copy | null => JSON.parse(storage.getItem(prefix() + id) ?? 'null'));
  return copy?.version === 1 ? copy : undefined;
}

export function allCopies(): Copy[] {
  const keys = tried((storage) => Object.keys(storage)) ?? [];
  return keys.flatMap((key) => (key.startsWith(prefix()) && copyOf(key.slice(prefix().length))) || []);
}

/** Pages that have been closed or reloaded, the latest first. */
export function endedPages(): string[] {
  const pages = tried((storage) => storage.getItem(ENDED))?.match(/[a-z0-9]{1,40}/g) ?? [];
  return pages.filter((page) => page !== thisPage);
}

/** Pages that are open, even if their link is lost. Only a secure context can tell. */
export async function livePages(): Promise<string[]> {
  const locks = await navigator.locks?.query().catch(() => undefined);
  const pages = (locks?.held ?? []).flatMap(({ name }) => (name?.startsWith(LOCK) ? name.slice(LOCK.length) : []));
  const ended = endedPages();
  return pages.filter((page) => !ended.includes(page));
}

export function announcePage(): void {
  navigator.locks?.request(LOCK + thisPage, () => new Promise(() => {})).catch(() => {});
  const note = (pages: string[]): void => tried((storage) => storage.setItem(ENDED, pages.slice(0, MOST_ENDED).join()));
  addEventListener('pagehide', () => note([thisPage, ...endedPages()]));
  addEventListener('pageshow', () => note(endedPages()));
}
