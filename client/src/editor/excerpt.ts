// The part of a file that shows as plain text before Monaco has loaded, in the place where Monaco will show it.
import { linesOf } from '#shared/text/lines.ts';

/** More than fit on a screen. */
const LINES_AROUND = 120;
const LONGEST_LINE = 500;
/** The editor's, above its first line. */
const PADDING = 8;

export interface Place {
  /** The cursor's. */
  line: number;
  /** The line that was at the top. */
  top: number;
  /** The cursor's line must be brought into view. */
  asked: boolean;
}

export interface Excerpt {
  /** The number of its first line. */
  first: number;
  text: string;
  numbers: string;
  numbersWidth: string;
}

/** The height of an editor's line, in pixels. */
export function lineHeightOf(fontSize: number): number {
  return Math.round((fontSize * 20) / 13);
}

export function excerptOf(text: string, { line, top, asked }: Place): Excerpt {
  const all = linesOf(text);
  const first = Math.max(1, Math.min(asked ? line : top, all.length) - LINES_AROUND);
  const lines = all.slice(first - 1, first + 2 * LINES_AROUND).map((one) => one.slice(0, LONGEST_LINE));
  return {
    first,
    text: lines.join('\n'),
    numbers: lines.map((_, index) => first + index).join('\n'),
    numbersWidth: `calc(1lh + ${Math.max(3, `${all.length}`.length)}ch)`,
  };
}

/** Scrolls a box whose text starts at the line `first`, and whose lines are `height` apart. */
export function scrollToPlace(box: HTMLElement, first: number, height: number, { line, top, asked }: Place): void {
  if (top === 1 && line === 1) return;
  const offset = (at: number): number => PADDING + (at - first) * height;
  const room = box.clientHeight;
  const kept = top > 1 ? offset(top) : offset(1) - PADDING;
  const outside = asked && (line < top || offset(line + 1) > kept + room);
  box.scrollTop = outside ? offset(line) - (room - height) / 2 : kept;
}

/** The line at the top of such a box. */
export function topLine(box: HTMLElement, first: number, height: number): number {
  return first + Math.max(0, Math.round((box.scrollTop - PADDING) / height));
}
