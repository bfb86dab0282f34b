// What ripgrep is asked to match, and the reading of its answers.
import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import type { SearchRequest } from '#shared/search/api.ts';
import { MATCH_CHARACTERS, type Match, matchIn } from '#shared/search/match.ts';

/** A noncharacter, put between the groups that ripgrep prints as a replacement. */
const BETWEEN = '\uffff';
const MOST_GROUPS = 99;
/** A record this long may list millions of matches, which are cut off before it is parsed. */
const LONG_RECORD = 2 ** 20;

/** Without `text`, the bytes are not UTF-8. */
const data = z.object({ text: z.string().optional() });
const matchRecord = z.object({
  path: data,
  lines: data,
  line_number: z.number(),
  submatches: z.array(z.object({ start: z.number(), end: z.number(), replacement: data.optional() })),
});
export type MatchRecord = z.infer<typeof matchRecord>;

/** The expression without its escaped characters, but for `\n`, and without its classes. */
function skeleton(expression: string): string {
  return expression.replace(/\\[^n]/g, '_').replace(/\[[^\]]*\]/g, '_');
}

function groupCount({ query, regex }: SearchRequest): number {
  return regex ? Math.min(MOST_GROUPS, skeleton(query).match(/\((?!\?)|\(\?P?<(?![=!])/g)?.length ?? 0) : 0;
}

export function patternArguments(request: SearchRequest): string[] {
  const { query, regex, matchCase, wholeWord } = request;
  if (regex && skeleton(query).includes('\\n'))
    throw new Failure('bad-request', 'A search matches within one line, so the expression can’t hold \\n.');
  const groups = Array.from({ length: groupCount(request) }, (_, index) => `\${${index + 1}}`);
  return [
    '--json',
    '--crlf',
    matchCase ? '--case-sensitive' : '--ignore-case',
    // The automatic choice turns to PCRE2 for look-around and back-references.
    regex ? '--engine=auto' : '--fixed-strings',
    ...(wholeWord ? ['--word-regexp'] : []),
    ...(groups.length > 0 ? [`--replace=${groups.join(BETWEEN)}`] : []),
    '--regexp',
    query,
  ];
}

/** Puts ripgrep's complaint about a pattern into one sentence. */
export function patternFailure(complaint: string): Failure {
  const cause = /^error: (.*)$/m.exec(complaint)?.[1];
  const deeper = /error compiling pattern at offset \d+: (.*)$/m.exec(complaint)?.[1];
  const said = (cause?.includes('not supported') ? deeper : cause) ?? deeper ?? complaint.split('\n')[0];
  return new Failure('bad-request', `The regular expression is not valid: ${said}.`, { detail: complaint });
}

/** Reads one line of `--json`: a match, the end of a file, or something of no use. */
export function readRecord(line: string): MatchRecord | 'end' | undefined {
  if (line.startsWith('{"type":"end"')) return 'end';
  if (!line.startsWith('{"type":"match"')) return undefined;
  // Within a JSON string a quote is escaped, so this is found only between two matches.
  let cut = line.length > LONG_RECORD ? 0 : -1;
  for (let count = 0; count <= limits.searchMatches && cut >= 0; count++) cut = line.indexOf(',{"match":', cut + 1);
  return matchRecord.parse(JSON.parse(cut < 0 ? line : `${line.slice(0, cut)}]}}`).data);
}

/** The matches of a record, with its byte offsets turned into columns. */
export function matchesOf({ lines, submatches }: MatchRecord, line: number, request: SearchRequest): Match[] {
  const text = (lines.text ?? '').replace(/\r?\n$/, '');
  let column = 0;
  let offset = 0;
  /** Offsets only grow. One within a character, where an empty match can fall, has no column. */
  const columnAt = (wanted: number): number | undefined => {
    while (offset < wanted && column < text.length) {
      const code = text.codePointAt(column) ?? 0;
      offset += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
      column += code < 0x10000 ? 1 : 2;
    }
    return offset > wanted ? undefined : column;
  };
  const count = groupCount(request);
  return submatches.flatMap(({ start, end, replacement }) => {
    const from = columnAt(start);
    const to = columnAt(end);
    if (from === undefined || to === undefined || offset < start) return [];
    const groups = count > 0 ? replacement?.text?.split(BETWEEN) : [];
    const known = request.regex && groups?.length === count && to - from <= MATCH_CHARACTERS;
    return { ...matchIn(text, line, from, to), groups: known ? groups : undefined };
  });
}
