// How large a box is and where its slots lie. The text is monospaced, so nothing needs a page to be measured.
import type { Box, Slot } from './graph.ts';

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A slot's place within its box. A row has its name beside its value, and a cell has it above. */
export interface Cell extends Rect {
  form: 'row' | 'cell';
}

export interface Shape {
  width: number;
  height: number;
  /** One for each slot. */
  cells: Cell[];
  /** The width of the rows' names. */
  names: number;
  /** Where the note or the button for more slots goes. */
  footer?: Rect | undefined;
}

export const HEAD = 22;
const ROW = 22;
const CELL = 36;
const LETTER = 7.3;
const SMALL_LETTER = 6.7;
const PADDING = 16;

/** A line of cells wraps here, so that one long array doesn't shrink the whole picture. */
const LINE = 500;

/** A long fraction is rounded, because cutting it could hide its exponent. */
export function shortened(text: string): string {
  return /^-?\d+\.\d{8,}(e[+-]?\d+)?$/.test(text) ? Number(text).toPrecision(5) : text;
}

/** Longer texts are cut, and are whole in their tooltips. */
const across = (text: string, most: number, letter = LETTER): number =>
  Math.ceil(Math.min(most, text.length) * letter) + PADDING;
const valueWidth = ({ text, end }: Slot, most: number): number => Math.max(31, end ? 0 : across(shortened(text), most));
/** Widths go in steps, so that most changes of a value move nothing. */
const stepped = (width: number): number => Math.ceil(width / 8) * 8;

/** `inLine` tells the slots that stand side by side below the others: an array's cells, or a tree's branches. */
export function shapeOf(box: Box, inLine: (slot: Slot) => boolean, leastWidth = 0): Shape {
  const rows = box.slots.filter((slot) => !inLine(slot));
  const line = box.slots.filter(inLine);
  const names = Math.max(0, ...rows.map(({ name }) => (name ? across(name, 20) - 2 : 0)));
  const values = Math.max(0, ...rows.map((slot) => valueWidth(slot, 26)));
  const cell = Math.max(0, ...line.map((slot) => Math.max(valueWidth(slot, 10), across(slot.name, 8, 6) - 6)));
  const words = box.more ?? box.note;
  const head = across(box.title, 26, SMALL_LETTER) + (box.list ? 20 : 0);
  const wraps = cell * line.length > LINE && !line.some(({ to }) => to);
  const perLine = wraps ? (cell * 8 > LINE * 1.25 ? 4 : 8) : line.length;
  const width = stepped(Math.max(leastWidth, head, names + values, cell * perLine, across(words ?? '', 30, 7)));
  const lineTop = HEAD + rows.length * ROW;
  const cells = box.slots.map((slot): Cell => {
    const [share, at] = [width / perLine, line.indexOf(slot)];
    return inLine(slot)
      ? {
          form: 'cell',
          x: (at % perLine) * share,
          y: lineTop + Math.floor(at / perLine) * CELL,
          width: share,
          height: CELL,
        }
      : { form: 'row', x: 0, y: HEAD + rows.indexOf(slot) * ROW, width, height: ROW };
  });
  const bottom = lineTop + (line.length > 0 ? Math.ceil(line.length / perLine) * CELL : 0);
  const footer = words ? { x: 0, y: bottom, width, height: ROW } : undefined;
  return { width, height: bottom + (footer ? ROW : 0), cells, names, footer };
}

export function boundsOf(rects: Rect[]): Rect {
  if (rects.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const [x, y] = [Math.min(...rects.map((rect) => rect.x)), Math.min(...rects.map((rect) => rect.y))];
  const width = Math.max(...rects.map((rect) => rect.x + rect.width)) - x;
  return { x, y, width, height: Math.max(...rects.map((rect) => rect.y + rect.height)) - y };
}

export function overlap(a: Rect, b: Rect, margin = 0): boolean {
  const onX = a.x < b.x + b.width + margin && b.x < a.x + a.width + margin;
  return onX && a.y < b.y + b.height + margin && b.y < a.y + a.height + margin;
}
