// Every field that a recording may have. One description serves to check a file, to trim a run and to scrub it.
import type { Rows, Table } from './format.ts';

export interface Treatment {
  /** Told of a wrong field. If it returns, the field gets a harmless value. */
  fault?(field: string): void;
  /** For what a program, an adapter or the user wrote. */
  text?(text: string): string;
  /** For a source's path. */
  path?(path: string): string;
}

type Shape = (value: unknown, field: string, how: Treatment) => unknown;

/** A longer value is cut. */
const TEXT_CHARACTERS = 1024 * 1024;
const MOST_ITEMS = 100_000;
const CAUSES_DEEP = 8;

function wrong<T>(field: string, how: Treatment, instead: T): T {
  how.fault?.(field);
  return instead;
}

const string: Shape = (value, field, how) => (typeof value === 'string' ? value : wrong(field, how, ''));
const text: Shape = (value, field, how) => {
  const whole = string(value, field, how) as string;
  const treated = how.text?.(whole) ?? whole;
  return treated.length > TEXT_CHARACTERS ? `${treated.slice(0, TEXT_CHARACTERS - 1)}…` : treated;
};
const path: Shape = (value, field, how) => how.path?.(string(value, field, how) as string) ?? text(value, field, how);
const matching =
  (pattern: RegExp, instead?: string): Shape =>
  (value, field, how) =>
    typeof value === 'string' && pattern.test(value) ? value : wrong(field, how, instead);
const word = matching(/^[^/\\]{0,100}$/, '');
const flag: Shape = (value, field, how) => (typeof value === 'boolean' ? value : wrong(field, how, false));
const integer: Shape = (value, field, how) => (Number.isSafeInteger(value) ? value : wrong(field, how, 0));
const count: Shape = (value, field, how) =>
  Number.isSafeInteger(value) && (value as number) >= 0 ? value : wrong(field, how, 0);
const identity: Shape = (value, field, how) => (typeof value === 'number' ? value : text(value, field, how));

const list =
  (item: Shape, most: number): Shape =>
  (value, field, how) => {
    if (!Array.isArray(value)) return wrong(field, how, []);
    return (value.length > most ? wrong(field, how, value.slice(0, most)) : value).map((one) => item(one, field, how));
  };

/** Fields that it doesn't name are dropped. */
function record(required: Record<string, Shape>, optional: Record<string, Shape> = {}): Shape {
  const fields = Object.entries({ ...required, ...optional });
  return (value, field, how) => {
    const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
    const given = (isRecord ? value : wrong(field, how, {})) as Record<string, unknown>;
    const made: Record<string, unknown> = {};
    for (const [name, shape] of fields)
      if ((given[name] ?? undefined) !== undefined || name in required) made[name] = shape(given[name], name, how);
    return made;
  };
}

function details(depth: number): Shape {
  const own = { message: text, typeName: text, fullTypeName: text, stackTrace: text };
  return record({}, depth > 0 ? { ...own, innerException: list(details(depth - 1), 100) } : own);
}

const QUESTION = /^(stackTrace -?\d+ \d+|scopes \d+|variables \d+[ \w]*|evaluate \d+ \w+ (.*))$/s;
const question: Shape = (value, field, how) => {
  const found = typeof value === 'string' ? QUESTION.exec(value) : null;
  if (!found) return wrong(field, how, 'scopes 0');
  const [whole, , expression] = found;
  return expression ? whole.slice(0, -expression.length) + text(expression, field, how) : whole;
};

const sizes = { namedVariables: count, indexedVariables: count };

const shapes: Record<Table, Shape> = {
  source: record({ key: path, name: text, text: string, since: count }),
  variable: record(
    { name: text, value: text, variablesReference: count },
    {
      ...sizes,
      type: text,
      evaluateName: text,
      identity,
      // The diagram leaves out the locals of C that aren't declared yet.
      $__lldb_extensions: record({}, { declaration: record({}, { line: count }) }),
      presentationHint: record({}, { kind: word, attributes: list(word, 20), visibility: word, lazy: flag }),
    },
  ),
  scope: record({ name: text, variablesReference: count }, { ...sizes, expensive: flag, presentationHint: word }),
  frame: record(
    { id: count, name: text, line: count, column: count },
    {
      endLine: count,
      endColumn: count,
      presentationHint: word,
      source: record({}, { name: text, path, sourceReference: count, presentationHint: word }),
    },
  ),
  answer: record({ key: question, items: list(count, MOST_ITEMS) }, { total: count, error: text }),
  group: list(count, MOST_ITEMS),
  context: record({
    session: record({ id: count, name: text, type: word }),
    threads: list(record({ id: integer, name: text }, { stopped: word }), 10_000),
    watches: list(text, 1000),
  }),
  stop: record(
    {
      sessionId: count,
      stop: count,
      threadId: integer,
      reason: word,
      time: count,
      place: record({ line: count, name: text, depth: count }, { source: path }),
      context: count,
      groups: list(count, MOST_ITEMS),
    },
    {
      description: text,
      text,
      reformatted: flag,
      exception: record({ exceptionId: text, breakMode: word }, { description: text, details: details(CAUSES_DEEP) }),
    },
  ),
  output: record(
    { sessionId: count, category: word, text: string },
    { group: matching(/^(start|startCollapsed|end)$/), after: count },
  ),
};

/** A copy of `value` that has exactly the fields of a row of that table. */
export function shaped<T extends Table>(table: T, value: unknown, how: Treatment = {}): Rows[T] {
  return shapes[table](value, table, how) as Rows[T];
}
