import { signal } from '@preact/signals';
import { loadEditor } from '../editor/load.ts';
import { allCommands, type Command, isEnabled, runCommand } from '../shell/commands.ts';
import { keysOf } from '../shell/keys.ts';
import { remembered } from '../shell/remembered.ts';
import { filterItems } from './fuzzy.ts';
import type { Provider, QuickItem } from './quick.ts';

const RECENT_KEPT = 8;

const recent = remembered<string[]>('browser', 'commands', []);
const editorActions = signal<Command[]>([]);

function itemOf(key: string, group: string, command: Command): QuickItem {
  return {
    key,
    label: `${group}: ${command.title}`,
    keys: keysOf(command),
    disabled: !isEnabled(command),
    note: recent.value.includes(key) ? 'recently used' : undefined,
    run() {
      recent.value = [key, ...recent.peek().filter((other) => other !== key)].slice(0, RECENT_KEPT);
      runCommand(command);
    },
  };
}

/** Recent commands come first, the latest on top. */
function ageOf({ key }: QuickItem): number {
  const age = recent.value.indexOf(key);
  return age < 0 ? RECENT_KEPT : age;
}

export const palette: Provider = {
  placeholder: 'Type the name of a command',
  enter() {
    // Our own commands show meanwhile, and also if Monaco can't be loaded.
    loadEditor().then(
      (editor) => {
        editorActions.value = editor.editorActions();
      },
      () => {},
    );
    return undefined;
  },
  list(text) {
    const ours = allCommands.value.map(({ id, group, command }) => itemOf(id, group, command));
    const monacos = editorActions.value.map((command) => itemOf(`monaco.${command.title}`, 'Editor', command));
    const ordered = (items: QuickItem[]): QuickItem[] => items.sort((a, b) => a.label.localeCompare(b.label));
    const taken = new Set(ours.map(({ label }) => label));
    const all = [...ordered(ours), ...ordered(monacos.filter(({ label }) => !taken.has(label)))];
    all.sort((a, b) => ageOf(a) - ageOf(b) || Number(a.disabled) - Number(b.disabled));
    const items = filterItems(all, text).map(({ item, labelMarks }) => ({ ...item, labelMarks }));
    return { items, message: items.length > 0 ? undefined : 'No command matches.' };
  },
};
