import { viewing } from '../sharing/role.ts';
import { registerCommands } from '../shell/commands.ts';
import { searchCommands } from './commands.ts';
import { followEdits } from './follow.ts';
import { palette } from './palette.ts';
import { registerProvider } from './quick.ts';
import { quickCommands } from './quick-commands.ts';
import { fileProvider, lineProvider } from './quick-open.ts';
import { switchCommands } from './view.tsx';

export function startSearch(): void {
  registerCommands('Go', quickCommands);
  registerCommands('Search', { ...searchCommands, ...switchCommands });
  registerProvider('', viewing ? palette : fileProvider());
  registerProvider('>', palette);
  registerProvider(':', lineProvider);
  if (!viewing) followEdits();
}
