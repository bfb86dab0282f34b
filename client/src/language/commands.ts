import { activePath } from '../editor/tabs.ts';
import { pick } from '../search/pick.ts';
import { api } from '../shell/api.ts';
import { copyText } from '../shell/clipboard.ts';
import type { Command } from '../shell/commands.ts';
import { ask } from '../shell/dialog.tsx';
import { dismiss, notify } from '../shell/notices.ts';
import { showLog } from './log-panel.tsx';
import { folderLabel, type Slot, slots, slotsOf } from './status.ts';

export function isAlive({ status }: Slot): boolean {
  return status.state === 'starting' || status.state === 'ready';
}

/** A command on one server. If several qualify the user chooses, with the open file's at the top. */
function onServer(title: string, act: (slot: Slot) => unknown, fits = (_slot: Slot): boolean => true): Command {
  const run = async (): Promise<void> => {
    const items = [...new Set([...slotsOf(activePath.value), ...slots.value])]
      .filter(fits)
      .map((slot) => ({ label: slot.name, detail: `${folderLabel(slot)} · ${slot.status.state}`, slot }));
    const chosen = items.length === 1 ? items[0] : await pick({ placeholder: title, items });
    if (chosen) act(chosen.slot);
  };
  return { title, enabled: () => slots.value.some(fits), run };
}

async function copyDebugInfo(): Promise<void> {
  const topic = 'debug info';
  notify({ topic, informs: true, message: 'Asking the tools for their versions…' });
  const { text } = await api<{ text: string }>('language/info').finally(() => dismiss(topic));
  const states = slots.value.map((slot) => `\n  ${slot.id} in ${slot.folder}: ${slot.status.state}`).join('');
  const all = `${text}\n\nBrowser ${navigator.userAgent}${states}\n`;
  try {
    await copyText(all);
    notify({ topic, informs: true, message: 'The debug info is on the clipboard.' });
  } catch {
    // A browser may allow copying only just after a click, or not at all.
    if (
      await ask({ title: 'Debug Info', listings: [{ caption: 'Versions and commands', text: all }], choices: ['Copy'] })
    )
      await copyText(all);
  }
}

export const languageCommands = {
  restartServer: onServer('Restart Language Server', (slot) => slot.restart()),
  stopServer: onServer('Stop Language Server', (slot) => slot.stop(), isAlive),
  showServerLog: onServer('Show Language Server Log', showLog),
  cancelServerWork: onServer(
    'Cancel Work of Language Server',
    (slot) => slot.status.progress?.findLast(({ cancel }) => cancel)?.cancel?.(),
    (slot) => slot.status.progress?.some(({ cancel }) => cancel) ?? false,
  ),
  copyDebugInfo: { title: 'Copy Debug Info', run: copyDebugInfo },
} satisfies Record<string, Command>;
