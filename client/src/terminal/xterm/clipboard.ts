import type { Terminal } from '@xterm/xterm';
import { Failure } from '#shared/errors.ts';
import { copyText } from '../../shell/clipboard.ts';
import { type Command, isEnabled, runCommand } from '../../shell/commands.ts';
import { chordOf, onMac } from '../../shell/keys.ts';
import { showMenu } from '../../shell/menu.tsx';

const COPY = onMac ? 'Mod+C' : 'Ctrl+Shift+C';
const PASTE = onMac ? 'Mod+V' : 'Ctrl+Shift+V';
const onWindows = navigator.platform.startsWith('Win');

async function readClipboard(): Promise<string> {
  try {
    return await navigator.clipboard.readText();
  } catch {
    throw new Failure('unsupported', 'The browser does not let this menu read the clipboard. Paste with the keyboard.');
  }
}

/** Copy and paste, by the keys that terminals have on each system and by a menu. */
export function offerClipboard(xterm: Terminal, element: HTMLElement): void {
  const copy: Command = {
    title: 'Copy',
    keys: [COPY],
    enabled: () => xterm.hasSelection(),
    run: () => copyText(xterm.getSelection()),
  };
  xterm.attachCustomKeyEventHandler((event) => {
    const chord = event.type === 'keydown' && chordOf(event);
    const copiesOnWindows = onWindows && chord === 'Ctrl+C' && isEnabled(copy);
    if (chord === COPY || copiesOnWindows) {
      event.preventDefault();
      if (isEnabled(copy)) runCommand(copy);
      // So that the next Ctrl+C interrupts.
      if (copiesOnWindows) xterm.clearSelection();
      return false;
    }
    // The browser pastes by itself.
    return chord !== PASTE && !(onWindows && chord === 'Ctrl+V');
  });
  element.addEventListener('contextmenu', (event) => {
    event.preventDefault();
    showMenu(event, [
      copy,
      { title: 'Paste', keys: [PASTE], run: async () => xterm.paste(await readClipboard()) },
      { title: 'Select All', run: () => xterm.selectAll() },
    ]);
  });
}
