// A file's symbols, and how they outlast a syntax error. Places are offsets in the text.
import type { Edit } from '#shared/text/edits.ts';

export interface FileSymbol {
  name: string;
  detail: string;
  /** LSP's kind less one, as Monaco has it. */
  kind: number;
  start: number;
  end: number;
  nameStart: number;
  nameEnd: number;
}

export interface NestedSymbol extends FileSymbol {
  /** Made of its name and those around it, so it stays the same as the text is edited. */
  key: string;
  depth: number;
  parent: NestedSymbol | undefined;
}

const kinds = (
  'file module namespace package class method property field constructor enum interface function variable constant ' +
  'string number boolean array object key null enum-member struct event operator type-parameter'
).split(' ');

export function iconOf(kind: number): string {
  return `symbol-${kinds[kind] ?? 'misc'}`;
}

/** Moves symbols with an edit, and drops those whose name it cuts into. */
export function afterEdit(symbols: FileSymbol[], { start, end, text }: Edit): FileSymbol[] {
  const growth = text.length - (end - start);
  const opening = (at: number): number => (at >= end ? at + growth : Math.min(at, start));
  const closing = (at: number): number => (at <= start ? at : Math.max(at + growth, start));
  return symbols
    .filter(({ nameStart, nameEnd }) => end <= nameStart || start >= nameEnd)
    .map((symbol) => ({
      ...symbol,
      start: opening(symbol.start),
      end: closing(symbol.end),
      nameStart: opening(symbol.nameStart),
      nameEnd: closing(symbol.nameEnd),
    }));
}

/** In the order of the text, each under the innermost one that holds it. */
export function nest(symbols: FileSymbol[]): NestedSymbol[] {
  const seen = new Map<string, number>();
  let last: NestedSymbol | undefined;
  return symbols
    .toSorted((a, b) => a.start - b.start || b.end - a.end)
    .map((symbol) => {
      let parent = last;
      // Names that one statement declares may all have its range.
      while (parent && (symbol.end > parent.end || (symbol.start === parent.start && symbol.end === parent.end)))
        parent = parent.parent;
      const way = `${parent?.key ?? ''}\0${symbol.name}`;
      seen.set(way, (seen.get(way) ?? 0) + 1);
      last = { ...symbol, parent, depth: parent ? parent.depth + 1 : 0, key: `${way}\0${seen.get(way)}` };
      return last;
    });
}

/** Whether `fresh` lacks one of the good symbols, or has it at another depth, as after a bracket left open. */
export function loses(good: FileSymbol[], fresh: FileSymbol[]): boolean {
  const depths = new Map(nest(fresh).map(({ nameStart, depth }) => [nameStart, depth]));
  return nest(good).some(({ nameStart, depth }) => depths.get(nameStart) !== depth);
}

/** The good symbols with their own extents, and those that only `fresh` has. */
export function mended(good: FileSymbol[], fresh: FileSymbol[]): FileSymbol[] {
  const now = new Map(fresh.map((symbol) => [symbol.nameStart, symbol]));
  const known = new Set(good.map(({ nameStart }) => nameStart));
  return [
    ...good.map((symbol) => ({ ...symbol, name: now.get(symbol.nameStart)?.name ?? symbol.name })),
    ...fresh.filter(({ nameStart }) => !known.has(nameStart)),
  ];
}
