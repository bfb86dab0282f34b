// What is typed before Monaco has loaded. It is played into the editor when that shows the file.
import type { Position } from './tabs.ts';

/** An editor's command, with its argument. */
export type Stroke = [command: string, argument?: { text: string }];

/** Strokes in a row, from a place in the text as it was opened. */
export interface Run extends Position {
  strokes: Stroke[];
}

const MOVES: Record<string, string> = {
  ArrowLeft: 'cursorLeft',
  ArrowRight: 'cursorRight',
  ArrowUp: 'cursorUp',
  ArrowDown: 'cursorDown',
  Home: 'cursorHome',
  End: 'cursorEnd',
  PageUp: 'cursorPageUp',
  PageDown: 'cursorPageDown',
};
const EDITS: Record<string, Stroke> = {
  Enter: ['type', { text: '\n' }],
  Backspace: ['deleteLeft'],
  Delete: ['deleteRight'],
};
const WITH_CONTROL: Record<string, string> = {
  Home: 'cursorTop',
  End: 'cursorBottom',
  ArrowLeft: 'cursorWordLeft',
  ArrowRight: 'cursorWordEndRight',
};

const runs = new Map<string, Run[]>();

export function strokeOf(event: KeyboardEvent): Stroke | undefined {
  const { key = '', shiftKey, ctrlKey, metaKey } = event;
  const chord = (ctrlKey || metaKey) && !event.getModifierState?.('AltGraph');
  const move = (chord ? WITH_CONTROL : MOVES)[key];
  if (move) return event.altKey || metaKey ? undefined : [shiftKey ? `${move}Select` : move];
  if (chord) return undefined;
  return [...key].length === 1 ? ['type', { text: key }] : EDITS[key];
}

/** Notes a stroke at the place where the cursor was last put, or with none, only that it has been put there. */
export function keepStroke(path: string, { line, column }: Position, stroke?: Stroke): void {
  const all = runs.get(path) ?? [];
  const last = all.at(-1);
  if (stroke && last?.line === line && last.column === column) last.strokes.push(stroke);
  else if (stroke || last) runs.set(path, [...all, { line, column, strokes: stroke ? [stroke] : [] }]);
}

/** Whether the file's text will change when the editor comes. */
export function hasEarlyEdits(path: string): boolean {
  return runs.get(path)?.some(({ strokes }) => strokes.some(([command]) => /^(type|delete)/.test(command))) ?? false;
}

export function takeRuns(path: string): Run[] {
  const all = runs.get(path) ?? [];
  runs.delete(path);
  return all;
}
