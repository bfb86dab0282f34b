// Finds names in source text without parsing it, so that it works for any language.

const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/u.source;
const CHAIN = new RegExp(`${NAME}(?:(?:\\??\\.#?|->)${NAME}|\\[(?:\\d+|${NAME})\\](?=\\??\\.|->))*`, 'gu');
const FREE_NAME = new RegExp(`(?<![\\p{L}\\p{N}_$]|[^.]\\.|->)${NAME}`, 'gu');
const STRING_OR_COMMENT =
  /(\bf)?(["'`])(?:\\.|(?!\2)[^\\])*\2|\/\*.*?\*\/|(?:\/\/|(?:^|\s)#(?:\s|$)|^\s*\/?\*(?:\*|\s|$)).*/g;
const FUNCTION_HEAD = /\b(?:function|def|func|fn|class|lambda)\b|=>\s*\{\s*$/;

/** Past this, a line is generated code, and a value beside it helps no one. */
const LONGEST_LINE = 1000;
/** How far above the paused line values are shown. */
const LINES_ABOVE = 100;

/** Blanks out comments and strings, but not the expressions inside templates. Columns stay as they are. */
function codeOf(line: string): string {
  const blank = (text: string): string => ' '.repeat(text.length);
  if (line.length > LONGEST_LINE) return '';
  return line.replace(STRING_OR_COMMENT, (text: string, formatted?: string, quote?: string) =>
    formatted || quote === '`'
      ? text.replace(/(\{[^{}]*\})|[^{]+/g, (part, inner?: string) => inner ?? blank(part))
      : blank(text),
  );
}

/** The expression that ends with the name at `offset`: in `a.b.c`, on `b`, it is `a.b`. It never holds a call. */
export function expressionAt(line: string, offset: number): { expression: string; start: number } | undefined {
  const code = codeOf(line);
  const word = [...code.matchAll(new RegExp(NAME, 'gu'))].find(
    (found) => found.index <= offset && offset < found.index + found[0].length,
  );
  const chain = word && [...code.matchAll(CHAIN)].findLast((found) => found.index <= offset);
  if (!word || !chain) return undefined;
  if (code[word.index - 1] === '[') return { expression: word[0], start: word.index };
  // A property of something that isn't a plain name, such as a call's result.
  if (/([^.]\.|->)$/.test(code.slice(0, chain.index))) return undefined;
  return { expression: code.slice(chain.index, word.index + word[0].length), start: word.index };
}

/**
 * Chooses the line beside which each name's value is shown: its nearest mention at or above the paused line, within
 * the same function. `lineAt` takes line numbers from 1.
 */
export function placeNames(
  lineAt: (line: number) => string,
  paused: number,
  names: ReadonlySet<string>,
  functionName: string,
): Map<number, string[]> {
  const calledHere = `${functionName.replace(/\(.*/, '').split(/\W/).at(-1)}(`;
  const lines: [number, string][] = [];
  /** Deeper lines whose heading hasn't been reached: they may be another function's body. */
  let block: [number, string][] = [];
  let depth = Number.POSITIVE_INFINITY;
  for (let line = paused; line > Math.max(0, paused - LINES_ABOVE); line--) {
    const code = codeOf(lineAt(line));
    const indent = code.search(/\S/);
    if (indent < 0) continue;
    if (indent > depth) {
      block.push([line, code]);
      continue;
    }
    const encloses = indent < depth && line !== paused;
    const heading = FUNCTION_HEAD.test(code) || (encloses && calledHere.length > 1 && code.includes(calledHere));
    if (encloses || !heading || line === paused) lines.push(...block, [line, code]);
    if (encloses && heading) break;
    block = [];
    depth = indent;
  }
  const left = new Set(names);
  const placed = lines.map(([line, code]): [number, string[]] => [
    line,
    (code.match(FREE_NAME) ?? []).filter((name) => left.delete(name)),
  ]);
  return new Map(placed.filter(([, found]) => found.length > 0));
}
