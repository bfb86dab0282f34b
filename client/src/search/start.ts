import { registerCommands } from '../shell/commands.ts';
import { palette } from './palette.ts';
import { registerProvider } from './quick.ts';
import { quickCommands } from './quick-commands.ts';

export function startSearch(): void {
  registerCommands('Go', quickCommands);
  registerProvider('>', palette);
}
