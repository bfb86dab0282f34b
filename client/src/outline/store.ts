import { signal } from '@preact/signals';
import { type Position, showTab } from '../editor/tabs.ts';
import type { NestedSymbol } from './symbols.ts';

export interface Outline {
  path: string;
  symbols: NestedSymbol[];
  /** `kept`: some symbols are from before a syntax error. `unserved`: no server lists this file's. */
  state: 'loading' | 'current' | 'kept' | 'unserved';
  offsetAt(position: Position): number;
  positionAt(offset: number): Position;
}

/** Of the current tab, while something watches. */
export const outline = signal<Outline | undefined>(undefined);
export const watchers = signal(0);

/** Keeps `outline` up to date until the function that it gives is called. */
export function watchOutline(): () => void {
  watchers.value = watchers.peek() + 1;
  return () => {
    watchers.value = watchers.peek() - 1;
  };
}

export function showSymbol({ path, positionAt }: Outline, { nameStart }: NestedSymbol, focus: boolean): void {
  showTab(path, { ...positionAt(nameStart), focus });
}

/** What to say in place of an empty list. */
export function whyEmpty(found: Outline | undefined, name: string | undefined): string {
  if (!name) return 'Open a file to see its symbols.';
  if (found?.state === 'loading') return 'Reading the symbols…';
  if (!found || found.state === 'unserved') return `No running language server lists the symbols of ${name}.`;
  return found.symbols.length > 0 ? 'No symbol matches.' : `${name} has no symbols.`;
}
