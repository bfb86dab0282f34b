import { readFile } from 'node:fs/promises';
import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { urlPattern } from '../sources/paths.ts';
import { positionOf } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';
import { isTopLevel } from './frames.ts';
import type { Move } from './step.ts';

type Call = Protocol.Debugger.CallFrame;

/** More functions than a file declares before its first statement. */
const STARTS = 50;

/**
 * The lines on which a file's first statement may be. A breakpoint on the first line alone would slide into a function
 * that is declared there, and V8 offers no pause before CommonJS runs.
 */
async function possibleStarts(path: string): Promise<number[]> {
  const text = /\.c?js$/.test(path) ? await readFile(path, 'utf8').catch(() => '') : '';
  const unindented = text.split('\n').flatMap((line, index) => (index > 0 && /^[\w$([]/.test(line) ? [index] : []));
  return [0, ...unindented.slice(0, STARTS)];
}

/**
 * Finds the first statement of the program's file, for `stopOnEntry`. Node's own break on start is there only for
 * plain CommonJS; otherwise it comes while the loader links modules.
 */
export class Entry {
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #path: string;
  readonly #breakpointIds: string[] = [];
  #reached = false;

  constructor(inspector: Inspector, scripts: Scripts, path: string) {
    this.#inspector = inspector;
    this.#scripts = scripts;
    this.#path = path;
  }

  async arm(): Promise<void> {
    const [urlRegex, lines] = [urlPattern(this.#path), await possibleStarts(this.#path)];
    const set = await Promise.all([
      ...lines.map((lineNumber) => this.#inspector.send('Debugger.setBreakpointByUrl', { urlRegex, lineNumber })),
      this.#inspector.send('Debugger.setInstrumentationBreakpoint', { instrumentation: 'beforeScriptExecution' }),
    ]);
    this.#breakpointIds.push(...set.map(({ breakpointId }) => breakpointId));
  }

  disarm(): void {
    for (const breakpointId of this.#breakpointIds) this.#inspector.post('Debugger.removeBreakpoint', { breakpointId });
  }

  /** A module that begins with a function has the first breakpoint inside it; this pause shows its true start. */
  async beforeScript({ location }: Call): Promise<void> {
    if (this.#scripts.get(location.scriptId)?.path !== this.#path) return;
    this.#breakpointIds.push((await this.#inspector.send('Debugger.setBreakpoint', { location })).breakpointId);
  }

  /** The move that leads on from a pause, past a compiler's preamble; nothing once the statement is reached. */
  async next(top: Call, onStart: boolean): Promise<Move | 'Debugger.resume' | undefined> {
    const script = this.#scripts.get(top.location.scriptId);
    if (script?.path !== this.#path || (onStart && script.isModule)) {
      return this.#reached ? 'Debugger.stepOut' : 'Debugger.resume';
    }
    this.#reached = true;
    if (!(await script.isGenerated(positionOf(top.location)))) return undefined;
    return isTopLevel(top, this.#scripts) ? 'Debugger.stepInto' : 'Debugger.stepOut';
  }
}
