import type { Command } from '../shell/commands.ts';
import { showPanel } from '../shell/panel-tabs.tsx';
import { togglePane } from '../shell/panes.tsx';
import { linked, tell } from './socket.ts';
import { focusWanted, opening, openShell, shownTerminal, TITLE } from './store.ts';

/** Where the focus returns to when the terminal is put away. */
let cameFrom: Element | null = null;

const hasFocus = (): boolean => Boolean(document.activeElement?.closest('.terminal-host'));

function enter(newShell: boolean): void {
  if (newShell && !opening.peek()) openShell();
  if (!hasFocus()) cameFrom = document.activeElement;
  focusWanted.value = true;
  showPanel(TITLE);
}

function toggle(): void {
  if (!hasFocus()) {
    // Before the list has come, the panel waits for it and starts a shell if there is none.
    enter(linked.peek() && !shownTerminal.peek());
    return;
  }
  togglePane('bottom', false);
  if (cameFrom instanceof HTMLElement) cameFrom.focus();
}

export const terminalCommands = {
  toggle: { title: 'Toggle Terminal', keys: ['Ctrl+`'], run: toggle },
  create: { title: 'New Terminal', icon: 'add', keys: ['Ctrl+Shift+`'], run: ({ held }) => held || enter(true) },
  close: {
    title: 'Close Terminal',
    icon: 'trash',
    enabled: () => shownTerminal.value !== undefined,
    run: () => shownTerminal.value && tell({ type: 'close', id: shownTerminal.value.id }),
  },
} satisfies Record<string, Command>;
