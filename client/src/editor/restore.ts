import { batch, effect } from '@preact/signals';
import { problemOf } from '#shared/errors.ts';
import type { StoredLayout } from '#shared/layout.ts';
import { viewing } from '../sharing/role.ts';
import { api, call } from '../shell/api.ts';
import { remembered } from '../shell/remembered.ts';
import { relativePath, workspace } from '../shell/workspace.ts';
import type { Group } from './groups.ts';
import { activePath, activeTab, cursor, failedTab, fileTab, layout, openFile, type Tab, tabAt, tabs } from './tabs.ts';
import { keepView, viewOf } from './views.ts';

/** The cursor moves with every key, and where it rests is what matters. */
const STORE_MS = 500;

function stored(): StoredLayout {
  const { groups, current, axis } = layout.peek();
  const lasts = (tab: Tab | undefined): boolean => Boolean(tab && !tab.detached && tab.problem?.code !== 'not-found');
  return {
    version: 1,
    axis,
    current: groups.findIndex(({ id }) => id === current),
    groups: groups.map(({ id, weight, active, paths }) => ({
      weight,
      active,
      tabs: paths
        .filter((path) => lasts(tabAt(path)))
        .map((path) => ({ path, line: 1, column: 1, top: 1, ...viewOf(path, id) })),
    })),
  };
}

/** Gives nothing for a file that has gone, and a tab that says why for one that can't be shown as text. */
function reopened(path: string): Promise<Tab | undefined> {
  return fileTab(path).catch((error: unknown) => {
    const { code } = problemOf(error);
    return code === 'not-found' || code === 'outside-workspace' ? undefined : failedTab(path, error);
  });
}

async function apply({ groups, current, axis }: StoredLayout): Promise<void> {
  const all = new Set(groups.flatMap((group) => group.tabs).map(({ path }) => path));
  const found = (await Promise.all([...all].map(reopened))).flatMap((tab) => (tab && all.has(tab.path) ? tab : []));
  for (const [id, group] of groups.entries())
    for (const { path, ...view } of group.tabs) keepView(path, id, view, id === current);
  const restored = groups.flatMap(({ weight, active = '', tabs }, id): Group[] => {
    const paths = tabs.map(({ path }) => path).filter((path) => found.some((tab) => tab.path === path));
    return paths.length > 0 ? [{ id, weight, paths, active: paths.includes(active) ? active : paths.at(-1) }] : [];
  });
  const focused = restored.find(({ id }) => id === current) ?? restored[0];
  if (!focused) return;
  batch(() => {
    tabs.value = [...new Map(found.map((tab) => [tab.path, tab])).values()];
    layout.value = { groups: restored, current: focused.id, axis };
  });
}

function keepAddress(): void {
  const tab = activeTab.value;
  const now = new URL(location.href);
  now.searchParams.delete('line');
  if (tab && !tab.detached) now.searchParams.set('file', relativePath(tab.path));
  else if (!tab) now.searchParams.delete('file');
  if (now.href !== location.href) history.replaceState(null, '', now);
}

/**
 * Opens the tabs that this page had before a reload, or else those that any page had last, and the file that the
 * address names. Then it keeps all three up to date. Tells whether the address named a line.
 */
export async function restoreTabs(address: URL): Promise<boolean> {
  // A viewer starts at the stop, and has no layout to read or keep.
  if (viewing) return false;
  const own = remembered<{ layout?: StoredLayout }>('tab', `layout.${workspace().id}`, {});
  const before = own.peek().layout ?? (await api<{ layout?: StoredLayout }>('layout').catch(() => own.peek())).layout;
  if (before) await apply(before);
  const file = address.searchParams.get('file') ?? activePath.peek();
  const asked = Number(address.searchParams.get('line'));
  const line = Number.isInteger(asked) && asked > 0 ? asked : undefined;
  if (file) await openFile(file, { line, focus: true });

  let sent = JSON.stringify(before);
  const store = (): void => {
    own.value = { layout: stored() };
    const body = JSON.stringify(own.peek().layout);
    if (body === sent) return;
    sent = body;
    const init = { method: 'PUT', headers: { 'content-type': 'application/json' }, body, keepalive: true };
    call('layout', {}, init).catch(() => {
      sent = '';
    });
  };
  effect(() => {
    void [layout.value, cursor.value];
    const timer = setTimeout(store, STORE_MS);
    return () => clearTimeout(timer);
  });
  addEventListener('pagehide', store);
  effect(keepAddress);
  return line !== undefined;
}
