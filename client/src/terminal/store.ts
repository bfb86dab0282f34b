// The page's copy of the gateway's terminals, and which of them it shows.
import { computed, signal } from '@preact/signals';
import type { ShowReason, TerminalInfo } from '#shared/terminal/messages.ts';
import { sessions } from '../debug/sessions.ts';
import { activePath } from '../editor/tabs.ts';
import { linkDown, linkExpected } from '../shell/link.ts';
import { notify } from '../shell/notices.ts';
import { showPanel } from '../shell/panel-tabs.tsx';
import { remembered } from '../shell/remembered.ts';
import { rootOf } from '../shell/workspace.ts';
import { keepLinked, linked, onTerminalEvent, tell } from './socket.ts';

export const TITLE = 'Terminal';

export const terminals = signal<TerminalInfo[]>([]);
export const chosenId = remembered('tab', 'terminal', 0);
export const shownTerminal = computed(
  () => terminals.value.find(({ id }) => id === chosenId.value) ?? terminals.value.at(-1),
);
/** Set until the shown terminal, which may still be loading, has taken the focus. */
export const focusWanted = signal(false);
/** This page has asked for a shell, and has no answer yet. */
export const opening = signal(false);

/** The terminals that have taken the focus for their program, which each does once. */
const prompted = new Set<number>();

/** Shows a terminal and gives it the focus. */
export function showTerminal(id: number): void {
  chosenId.value = id;
  focusWanted.value = true;
  showPanel(TITLE);
}

/** A shell was asked for while the terminals' socket, which follows the page's link, was still opening. */
let owed = false;

export function openShell(): void {
  if (!linked.peek() && !linkExpected.peek()) throw linkDown();
  opening.value = true;
  owed = !linked.peek();
  if (!owed) tell({ type: 'open', cwd: rootOf(activePath.peek() ?? '')?.path });
}

function onShow(id: number, reason: ShowReason): void {
  if (reason === 'input') {
    const paused = sessions.peek().some(({ session }) => session.terminalId === id && session.phase === 'paused');
    if (paused || prompted.has(id)) return;
    prompted.add(id);
    showTerminal(id);
    return;
  }
  chosenId.value = id;
  if (reason === 'asked') opening.value = false;
  else showPanel(TITLE);
}

/** Keeps the page's list of terminals up to date, from the page's start. */
export function connectTerminals(): void {
  onTerminalEvent((event) => {
    if (event.type === 'list') terminals.value = event.terminals;
    else if (event.type === 'show') onShow(event.id, event.reason);
    else if (event.type === 'problem') {
      notify({ ...event.problem, topic: TITLE });
      focusWanted.value = false;
      opening.value = false;
    }
  });
  linked.subscribe((now) => {
    if (now && owed) openShell();
    else opening.value = false;
    prompted.clear();
  });
  keepLinked();
}
