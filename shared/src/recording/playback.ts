// A recording in the shapes that the panels read.
import type { ConsoleEntry } from '../debug/messages.ts';
import type { Piece } from '../history/moment.ts';
import type { PackedAnswer } from '../history/packing.ts';
import { Past } from '../history/past.ts';
import { type AnswerRow, itemTable, type Recording } from './format.ts';

const LISTS = { frame: 'stackFrames', scope: 'scopes', variable: 'variables' };
/** The console's work grows with the square of these. */
const GROUPS_DEEP = 50;
const PARTS_OF_A_LINE = 2000;
const UNFINISHED_CHARACTERS = 64 * 1024;

export function pastOf(recording: Recording): Past {
  const pieces: Piece[] = [];
  const keep = (value: unknown, parts?: number[]): number => pieces.push([pieces.length + 1, value, parts]);
  /** Keeps a table's rows, and gives the id of the first. */
  const keepAll = <Row>(rows: Row[], each: (row: Row) => unknown = keep): number => {
    for (const row of rows) each(row);
    return pieces.length - rows.length + 1;
  };
  const from = (first: number, positions: number[]): number[] => positions.map((position) => first + position);
  const firsts = {
    variable: keepAll(recording.variable),
    scope: keepAll(recording.scope),
    frame: keepAll(recording.frame),
  };
  const keepAnswer = ({ key, items, total, error }: AnswerRow): number => {
    if (error !== undefined) return keep({ key, error } satisfies PackedAnswer);
    const table = itemTable(key);
    if (!key.startsWith('evaluate '))
      return keep({ key, list: LISTS[table], body: { totalFrames: total } }, from(firsts[table], items));
    const { name: _, value: result, ...rest } = recording.variable[items[0] ?? 0] ?? {};
    return keep({ key, body: { ...rest, result } } satisfies PackedAnswer);
  };
  const firstAnswer = keepAll(recording.answer, keepAnswer);
  const firstGroup = keepAll(recording.group, (group) => keep(null, from(firstAnswer, group)));
  const firstContext = keepAll(recording.context);
  const moments = recording.stop.map(({ groups, context, ...stop }, at) => ({
    ...stop,
    index: at + 1,
    context: firstContext + context,
    answers: from(firstGroup, groups),
  }));
  const past = new Past();
  past.apply({ pieces, moments, sources: recording.source.map((source, at) => ({ ...source, id: at + 1 })), first: 1 });
  return past;
}

export function entriesOf({ output }: Recording): ConsoleEntry[] {
  const depths = new Map<number, number>();
  let [parts, characters] = [0, 0];
  return output.map((entry) => {
    const { sessionId, group, text } = entry;
    if (group) {
      const before = depths.get(sessionId) ?? 0;
      const depth = Math.max(0, before + (group === 'end' ? -1 : 1));
      depths.set(sessionId, depth);
      if (Math.max(before, depth) > GROUPS_DEEP) return { ...entry, group: undefined };
    }
    const end = text.lastIndexOf('\n') + 1;
    [parts, characters] = end > 0 ? [0, text.length - end] : [parts + 1, characters + text.length];
    if (parts < PARTS_OF_A_LINE && characters < UNFINISHED_CHARACTERS) return entry;
    [parts, characters] = [0, 0];
    return { ...entry, text: `${text}\n` };
  });
}
