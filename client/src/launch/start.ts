import { activeSession } from '../debug/sessions.ts';
import { askGateway } from '../debug/socket.ts';
import { saveAll } from '../editor/commands.ts';
import { activeTab } from '../editor/tabs.ts';
import type { Command } from '../shell/commands.ts';

let starting = false;

/** Saves, then starts one more session. */
export async function start(noDebug = false): Promise<void> {
  const tab = activeTab.value;
  const file = tab && !tab.detached && !tab.problem ? tab.path : undefined;
  if (starting) return;
  starting = true;
  try {
    if (await saveAll()) await askGateway('stillpoint/start', { file, noDebug });
  } finally {
    starting = false;
  }
}

/** During a session F5 means Continue, so only the button starts another. */
const idle = (): boolean => (activeSession.value?.session.phase ?? 'stopping') === 'stopping';

export const launchCommands = {
  start: {
    title: 'Start',
    icon: 'play',
    keys: ['F5', 'Ctrl+Alt+C'],
    enabled: idle,
    run: ({ held }) => held || start(),
  },
  run: { title: 'Run Without Debugging', keys: ['Ctrl+F5', 'Ctrl+Alt+G'], run: ({ held }) => held || start(true) },
} satisfies Record<string, Command>;
