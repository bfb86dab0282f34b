import { computed, effect, untracked } from '@preact/signals';
import type { Origin } from '#shared/settings.ts';
import { activePath, openFile } from '../editor/tabs.ts';
import { registerCommands } from '../shell/commands.ts';
import { onEvent } from '../shell/events.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { remembered } from '../shell/remembered.ts';
import { type ThemeChoice, themeChoice } from '../shell/theme.ts';
import { settingsCommands } from './commands.ts';
import { settingsProblems } from './problems.ts';
import { inForceFor, lastChange, loadSettings, report, setSetting, settings, settingsFor } from './store.ts';

function tellAt(topic: string, { path, line }: Origin, message: string): void {
  const where = path === report.peek().userFile ? 'Your settings' : path;
  notify({
    topic,
    message: `${where}, line ${line}: ${message}`,
    actions: [{ title: 'Show Line', run: () => openFile(path, { line, focus: true }) }],
  });
}

function reportProblems(): void {
  // As text, so that a notice which was dismissed stays away until the problems are others.
  computed(() => JSON.stringify(settingsProblems.value)).subscribe(() => {
    const [first, ...others] = settingsProblems.peek();
    const more = others.length > 0 ? ` (${others.length} more to mend)` : '';
    if (first) tellAt('settings', first, first.message + more);
    else dismiss('settings');
  });
  lastChange.subscribe((change) => {
    const origin = change && inForceFor(activePath.peek()).origins[change.key];
    if (origin && origin.path !== report.peek().userFile && settings.peek()[change.key] !== change.value)
      tellAt('overridden', origin, `"${change.key}" is set here, which wins over your own settings.`);
  });
}

/** The theme was once kept in the browser. Such a choice moves to the settings, unless they have one. */
async function adoptStoredTheme(): Promise<void> {
  const stored = remembered<ThemeChoice>('browser', 'theme', 'system');
  const choice = stored.peek();
  if (choice === 'system') return;
  if (!report.peek().origins['workbench.theme']) await setSetting('workbench.theme', choice);
  stored.value = 'system';
}

/** Resolves when the settings have been read, and keeps them up to date from then on. */
export async function startSettings(): Promise<void> {
  registerCommands('Settings', settingsCommands);
  await loadSettings();
  // If the file can't be written now, the choice waits for the next load.
  await adoptStoredTheme().catch(() => {});
  effect(() => {
    const now = settingsFor(activePath.value);
    if (JSON.stringify(now) !== JSON.stringify(settings.peek())) settings.value = now;
    untracked(() => {
      themeChoice.value = now['workbench.theme'];
    });
  });
  // A failure means a lost link, and the event comes again when it is back.
  onEvent('settings', () => loadSettings().catch(() => {}));
  reportProblems();
}
