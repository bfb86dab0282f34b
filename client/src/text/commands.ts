import { problemOf } from '#shared/errors.ts';
import { loadEditor } from '../editor/load.ts';
import { activeTab, type Tab, tabs } from '../editor/tabs.ts';
import type { Command } from '../shell/commands.ts';
import { ask } from '../shell/dialog.tsx';
import { dismiss, notify } from '../shell/notices.ts';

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

/** Asks what to do with a tab's unsaved edits, and tells whether it may now close. */
export async function mayClose(tab: Tab): Promise<boolean> {
  if (!tab.dirty) return true;
  const reply = await ask({ title: `Save your changes to ${tab.name}?`, choices: ['Save', "Don't Save"] });
  return reply !== undefined && (reply.choice !== 'Save' || (await save(tab)));
}

export const textCommands = {
  save: { title: 'Save', keys: ['Mod+S'], run: () => activeTab.value && save(activeTab.value) },
  saveAll: { title: 'Save All', keys: ['Ctrl+Alt+S'], run: saveAll },
} satisfies Record<string, Command>;
