// Takes known texts out of others.
import { escapePattern } from '../text/patterns.ts';
import { type Recording, TABLES, type Table } from './format.ts';
import { shaped, type Treatment } from './shapes.ts';

export const MASK = '‹hidden›';
/** Shorter texts, such as `1` or `true`, turn up everywhere by chance. */
export const SHORTEST_SECRET = 6;
/** Longer texts are looked for in parts, which keeps the pattern within what an engine compiles. */
const LONGEST_PART = 2000;

export function anyOf(texts: Iterable<string>): string {
  const longestFirst = [...new Set(texts)].sort((a, b) => b.length - a.length);
  return longestFirst.map(escapePattern).join('|') || '(?!)';
}

/** A text as programs and adapters write it: plain, escaped in a string or an address, or line by line. */
function spellings(secret: string): string[] {
  const escaped = JSON.stringify(secret).slice(1, -1);
  const single = escaped.replaceAll('\\"', '"');
  const inAddress = /\p{Surrogate}/u.test(secret) ? secret : encodeURIComponent(secret);
  const lines = secret.split(/\r?\n|\\n/).filter((line) => line.length >= SHORTEST_SECRET);
  const all = [secret, escaped, single, single.replaceAll("'", "\\'"), inAddress, ...lines];
  return all.flatMap((text) => {
    const starts = Array.from({ length: Math.ceil(text.length / LONGEST_PART) }, (_, at) => at * LONGEST_PART);
    return starts.map((start) => text.substr(Math.max(0, Math.min(start, text.length - LONGEST_PART)), LONGEST_PART));
  });
}

/** Masks the secrets, and also what is left of one beside the ellipsis of a shortened preview. */
export function maskOf(secrets: Iterable<string>): (text: string) => string {
  const all = [...new Set([...secrets].flatMap(spellings))];
  if (all.length === 0) return (text) => text;
  const whole = new RegExp(anyOf(all), 'g');
  const maskEnd = (part: string): string => {
    for (const secret of all) {
      const start = secret.slice(0, SHORTEST_SECRET);
      for (let at = part.indexOf(start, part.length - secret.length); at >= 0; at = part.indexOf(start, at + 1)) {
        const rest = part.slice(at);
        if (secret.startsWith(rest)) return part.slice(0, at) + MASK;
        if (/['"]$/.test(rest) && secret.startsWith(rest.slice(0, -1))) return part.slice(0, at) + MASK + rest.at(-1);
      }
    }
    return part;
  };
  const maskStart = (part: string): string => {
    for (const secret of all) {
      const end = part.indexOf(secret.slice(-SHORTEST_SECRET)) + SHORTEST_SECRET;
      if (end >= SHORTEST_SECRET && secret.endsWith(part.slice(0, end))) return MASK + part.slice(end);
    }
    return part;
  };
  return (text) => {
    // Line ends stay, so that a source keeps its line numbers.
    const parts = text.replace(whole, (found) => MASK + found.replace(/[^\n]/g, '')).split(/(…|\.\.\.)/);
    const ended = parts.map((part, at) => (at % 2 === 0 && at < parts.length - 1 ? maskEnd(part) : part));
    return ended.map((part, at) => (at % 2 === 0 && at > 0 ? maskStart(part) : part)).join('');
  };
}

/** Output comes in arbitrary pieces, so it is treated by whole lines. Pieces are joined only where that matters. */
function treatOutput(output: Recording['output'], treat: (text: string) => string): Recording['output'] {
  const entries = output.map((entry) => ({ ...entry }));
  const unfinished = new Map<string, Recording['output']>();
  const finish = (pieces: Recording['output']): void => {
    const whole = treat(pieces.map(({ text }) => text).join(''));
    const each = pieces.length > 1 ? pieces.map(({ text }) => treat(text)) : [whole];
    const apart = each.join('') === whole;
    for (const [at, piece] of pieces.entries()) piece.text = apart ? (each[at] ?? '') : at === 0 ? whole : '';
  };
  for (const entry of entries) {
    const stream = `${entry.sessionId} ${entry.category}`;
    const pieces = unfinished.get(stream) ?? [];
    pieces.push(entry);
    unfinished.set(stream, pieces);
    if (/^(stdout|stderr|console)$/.test(entry.category) && !entry.text.endsWith('\n')) continue;
    finish(pieces);
    unfinished.delete(stream);
  }
  for (const pieces of unfinished.values()) finish(pieces);
  return entries.filter(({ text, group }) => text || group);
}

/** The recording with every text and path treated, but for the texts of its sources. */
export function treated(recording: Recording, how: Treatment & { text(text: string): string }): Recording {
  const rowsOf = (table: Table): unknown[] => recording[table].map((row) => shaped(table, row, how));
  const tables = Object.fromEntries(TABLES.map((table) => [table, rowsOf(table)])) as Recording;
  return { ...tables, output: treatOutput(recording.output, how.text) };
}
