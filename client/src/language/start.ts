import { registerCommands } from '../shell/commands.ts';
import { languageCommands } from './commands.ts';
import { copyLog } from './log-panel.tsx';
import { keepPageId } from './page-id.ts';

/** Runs as the page starts, before Monaco has loaded. */
export function startLanguages(): void {
  registerCommands('Language', { ...languageCommands, copyLog });
  keepPageId();
}
