import { openQuick, registerProvider } from '../search/quick.ts';
import { registerCommands } from '../shell/commands.ts';
import { fileSymbols, workspaceSymbols } from './quick.ts';

export function startSymbols(): void {
  registerProvider('@', fileSymbols);
  registerProvider('#', workspaceSymbols);
  registerCommands('Go', {
    goToSymbol: { title: 'Go to Symbol in File…', keys: ['Mod+Shift+O'], run: () => openQuick('@') },
    // Browsers keep Ctrl+T for themselves, and Ctrl+Alt+O steps out.
    goToWorkspaceSymbol: { title: 'Go to Symbol in Workspace…', keys: ['Mod+Alt+Shift+O'], run: () => openQuick('#') },
  });
}
