import { allCommands, type Command, isEnabled, runCommand } from './commands.ts';

export const onMac = /Mac|iPhone|iPad/.test(navigator.platform);

export function keyLabel(key: string): string {
  return key.replace('Mod+', onMac ? '⌘' : 'Ctrl+');
}

/** The keys that run a command. Read them here, not from the command, since the user may have changed them. */
export function keysOf(command: Command): string[] {
  return command.keys ?? [];
}

export function chordOf(event: KeyboardEvent): string {
  // With Alt, or on a layout of another script, `key` isn't the letter on the cap.
  const cap = event.code === 'Backquote' ? '`' : /^Key(.)$/.exec(event.code)?.[1];
  const name = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : (cap ?? event.key);
  const modifiers = [
    event.ctrlKey && 'Ctrl',
    event.metaKey && 'Meta',
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
  ];
  return [...modifiers, name].filter(Boolean).join('+');
}

/** A bound key never reaches the browser, even while its command is off: F5 would reload, and F11 fill the screen. */
export function bindKeys(): void {
  const onKey = (event: KeyboardEvent): void => {
    // Windows reports AltGr, which types characters, as Ctrl+Alt.
    if (!onMac && event.getModifierState?.('AltGraph')) return;
    const chord = chordOf(event);
    // In a terminal, Ctrl with a letter is a character for the program.
    if (/^Ctrl\+[A-Z]$/.test(chord) && document.activeElement?.closest('[data-takes-keys]')) return;
    const bound = allCommands
      .peek()
      .map(({ command }) => command)
      .filter((command) => keysOf(command).some((key) => key.replace('Mod', onMac ? 'Meta' : 'Ctrl') === chord));
    if (bound.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    const command = document.querySelector('dialog:modal') ? undefined : bound.find(isEnabled);
    if (command) runCommand(command, event.repeat);
  };
  addEventListener('keydown', onKey, { capture: true });
}
