import { findGeneratedStatements } from './generated-code.ts';
import type { Position } from './source-map.ts';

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

  #offset({ line, column }: Position): number {
    return (this.#lineStarts[line] ?? this.#code.length) + column;
  }
}
