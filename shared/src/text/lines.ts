export type LineEnd = 'lf' | 'crlf' | 'cr';

export const lineEndTexts = { lf: '\n', crlf: '\r\n', cr: '\r' } as const;

export const ANY_LINE_END = /\r\n|\r|\n/g;

export function linesOf(text: string): string[] {
  return text.split(ANY_LINE_END);
}

/** The text as the editor holds it: with LF alone, and with no U+FEFF in front, which Monaco would drop. */
export function editorText(text: string): string {
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

/** The kinds of line end in a text, the commonest first. */
export function lineEndsIn(text: string): LineEnd[] {
  if (!text.includes('\r')) return text.includes('\n') ? ['lf'] : [];
  const counts = { lf: 0, crlf: 0, cr: 0 };
  for (const [end] of text.matchAll(ANY_LINE_END)) counts[end === '\n' ? 'lf' : end === '\r' ? 'cr' : 'crlf']++;
  return (['lf', 'crlf', 'cr'] as const).filter((kind) => counts[kind] > 0).sort((a, b) => counts[b] - counts[a]);
}
