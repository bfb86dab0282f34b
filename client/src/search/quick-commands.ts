import type { Command } from '../shell/commands.ts';
import { openQuick } from './quick.ts';

export const quickCommands = {
  openFile: { title: 'Go to File…', keys: ['Mod+P'], run: () => openQuick('') },
  showCommands: { title: 'Show All Commands', keys: ['Mod+Shift+P', 'F1'], run: () => openQuick('>') },
  goToLine: { title: 'Go to Line…', keys: ['Ctrl+G'], run: () => openQuick(':') },
} satisfies Record<string, Command>;
