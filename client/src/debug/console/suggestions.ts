import type { Dap } from '#shared/debug/dap.ts';

export interface Suggestion {
  label: string;
  kind: string | undefined;
  /** Replaces the text from `start` to the caret. */
  text: string;
  start: number;
  /** The part of `text` to leave selected. Where it is empty, it places the caret. */
  selected: [from: number, to: number];
}

/** More than anyone reads; typing on narrows them. */
const MOST = 50;

/** The length of the longest end of `line` with which `text` begins. */
function overlap(line: string, text: string): number {
  let length = Math.min(line.length, text.length);
  while (length > 0 && !line.endsWith(text.slice(0, length))) length--;
  return length;
}

const begins = (text: string, start: string): boolean => text.toLowerCase().startsWith(start.toLowerCase());

/**
 * How much of the end of `line` a target replaces, or `undefined` if it doesn't go on from there. Real adapters count
 * `start` from 0 or from 1, or always give 0, so a range is believed only if it ends at the caret by either count.
 */
function replacedBy({ label, text: given, start, length = 0 }: Dap.CompletionItem, line: string): number | undefined {
  const text = given || label;
  const word = /[\p{L}\p{N}_$]*$/u.exec(line)?.[0] ?? '';
  const shared = overlap(line, text);
  const past = start === undefined ? undefined : start + length - line.length;
  const ranged = (past === 0 || past === 1) && length > 0 && length <= line.length;
  if (shared > word.length) return Math.max(shared, ranged ? length : 0);
  if (ranged && length >= word.length && (begins(text, word) || begins(label, word))) return length;
  if (begins(text, word)) return word.length;
  return past === 1 && length === 0 ? 0 : undefined;
}

/** Narrows an adapter's targets to those that go on from the end of `line`. */
export function suggestionsFrom(line: string, targets: Dap.CompletionItem[]): Suggestion[] {
  const isPrivate = ({ label }: Dap.CompletionItem): number => Number(label.startsWith('_'));
  return targets
    .toSorted((a, b) => isPrivate(a) - isPrivate(b) || (a.sortText || a.label).localeCompare(b.sortText || b.label))
    .flatMap((target): Suggestion | [] => {
      const { label, type: kind, selectionStart, selectionLength = 0 } = target;
      const text = target.text || label;
      const typed = replacedBy(target, line);
      if (typed === undefined || line.slice(line.length - typed) === text) return [];
      const from = Math.min(selectionStart ?? text.length, text.length);
      const to = Math.min(from + selectionLength, text.length);
      return { label, kind, text, start: line.length - typed, selected: [from, to] };
    })
    .slice(0, MOST);
}
