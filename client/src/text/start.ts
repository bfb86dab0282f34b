import { registerCommands } from '../shell/commands.ts';
import { textCommands } from './commands.ts';

/** Runs once the tabs have been restored. Monaco may not have loaded yet. */
export function startText(): void {
  registerCommands('File', textCommands);
}
