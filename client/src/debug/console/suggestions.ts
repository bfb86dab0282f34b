import type { Dap } from '#shared/debug/dap.ts';

export interface Suggestion {
  label: string;
  kind: string | undefined;
  /** Replaces the text from `start` to the caret. */
  text: string;
  start: number;
}

/** More than anyone reads; typing on narrows them. */
const MOST = 50;

/** The length of the longest end of `line` with which `text` begins. */
function overlap(line: string, text: string): number {
  let length = Math.min(line.length, text.length);
  while (length > 0 && !line.endsWith(text.slice(0, length))) length--;
  return length;
}

/**
 * Narrows an adapter's targets to those that go on from the end of `line`. Their `start` and `length` are left
 * aside: real adapters count them from 0 and from 1, so the text itself is the surer guide.
 */
export function suggestionsFrom(line: string, targets: Dap.CompletionItem[]): Suggestion[] {
  const word = /[\p{L}\p{N}_$]*$/u.exec(line)?.[0] ?? '';
  const isPrivate = ({ label }: Dap.CompletionItem): number => Number(label.startsWith('_'));
  return targets
    .toSorted((a, b) => isPrivate(a) - isPrivate(b) || (a.sortText ?? a.label).localeCompare(b.sortText ?? b.label))
    .flatMap(({ label, text = label, type }) => {
      const shared = overlap(line, text);
      const typed =
        shared > word.length ? shared : text.toLowerCase().startsWith(word.toLowerCase()) ? word.length : undefined;
      return typed === undefined || line.slice(line.length - typed) === text
        ? []
        : [{ label, kind: type, text, start: line.length - typed }];
    })
    .slice(0, MOST);
}
