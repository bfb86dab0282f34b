import type { Dap } from '#shared/debug/dap.ts';
import type { ConsoleEntry } from '#shared/debug/messages.ts';
import type { HistoryUpdate } from '#shared/history/moment.ts';
import type { PackedAnswer } from '#shared/history/packing.ts';
import { adderTo, emptyRecording, itemTable, once, type Recording } from '#shared/recording/format.ts';
import { shaped } from '#shared/recording/shapes.ts';

function distinct<T>(items: T[], keyOf: (item: T) => unknown): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** A run as a recording's tables, with nothing that only a live adapter could use. It is not yet scrubbed. */
export function tablesOf({ pieces, moments, sources, first }: HistoryUpdate, entries: ConsoleEntry[]): Recording {
  const recording = emptyRecording();
  const add = adderTo(recording);
  const byId = new Map(pieces.map((piece) => [piece[0], piece]));
  const pieceOf = (id: number): unknown => byId.get(id)?.[1];
  const partsOf = (id: number): number[] => byId.get(id)?.[2] ?? [];
  const item = {
    variable: once((id: number) => add('variable', shaped('variable', pieceOf(id)))),
    scope: once((id: number) => add('scope', shaped('scope', pieceOf(id)))),
    frame: once((id: number) => add('frame', shaped('frame', pieceOf(id)))),
  };
  const answer = once((id: number) => {
    const { key, body, error } = pieceOf(id) as PackedAnswer;
    const table = itemTable(key);
    const name = /^evaluate \S+ \S+ (.*)$/s.exec(key)?.[1];
    const reference = (part: number): unknown => (pieceOf(part) as Dap.Scope).variablesReference || `none ${part}`;
    const items =
      name !== undefined && body
        ? [add('variable', shaped('variable', { ...body, name, value: body.result }))]
        : (table === 'scope' ? distinct(partsOf(id), reference) : partsOf(id)).map(item[table]);
    return add('answer', shaped('answer', { key, items, total: body?.totalFrames, error }));
  });
  const group = once((id: number) => add('group', partsOf(id).map(answer)));
  const context = once((id: number) => {
    const row = shaped('context', pieceOf(id));
    return add('context', { ...row, threads: distinct(row.threads, (thread) => thread.id) });
  });
  // A full history has dropped its first stops, and a recording counts from 1.
  const renumbered = (index: number): number => Math.max(0, Math.min(moments.length, index - first + 1));
  recording.stop = moments.map((moment) =>
    shaped('stop', { ...moment, context: context(moment.context), groups: moment.answers.map(group) }),
  );
  recording.source = sources
    .map((source) => shaped('source', { ...source, since: renumbered(source.since) }))
    .sort((a, b) => a.since - b.since);
  recording.output = entries
    .filter(({ echo }) => echo === undefined)
    .map((entry) => shaped('output', { ...entry, after: renumbered(entry.after ?? 0) || undefined }));
  return recording;
}
