// What must hold among a recording's rows, so that no panel meets a missing row or work without bound.
import { Failure } from '../errors.ts';
import { limits } from '../limits.ts';
import { itemTable, type Recording, type Table } from './format.ts';

/** Rows that are shared let a small file stand for very many values. */
const VALUES_AT_A_STOP = 500_000;
const FRAMES_AT_A_STOP = 50_000;
const ANSWERS_OF_ALL_STOPS = 100_000_000;

/** More than a history can hold. */
export const MOST_ROWS: Record<Table, number> = {
  source: 10_000,
  variable: 2_000_000,
  scope: 500_000,
  frame: 1_000_000,
  answer: 2_000_000,
  group: 2_000_000,
  context: limits.historyStops,
  stop: limits.historyStops,
  output: 2 * limits.consoleLines,
};

export function damaged(why: string): Failure {
  return new Failure('bad-request', `is damaged: ${why}.`);
}

export function tooLarge(why: string): Failure {
  return new Failure('too-large', `is too large: ${why}.`);
}

const repeats = (numbers: number[]): boolean => new Set(numbers).size < numbers.length;

function rowsAt<Row>(table: Row[], positions: number[], what: string): Row[] {
  return positions.map((position) => {
    const row = table[position];
    if (row === undefined) throw damaged(`it refers to ${what} that it doesn't have`);
    return row;
  });
}

function checkOutput({ output, stop }: Recording): void {
  let [lines, characters, latest] = [0, 0, 0];
  for (const { text, after = 0 } of output) {
    if (after < latest || after > stop.length) throw damaged('its output is out of order');
    latest = after;
    characters += text.length;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
    if (lines > 2 * limits.consoleLines || characters > 2 * limits.consoleCharacters)
      throw tooLarge('it has more output than the console keeps');
  }
}

/** Throws a failure whose message follows the file's name. */
export function checkRecording(recording: Recording): void {
  const answers = recording.answer.map(({ key, items, error }) => {
    const table = itemTable(key);
    rowsAt<unknown>(recording[table], items, `a ${table}`);
    if (key.startsWith('evaluate ') && error === undefined && items.length !== 1)
      throw damaged('an expression has no single value');
    const references = table === 'scope' ? items.map((at) => recording.scope[at]?.variablesReference ?? 0) : [];
    const ids = table === 'frame' ? items.map((at) => recording.frame[at]?.id ?? 0) : [];
    if (repeats(references.filter(Boolean)) || repeats(ids)) throw damaged(`a ${table} is listed twice`);
    return { values: 1 + items.length, frames: ids.length, answers: 1 };
  });
  const sum = (parts: typeof answers): (typeof answers)[number] => {
    const all = { values: 0, frames: 0, answers: 0 };
    for (const part of parts) {
      all.values += part.values;
      all.frames += part.frames;
      all.answers += part.answers;
    }
    return all;
  };
  const groups = recording.group.map((group) => sum(rowsAt(answers, group, 'an answer')));
  for (const { threads } of recording.context)
    if (repeats(threads.map(({ id }) => id))) throw damaged('a thread is listed twice');
  let total = 0;
  for (const stop of recording.stop) {
    if (recording.context[stop.context]?.session.id !== stop.sessionId) throw damaged('a stop has no session');
    const size = sum(rowsAt(groups, stop.groups, 'a group'));
    total += size.answers;
    if (size.values > VALUES_AT_A_STOP || size.frames > FRAMES_AT_A_STOP || total > ANSWERS_OF_ALL_STOPS)
      throw tooLarge('its stops have more values than a page can show');
  }
  checkOutput(recording);
}
