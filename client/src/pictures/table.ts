// A list as rows and columns: its records' fields, its rows' elements, or its own values.
import { numberIn } from '#shared/debug/numbers.ts';
import type { Answers, Query } from '#shared/debug/snapshot.ts';
import type { ValueNode } from '#shared/debug/value-tree.ts';
import { follow, membersOf } from './members.ts';
import { isContainer, isList, nameOf, textOf } from './reading.ts';

/** Columns aren't virtual, so there is a limit to them. */
export const MOST_COLUMNS = 100;
/** The column of elements that have no fields. */
const VALUE = 'value';

export interface Row {
  index: number;
  /** Absent while its fields aren't known. */
  cells: Map<string, string> | undefined;
}

export interface Table {
  columns: string[];
  rows: Row[];
  total: number | undefined;
  /** More rows follow than were asked for. */
  more: boolean;
  /** Some columns are left out. */
  cut: boolean;
  awaits: Query[];
  error?: string | undefined;
}

export interface Order {
  /** Absent for the index. */
  column: string | undefined;
  descending: boolean;
}

/** A row that has fields costs a request of its own, so fewer of those are taken at a time. */
const PAGE = { plain: 2000, nested: 100 };

export function tableOf(answers: Answers, list: ValueNode, pages: number): Table {
  const { target } = follow(answers, list);
  const plain = !membersOf(answers, target, PAGE.nested).items.some(({ variable }) => isContainer(variable));
  const { items, ...rest } = membersOf(answers, target, pages * (plain ? PAGE.plain : PAGE.nested));
  const awaits = [...rest.awaits];
  let cut = false;
  const rows = items.map((item, index): Row => {
    const element = follow(answers, item).target;
    if (!isContainer(element.variable)) return { index, cells: new Map([[VALUE, textOf(element.variable)]]) };
    const fields = membersOf(answers, element, MOST_COLUMNS);
    awaits.push(...fields.awaits);
    cut ||= fields.more;
    if (fields.error) return { index, cells: new Map([[VALUE, fields.error]]) };
    const numbered = isList(element.variable);
    const cells = fields.items.map(
      ({ variable }, at) => [numbered ? `${at}` : nameOf(variable), textOf(variable)] as const,
    );
    return { index, cells: fields.awaits.length > 0 ? undefined : new Map(cells) };
  });
  const columns = [...new Set(rows.flatMap(({ cells }) => [...(cells?.keys() ?? [])]))];
  return { ...rest, rows, awaits, columns: columns.slice(0, MOST_COLUMNS), cut: cut || columns.length > MOST_COLUMNS };
}

const collator = new Intl.Collator('en', { numeric: true });

function unquoted(text: string): string {
  return /^(["'`])(.*)\1$/s.exec(text)?.[2] ?? text;
}

/** Numbers by size, then texts; rows without the column come last either way. */
export function sorted(rows: Row[], { column, descending }: Order): Row[] {
  if (column === undefined) return descending ? rows.toReversed() : rows;
  const keyed = rows.map((row) => {
    const text = row.cells?.get(column);
    return { row, text: text && unquoted(text), number: numberIn(text) };
  });
  keyed.sort((a, b) => {
    if (a.text === undefined || b.text === undefined)
      return Number(a.text === undefined) - Number(b.text === undefined);
    const numbers = a.number !== undefined && b.number !== undefined ? a.number - b.number : undefined;
    const kinds = Number(a.number === undefined) - Number(b.number === undefined);
    return (descending ? -1 : 1) * (numbers ?? (kinds || collator.compare(a.text, b.text)));
  });
  return keyed.map(({ row }) => row);
}

export function numericColumns({ columns, rows }: Table): string[] {
  return columns.filter((column) => rows.some(({ cells }) => numberIn(cells?.get(column)) !== undefined));
}

/** Whether a cell is known to differ from the stop before. */
export function cellChanged({ index, cells }: Row, column: string, earlier: Table | undefined): boolean {
  if (!earlier || !cells) return false;
  const old = earlier.rows[index];
  if (!old) return earlier.total !== undefined && index >= earlier.total;
  return old.cells !== undefined && old.cells.get(column) !== cells.get(column);
}

export function csvOf(columns: string[], rows: Row[]): string {
  const field = (text: string): string => {
    // A spreadsheet would run a program's text that starts like a formula.
    const safe = /^[=+@-]/.test(text) && numberIn(text) === undefined ? `'${text}` : text;
    return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const lines = rows.map(({ index, cells }) => [
    `${index}`,
    ...columns.map((name) => unquoted(cells?.get(name) ?? '')),
  ]);
  return [['index', ...columns], ...lines].map((line) => `${line.map(field).join(',')}\n`).join('');
}
