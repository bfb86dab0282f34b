import { defaultSettings, fontSizes, type Settings } from '#shared/settings.ts';
import { openFile } from '../editor/tabs.ts';
import { api } from '../shell/api.ts';
import type { Command } from '../shell/commands.ts';
import { notify } from '../shell/notices.ts';
import { changeSetting, loadSettings, setSetting, settings } from './store.ts';

async function open(): Promise<void> {
  const { path } = await api<{ path: string }>('settings/file', {}, {});
  await loadSettings();
  await openFile(path, { focus: true });
}

function theme(title: string, choice: Settings['workbench.theme']): Command {
  return { title: `Theme: ${title}`, run: () => setSetting('workbench.theme', choice) };
}

function resize(by: number): Promise<void> {
  return changeSetting('editor.fontSize', (size) => Math.min(Math.max(size + by, fontSizes.least), fontSizes.most));
}

/** For a setting whose effect doesn't show at once, so it says which way it went. */
function toggle<K extends keyof Settings>(name: string, key: K, off: Settings[K], on: Settings[K]): Command {
  const run = async (): Promise<void> => {
    await changeSetting(key, (now) => (now === off ? on : off));
    notify({ topic: 'toggled', informs: true, message: `${name} is ${settings.peek()[key] === off ? 'off' : 'on'}.` });
  };
  return { title: `Toggle ${name}`, run };
}

export const settingsCommands = {
  open: { title: 'Open Settings', icon: 'settings-gear', keys: ['Mod+,'], run: open },
  systemTheme: theme('Follow the System', 'system'),
  lightTheme: theme('Light', 'light'),
  darkTheme: theme('Dark', 'dark'),
  largerFont: { title: 'Increase Font Size', run: () => resize(1) },
  smallerFont: { title: 'Decrease Font Size', run: () => resize(-1) },
  resetFont: { title: 'Reset Font Size', run: () => setSetting('editor.fontSize', defaultSettings['editor.fontSize']) },
  toggleWordWrap: {
    title: 'Toggle Word Wrap',
    keys: ['Alt+Z'],
    run: () => changeSetting('editor.wordWrap', (now) => (now === 'on' ? 'off' : 'on')),
  },
  toggleAutoSave: toggle('Auto-Save', 'files.autoSave', 'off', 'afterDelay'),
  toggleFormatOnSave: toggle('Format on Save', 'editor.formatOnSave', false, true),
} satisfies Record<string, Command>;
