import { signal } from '@preact/signals';
import type { Keeper } from './drafts/keeper.ts';
import type { OpenText } from './monaco/open-text.ts';

/** The text behind each file's tab, once Monaco has it. */
export const openTexts = signal<OpenText[]>([]);

/** Drafts that are in no editor: their file is still opening, or has other unsaved edits. */
export const waiting = signal<Keeper[]>([]);

export function textAt(path: string | undefined): OpenText | undefined {
  return openTexts.value.find((text) => text.path === path);
}

export function stopWaiting(keeper: Keeper): void {
  waiting.value = waiting.peek().filter((other) => other !== keeper);
}
