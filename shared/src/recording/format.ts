// A recording is a few tables, whose rows refer to one another by position. See `docs/recordings.md`.
import type { Dap } from '../debug/dap.ts';
import type { ConsoleEntry } from '../debug/messages.ts';
import type { Context, Moment, RecordedSource } from '../history/moment.ts';

export const FORMAT = 'stillpoint-recording';
/** Raise it when an older release would misread a file, and keep a sample of each in `server/test/samples`. */
export const VERSION = 1;
export const EXTENSION = '.stillpoint';

/** What an adapter said to one question. */
export interface AnswerRow {
  /** Its `queryKey`. */
  key: string;
  /** Rows of the table that `itemTable` names. An expression's value is one variable. */
  items: number[];
  /** The depth of a stack. */
  total?: number | undefined;
  error?: string | undefined;
}

export interface Rows {
  source: Omit<RecordedSource, 'id'>;
  variable: Dap.Variable;
  scope: Dap.Scope;
  frame: Dap.StackFrame;
  answer: AnswerRow;
  /** Answers that many stops have together. */
  group: number[];
  context: Context;
  /** Stops count from 1, in their order. */
  stop: Omit<Moment, 'index' | 'answers'> & { groups: number[] };
  output: Pick<ConsoleEntry, 'sessionId' | 'category' | 'text' | 'group' | 'after'>;
}

export type Table = keyof Rows;
export type Recording = { [T in Table]: Rows[T][] };

/** In the order of the file, where a row refers only to rows before it. */
export const TABLES = ['source', 'variable', 'scope', 'frame', 'answer', 'group', 'context', 'stop', 'output'] as const;

export function emptyRecording(): Recording {
  return { source: [], variable: [], scope: [], frame: [], answer: [], group: [], context: [], stop: [], output: [] };
}

export function itemTable(key: string): 'frame' | 'scope' | 'variable' {
  return key.startsWith('stackTrace ') ? 'frame' : key.startsWith('scopes ') ? 'scope' : 'variable';
}

/** Gives a function that adds a row unless an equal one is there, and gives its position. */
export function adderTo(recording: Recording): <T extends Table>(table: T, row: Rows[T]) => number {
  const known = new Map<string, number>();
  return (table, row) => {
    const text = table + JSON.stringify(row);
    const position = known.get(text) ?? recording[table].push(row) - 1;
    known.set(text, position);
    return position;
  };
}

/** For work on a row that many others refer to. */
export function once<K, V>(work: (key: K) => V): (key: K) => V {
  const done = new Map<K, V>();
  return (key) => {
    if (!done.has(key)) done.set(key, work(key));
    return done.get(key) as V;
  };
}
