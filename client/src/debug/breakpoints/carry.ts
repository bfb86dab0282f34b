export interface Spot {
  line: number;
  column: number;
}

export interface Edit {
  range: { startLineNumber: number; startColumn: number; endLineNumber: number; endColumn: number };
  text: string;
}

/**
 * Where edits, given from the last in the file to the first, take the character at a spot. Gives `undefined` if one
 * of them replaced it.
 */
export function carry(spot: Spot, edits: readonly Edit[]): Spot | undefined {
  let { line, column } = spot;
  for (const { range, text } of edits) {
    if ((line - range.startLineNumber || column - range.startColumn) < 0) continue;
    if ((line - range.endLineNumber || column - range.endColumn) < 0) return undefined;
    const added = text.split('\n');
    const last = (added.length > 1 ? 1 : range.startColumn) + (added.at(-1)?.length ?? 0);
    if (line === range.endLineNumber) column += last - range.endColumn;
    line += added.length - 1 - (range.endLineNumber - range.startLineNumber);
  }
  return { line, column };
}

/** The numbers, after the edits, of the lines into which they put text. */
export function changedLines(edits: readonly Edit[]): number[] {
  let shift = 0;
  return edits.toReversed().flatMap(({ range, text }) => {
    const first = range.startLineNumber + shift;
    const added = text.split('\n');
    shift += added.length - 1 - (range.endLineNumber - range.startLineNumber);
    return added.flatMap((part, index) => (part ? first + index : []));
  });
}
