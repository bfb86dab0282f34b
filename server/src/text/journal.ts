// A draft's file has a line of JSON for the whole draft, then one for each change, so a keystroke costs one short
// append. Lines begin with their newline: one that a crash cut short doesn't spoil the next.
import { appendFile, constants, readFile, stat } from 'node:fs/promises';
import { z } from 'zod';
import { type Draft, draftChange, draftSchema } from '#shared/text/drafts.ts';
import type { Edit } from '#shared/text/edits.ts';
import { validate } from '#shared/validate.ts';
import { storing } from '../state/storing.ts';

const entrySchema = z.union([draftChange, z.object({ path: z.string() })]);

type Entry = z.infer<typeof entrySchema>;

/** Fails if the file has gone, since changes without their draft are of no use. */
export function appendEntry(file: string, entry: Entry): Promise<void> {
  return storing(file, () =>
    appendFile(file, `\n${JSON.stringify(entry)}`, { flag: constants.O_WRONLY | constants.O_APPEND }),
  );
}

function entryIn(line: string): Entry | undefined {
  try {
    return entrySchema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** Edits a text that is held in pieces, since copying a large one for each edit would take minutes. */
function edited(pieces: string[], { start, end, text }: Edit): string[] {
  const [before, after]: [string[], string[]] = [[], []];
  let at = 0;
  for (const piece of pieces) {
    if (at < start) before.push(piece.slice(0, start - at));
    if (at + piece.length > end) after.push(piece.slice(Math.max(0, end - at)));
    at += piece.length;
  }
  return before.concat(text ? [text] : [], after);
}

export function withEdits(text: string, edits: Edit[]): string {
  return edits.reduce(edited, [text]).join('');
}

export async function readJournal(file: string): Promise<Draft> {
  const [first = '', ...lines] = (await readFile(file, 'utf8')).split('\n');
  const draft = validate(draftSchema, JSON.parse(first), 'It');
  let pieces = [draft.text];
  for (const entry of lines.map(entryIn)) {
    if (entry && 'path' in entry) draft.path = entry.path;
    else if (entry?.seq === draft.seq + 1) {
      pieces = entry.edits.reduce(edited, pieces);
      draft.seq = entry.seq;
    }
  }
  const at = lines.length > 0 ? Math.floor((await stat(file)).mtimeMs) : draft.at;
  return { ...draft, at, text: pieces.join('') };
}
