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

/** The event by which the first paint, a script of its own, hands a stroke to the shell. */
const REPEATED = 'repeated-stroke';

const runs = new Map<string, Run[]>();

function keyStroke(event: KeyboardEvent): Stroke | undefined {
  const { key = '', shiftKey, ctrlKey, metaKey } = event;
  const chord = (ctrlKey || metaKey) && !event.getModifierState?.('AltGraph');
  const move = (chord ? WITH_CONTROL : MOVES)[key];
  if (move) return event.altKey || metaKey ? undefined : [shiftKey ? `${move}Select` : move];
  if (chord) return undefined;
  return [...key].length === 1 ? ['type', { text: key }] : EDITS[key];
}

function strokeOf(event: Event): Stroke | undefined {
  if (event instanceof KeyboardEvent) return keyStroke(event);
  if (event instanceof CustomEvent) return event.detail;
  const text = event instanceof ClipboardEvent && event.clipboardData?.getData('text/plain');
  return text ? ['paste', { text }] : undefined;
}

/** Offers each key and paste, with what has the focus, to `take`, which tells if it took it. Gives the way to stop. */
export function onStroke(take: (stroke: Stroke, focused: Element) => boolean, { capture = false } = {}): () => void {
  const listening = new AbortController();
  const listener = (event: Event): void => {
    const stroke = strokeOf(event);
    // A paste is aimed at the selection, which needn't have the focus.
    const focused = event.type === 'paste' ? document.activeElement : event.target;
    if (!stroke || !(focused instanceof Element) || !take(stroke, focused)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  for (const type of ['keydown', 'paste', REPEATED])
    addEventListener(type, listener, { capture, signal: listening.signal });
  return () => listening.abort();
}

export function repeatStroke(stroke: Stroke): void {
  document.body.dispatchEvent(new CustomEvent(REPEATED, { detail: stroke, bubbles: true }));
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
  return (
    runs.get(path)?.some(({ strokes }) => strokes.some(([command]) => /^(type|paste|delete)/.test(command))) ?? false
  );
}

export function takeRuns(path: string): Run[] {
  const all = runs.get(path) ?? [];
  runs.delete(path);
  return all;
}
