import { signal } from '@preact/signals';
import { loadEditor } from '../editor/load.ts';
import { allCommands, type Command, isEnabled, runCommand } from '../shell/commands.ts';
import { keyLabel, keysOf } from '../shell/keys.ts';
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

/** Monaco names the modifiers in another order. */
const partsOf = (key: string): string => keyLabel(key).split('+').sort().join('+');

/** Monaco's actions, without the keys that never reach it because a command of ours has them. */
function monacoItems(): QuickItem[] {
  const ours = new Set(
    allCommands.value.flatMap(({ command }) => (command.within ? [] : keysOf(command).map(partsOf))),
  );
  return editorActions.value.map((command) => ({
    ...itemOf(`monaco.${command.title}`, 'Editor', command),
    keys: command.keys?.filter((key) => !ours.has(partsOf(key))) ?? [],
  }));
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
    const monacos = monacoItems();
    const ordered = (items: QuickItem[]): QuickItem[] => items.sort((a, b) => a.label.localeCompare(b.label));
    const taken = new Set(ours.map(({ label }) => label));
    const all = [...ordered(ours), ...ordered(monacos.filter(({ label }) => !taken.has(label)))];
    all.sort((a, b) => ageOf(a) - ageOf(b) || Number(a.disabled) - Number(b.disabled));
    const items = filterItems(all, text).map(({ item, labelMarks }) => ({ ...item, labelMarks }));
    return { items, message: items.length > 0 ? undefined : 'No command matches.' };
  },
};
