import type { Command } from '../shell/commands.ts';
import { mayClose } from '../text/commands.ts';
import { activeTab, removeTab, type Tab } from './tabs.ts';

export async function closeTab(tab: Tab): Promise<void> {
  if (await mayClose(tab)) removeTab(tab.path);
}

export const editorCommands = {
  close: { title: 'Close Tab', keys: ['Ctrl+Alt+W'], run: () => activeTab.value && closeTab(activeTab.value) },
} satisfies Record<string, Command>;
