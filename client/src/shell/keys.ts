import { computed } from '@preact/signals';
import { keyOn } from '#shared/keys.ts';
import { settings } from '../settings/store.ts';
import { chordOf, isForText } from './chords.ts';
import { allCommands, type Command, isEnabled, runCommand } from './commands.ts';

export { chordOf };

export const onMac = /Mac|iPhone|iPad/.test(navigator.platform);

const FIELDS = 'textarea, input:not([type=checkbox], [type=radio]), [contenteditable], .monaco-editor';

export function keyLabel(key: string): string {
  return key.replace('Mod+', onMac ? '⌘' : 'Ctrl+');
}

const here = (key: string): string => keyOn(onMac, key);

/** Each command's keys, with the user's bindings laid over the defaults. */
const bindings = computed(() => {
  const chosen = new Map(Object.entries(settings.value.keybindings));
  // A default that is merely kept takes nothing away: Start and Continue go on sharing F5.
  const taken = allCommands.value.flatMap(({ id, command }) =>
    (chosen.get(id) ?? []).map(here).filter((key) => !command.keys?.map(here).includes(key)),
  );
  return allCommands.value.map(({ id, command }) => ({
    command,
    keys: chosen.get(id) ?? command.keys?.filter((key) => !taken.includes(here(key))) ?? [],
  }));
});

/** The keys that run a command. Read them here, not from the command, since the user may have changed them. */
export function keysOf(command: Command): string[] {
  // A menu's item may be a copy of the command.
  const same = (other: Command): boolean => other.run === command.run && other.keys === command.keys;
  return bindings.value.find((one) => same(one.command))?.keys ?? command.keys ?? [];
}

function belongsToFocus(chord: string): boolean {
  const focused = document.activeElement;
  if (focused?.closest('[data-takes-keys]')) return isForText(chord, 'terminal', onMac);
  return Boolean(focused?.closest(FIELDS)) && isForText(chord, 'field', onMac);
}

/** A command that is meant for one part of the page has its keys there, whatever they are, and nowhere else. */
function reaches({ within }: Command, chord: string): boolean {
  return within ? Boolean(document.activeElement?.matches(within)) : !belongsToFocus(chord);
}

/** A bound key never reaches the browser, even while its command is off: F5 would reload, and F11 fill the screen. */
export function bindKeys(): void {
  const onKey = (event: KeyboardEvent): void => {
    // Windows reports AltGr, which types characters, as Ctrl+Alt. A browser's autofill sends events with no key.
    if (!event.key || event.isComposing || (!onMac && event.getModifierState?.('AltGraph'))) return;
    const chord = chordOf(event);
    const bound = bindings.value
      .filter(({ keys }) => keys.map(here).includes(chord))
      .map(({ command }) => command)
      .filter((command) => reaches(command, chord));
    if (bound.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    const command = document.querySelector('dialog:modal') ? undefined : bound.find(isEnabled);
    if (command) runCommand(command, event.repeat);
  };
  addEventListener('keydown', onKey, { capture: true });
}
