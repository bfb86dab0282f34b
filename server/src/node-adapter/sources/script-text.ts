import { findGeneratedStatements } from './generated-code.ts';
import type { Position } from './source-map.ts';

const LONGEST_RETURN = 2000;

/** A script's code, for the questions about a position that V8 doesn't answer. */
export class ScriptText {
  readonly #code: string;
  readonly #lineStarts: number[];
  #generated: [start: number, end: number][] | undefined;

  constructor(code: string) {
    this.#code = code;
    this.#lineStarts = [0, ...[...code.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((end) => end.index + end[0].length)];
  }

  isDebuggerStatement(position: Position): boolean {
    const offset = this.#offset(position);
    return /^debugger(?![\w$])/.test(this.#code.slice(offset, offset + 'debugger;'.length));
  }

  inGeneratedStatement(position: Position): boolean {
    const offset = this.#offset(position);
    this.#generated ??= findGeneratedStatements(this.#code);
    return this.#generated.some(([start, end]) => start <= offset && offset < end);
  }

  /** Whether this is a `}` that ends a `return` statement, whose semicolon a minifier has dropped. */
  closesReturn(position: Position): boolean {
    const end = this.#offset(position);
    if (this.#code[end] !== '}') return false;
    let statement = '';
    for (let at = end - 1, depth = 0; at >= Math.max(0, end - LONGEST_RETURN); at--) {
      const character = this.#code[at] ?? '';
      if (')]}'.includes(character)) depth++;
      if ('([{'.includes(character)) depth--;
      if (depth < 0 || (depth === 0 && character === ';')) break;
      if (depth === 0) statement = character + statement;
    }
    return /(?<![\w$.])return(?![\w$])/.test(statement);
  }

  #offset({ line, column }: Position): number {
    return (this.#lineStarts[line] ?? this.#code.length) + column;
  }
}
