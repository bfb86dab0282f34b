import { hunksBetween } from './hunks.ts';
import { ANY_LINE_END, type LineEnd, lineEndsIn, lineEndTexts } from './lines.ts';

/**
 * Gives the editor's text the line ends of the `original` that it was made from. Each line that is still there keeps
 * its own; a new one gets the commonest, or `usual` if the original has none.
 */
export function restoreLineEnds(original: string, edited: string, usual: LineEnd = 'lf'): string {
  const kinds = lineEndsIn(original);
  const common = lineEndTexts[kinds[0] ?? usual];
  if (kinds.length < 2) return edited.replace(ANY_LINE_END, common);

  const oldEnds = original.match(ANY_LINE_END) ?? [];
  const lines = edited.split(ANY_LINE_END);
  const ends: (string | undefined)[] = [];
  let next = 0;
  for (const { start, end, newStart, newEnd } of hunksBetween(original.split(ANY_LINE_END), lines)) {
    while (next < start) ends.push(oldEnds[next++]);
    // A line that was split, or joined to others, still ends as it did.
    for (let line = newStart; line < newEnd; line++) {
      const source = line === newEnd - 1 ? end - 1 : start + line - newStart;
      const survives = end > start && (line === newEnd - 1 || source < end - 1);
      ends.push(survives ? oldEnds[source] : undefined);
    }
    next = end;
  }
  while (next < oldEnds.length) ends.push(oldEnds[next++]);

  let previous = '';
  return lines
    .map((line, index) => {
      const end = index === lines.length - 1 ? '' : (ends[index] ?? common);
      // A CR and then an empty line's LF would be read as one line end.
      previous = previous === '\r' && line === '' && end === '\n' ? '\r\n' : end;
      return line + previous;
    })
    .join('');
}
