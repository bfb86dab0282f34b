import { placeNames } from './source-words.ts';
import { variableValues } from './store.ts';

/** Beside the code a value is a reminder; the panel and the hover have the whole of it. */
const INLINE_CHARACTERS = 40;

export interface InlineValue {
  text: string;
  changed: boolean;
}

/** The shown frame's values, by the line beside which they are written. */
export function inlineValuesAt(
  lineAt: (line: number) => string,
  paused: number,
  functionName: string,
): Map<number, InlineValue[]> {
  const { rows, changed } = variableValues.value;
  // Inner scopes come first, and their names win.
  const locals = new Map(
    rows
      .filter(
        ({ depth, kind, onDemand, variable }) =>
          depth === 1 &&
          kind === 'variable' &&
          !onDemand &&
          !/^\[?(async ?)?(generator)?(function|class)\b/i.test(variable.value),
      )
      .map((row) => [row.variable.name, row] as const)
      .reverse(),
  );
  const placed = placeNames(lineAt, paused, new Set(locals.keys()), functionName);
  const isLong = (name: string): boolean => (locals.get(name)?.variable.value.length ?? 0) > INLINE_CHARACTERS / 2;
  const inline = (name: string): InlineValue => {
    const { path = '', variable } = locals.get(name) ?? {};
    const value = variable?.value.replace(/\s+/g, ' ') ?? '';
    const shown = value.length > INLINE_CHARACTERS ? `${value.slice(0, INLINE_CHARACTERS)}…` : value;
    return { text: `${name}: ${shown}`, changed: changed.has(path) };
  };
  // Short values first, so that a long one pushes no other out of view.
  return new Map(
    [...placed].map(([line, names]) => [line, names.sort((a, b) => Number(isLong(a)) - Number(isLong(b))).map(inline)]),
  );
}
