import { effect } from '@preact/signals';
import { remembered } from '../shell/remembered.ts';
import { relativePath, workspace } from '../shell/workspace.ts';
import { activeTab, openFile, tabs } from './tabs.ts';

/**
 * Opens the file that the address names and the tabs from before a reload, then keeps both up to date.
 * Resolves when the first of them shows, and tells whether the address named a line.
 */
export async function restoreTabs(address: URL): Promise<boolean> {
  const kept = remembered<string[]>('tab', `tabs.${workspace().id}`, []);
  const file = address.searchParams.get('file') ?? kept.peek().at(-1);
  const asked = Number(address.searchParams.get('line'));
  const line = Number.isInteger(asked) && asked > 0 ? asked : undefined;
  const order = kept.peek();
  const opening = order.map((path) => openFile(path, { background: true }));
  if (file) await openFile(file, { line, focus: true });

  void Promise.all(opening).then(() => {
    const rank = (path: string): number => (order.includes(path) ? order.indexOf(path) : order.length);
    tabs.value = tabs.peek().toSorted((a, b) => rank(a.path) - rank(b.path));
    effect(() => {
      kept.value = tabs.value.filter((tab) => !tab.detached && !tab.problem).map((tab) => tab.path);
    });
    effect(() => {
      const tab = activeTab.value;
      const now = new URL(location.href);
      now.searchParams.delete('line');
      if (tab && !tab.detached) now.searchParams.set('file', relativePath(tab.path));
      else if (!tab) now.searchParams.delete('file');
      if (now.href !== location.href) history.replaceState(null, '', now);
    });
  });

  addEventListener('beforeunload', (event) => {
    if (tabs.peek().some((tab) => tab.dirty)) event.preventDefault();
  });
  return line !== undefined;
}
