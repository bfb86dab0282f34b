import type { Command } from '../shell/commands.ts';
import type { Panel } from '../shell/panel-tabs.tsx';

export const terminalPanel: Panel = { title: 'Terminal', Body: () => null, offered: () => false };

export const terminalCommands = {} satisfies Record<string, Command>;

/** Keeps the page's list of terminals up to date, from the page's start. */
export function connectTerminals(): void {}

/** Shows a terminal and gives it the focus. */
export function showTerminal(_id: number): void {}
