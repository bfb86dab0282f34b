import { findFunctionAround, findName } from './function-names.ts';
import { callsBody, findGeneratedStatements, precedesStateMachine, wrappedBody } from './generated-code.ts';
import type { Position } from './source-map.ts';

const LONGEST_RETURN = 2000;
const LONGEST_CALLEE = 200;
const LONGEST_HEAD = 400;
const FUNCTION_HEAD = /^(?:export |default |static |function )*[\w$#]* ?(?=\()/;
const CALL =
  /^(?!(?:if|for|while|switch|return|await|yield|throw|typeof|void|async|function)\b(?!\$))(new\s+[\p{ID_Continue}$.]+|[\p{ID_Continue}$#]+(?=\s*(?:\?\.)?[(`]))/u;
const NAME_BEFORE_CALL = /([\p{ID_Continue}$]+)\)?$/u;

/** A script's code, for the questions about a position that V8 doesn't answer. */
export class ScriptText {
  readonly #code: string;
  readonly #start: Position;
  readonly #lineStarts: number[];
  #generated: [start: number, end: number][] | undefined;

  constructor(code: string, start: Position) {
    this.#start = start;
    this.#code = code;
    this.#lineStarts = [0, ...[...code.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((end) => end.index + end[0].length)];
  }

  /** The code from a position on. */
  from(position: Position, length: number): string {
    const offset = this.#offset(position);
    return this.#code.slice(offset, offset + length);
  }

  between(start: Position, end: Position): string {
    return this.#code.slice(this.#offset(start), this.#offset(end));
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

  /** The statement at a position, if it looks like one that compilers add. */
  generatedStatementAt(position: Position): string | undefined {
    const offset = this.#offset(position);
    this.#generated ??= findGeneratedStatements(this.#code);
    const range = this.#generated.find(([start, end]) => start <= offset && offset < end);
    return range && this.#code.slice(...range);
  }

  /** The body that the function which begins here hands to a helper such as `__awaiter`, if that is all it does. */
  wrappedBody(start: Position): Position | undefined {
    const inside = wrappedBody(this.from(start, LONGEST_HEAD));
    return inside === undefined ? undefined : this.#position(this.#offset(start) + inside);
  }

  /** A breakpoint on the head of a down-levelled function belongs in its body, not in the wrapper. */
  pastWrapper(position: Position): Position {
    const head = FUNCTION_HEAD.exec(this.from(position, LONGEST_HEAD))?.[0];
    const inside = head && this.wrappedBody({ ...position, column: position.column + head.length });
    return inside || position;
  }

  callsBody(position: Position): boolean {
    return callsBody(this.from(position, LONGEST_HEAD));
  }

  isStateMachine(start: Position): boolean {
    const offset = this.#offset(start);
    return precedesStateMachine(this.#code.slice(Math.max(0, offset - LONGEST_HEAD), offset));
  }

  /** The name that the code gives the function which begins here and which V8 calls `known`, and where it does. */
  nameOf(start: Position, known: string): { name: string; position: Position } | undefined {
    const found = findName(this.#code, this.#offset(start), known);
    return found && { name: found.name, position: this.#position(found.offset) };
  }

  /** Where the function begins that holds a position and which V8 calls `known`. */
  functionAround(position: Position, known: string): Position | undefined {
    const start = findFunctionAround(this.#code, this.#offset(position), known);
    return start === undefined ? undefined : this.#position(start);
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

  #position(offset: number): Position {
    const line = this.#start.line + this.#lineStarts.findLastIndex((start) => start <= offset);
    return { line, column: offset - this.#offset({ line, column: 0 }) };
  }

  #offset({ line, column }: Position): number {
    const row = line - this.#start.line;
    return (this.#lineStarts[row] ?? this.#code.length) + column - (row === 0 ? this.#start.column : 0);
  }
}
