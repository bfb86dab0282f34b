import { isStillThere, type Match } from './match.ts';

export interface Edit {
  match: Match;
  text: string;
}

const ESCAPES: Record<string, string> = { '\\n': '\n', '\\t': '\t', '\\\\': '\\', $$: '$' };

/** Fills in `$1`, `$&` and the like. A group that the expression lacks stays as it is written. */
export function expand(template: string, { text, groups = [] }: Match): string {
  const values = [text, ...groups];
  return template.replace(/\\[nt\\]|\$\$|\$&|\$(\d)(\d?)/g, (token, first?: string, second = '') => {
    if (first === undefined) return ESCAPES[token] ?? text;
    const one = values[Number(first)];
    return values[Number(first + second)] ?? (one === undefined ? token : one + second);
  });
}

/** Makes the edits whose matches are still there, and leaves every other character, line ends too. */
export function applyEdits(text: string, edits: Edit[]): { text: string; made: Edit[] } {
  // Lines are at the even places, and their ends at the odd ones.
  const parts = text.split(/(\r\n|\r|\n)/);
  const placeOf = ({ line }: Match): number => (line - 1) * 2;
  const made = edits.filter(({ match }) => isStillThere(match, parts[placeOf(match)]));
  made.sort((a, b) => a.match.line - b.match.line || a.match.column - b.match.column);
  let edited = '';
  let copied = 0;
  for (const [index, { match, text: replacement }] of made.entries()) {
    const at = placeOf(match);
    const line = parts[at] ?? '';
    edited += line.slice(copied, match.column - 1) + replacement.replaceAll('\n', parts[at + 1] ?? parts[1] ?? '\n');
    copied = match.column - 1 + match.length;
    if (made[index + 1]?.match.line === match.line) continue;
    parts[at] = edited + line.slice(copied);
    edited = '';
    copied = 0;
  }
  return { text: parts.join(''), made };
}
