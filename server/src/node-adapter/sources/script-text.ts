import { findGeneratedStatements } from './generated-code.ts';
import type { Position } from './source-map.ts';

const LONGEST_RETURN = 2000;
const LONGEST_CALLEE = 200;
const CALL =
  /^(?!(?:if|for|while|switch|return|await|yield|throw|typeof|void|async|function)\b(?!\$))(new\s+[\p{ID_Continue}$.]+|[\p{ID_Continue}$#]+(?=\s*(?:\?\.)?[(`]))/u;
const NAME_BEFORE_CALL = /([\p{ID_Continue}$]+)\)?$/u;

/** A script's code, for the questions about a position that V8 doesn't answer. */
export class ScriptText {
  readonly #code: string;
  readonly #lineStarts: number[];
  #generated: [start: number, end: number][] | undefined;

  constructor(code: string) {
    this.#code = code;
    this.#lineStarts = [0, ...[...code.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((end) => end.index + end[0].length)];
  }

  /** The code from a position on. */
  from(position: Position, length: number): string {
    const offset = this.#offset(position);
    return this.#code.slice(offset, offset + length);
  }

  isDebuggerStatement(position: Position): boolean {
    const offset = this.#offset(position);
    return /^debugger(?![\w$])/.test(this.#code.slice(offset, offset + 'debugger;'.length));
  }

  /** The name of what is called at a position. V8 doesn't mark a call with which a statement begins. */
  calleeAt(position: Position, knownCall: boolean): string | undefined {
    const offset = this.#offset(position);
    const named = CALL.exec(this.#code.slice(offset, offset + LONGEST_CALLEE))?.[1];
    if (named || !knownCall) return named;
    // As in `(0, module.name)()`, where the position is that of the arguments.
    return NAME_BEFORE_CALL.exec(this.#code.slice(Math.max(0, offset - LONGEST_CALLEE), offset))?.[1] ?? '(anonymous)';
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
