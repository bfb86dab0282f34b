import { problemOf } from '#shared/errors.ts';
import type { Command } from '../shell/commands.ts';
import { ask } from '../shell/dialog.tsx';
import { dismiss, notify } from '../shell/notices.ts';
import { loadEditor } from './load.ts';
import { activeTab, removeTab, type Tab, tabs } from './tabs.ts';

/** Tells whether the file is now saved. If it isn't, the user has been told why and the edits are still there. */
export async function save({ path, name, dirty }: Tab, overwrite = false): Promise<boolean> {
  if (!dirty) return true;
  const { documents } = await loadEditor();
  const topic = `save ${path}`;
  try {
    await documents.save(path, overwrite);
    dismiss(topic);
    return true;
  } catch (error) {
    const { code, message } = problemOf(error);
    const actions = [
      { title: 'Overwrite It', run: () => save({ path, name, dirty, text: '' }, true) },
      { title: 'Discard My Edits', run: () => documents.revert(path) },
    ];
    notify({
      topic,
      message: `${name} was not saved. ${message}`,
      actions: code === 'changed-on-disk' ? actions : undefined,
    });
    return false;
  }
}

export async function saveAll(): Promise<boolean> {
  const results = await Promise.all(tabs.peek().map((tab) => save(tab)));
  return results.every(Boolean);
}

export async function closeTab(tab: Tab): Promise<void> {
  if (tab.dirty) {
    const reply = await ask({ title: `Save your changes to ${tab.name}?`, choices: ['Save', "Don't Save"] });
    if (!reply || (reply.choice === 'Save' && !(await save(tab)))) return;
  }
  removeTab(tab.path);
}

export const editorCommands = {
  save: { title: 'Save', keys: ['Mod+S'], run: () => activeTab.value && save(activeTab.value) },
  saveAll: { title: 'Save All', keys: ['Ctrl+Alt+S'], run: saveAll },
  close: { title: 'Close Tab', keys: ['Ctrl+Alt+W'], run: () => activeTab.value && closeTab(activeTab.value) },
} satisfies Record<string, Command>;
