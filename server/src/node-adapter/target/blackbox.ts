import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { positionOf, type Script } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';

type Call = Protocol.Debugger.CallFrame;

/** Tells V8 which code to step through by itself, which is far quicker than asking us at each statement. */
export class Blackbox {
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #divided = new Set<Script>();

  constructor(inspector: Inspector, scripts: Scripts) {
    this.#inspector = inspector;
    this.#scripts = scripts;
  }

  async apply(): Promise<void> {
    await this.#inspector.send('Debugger.setBlackboxPatterns', { patterns: [this.#scripts.skipping.pattern] });
  }

  /** Hides a mapped script's helpers, and the skipped files that are bundled in it. Only steps need that. */
  divide(script: Script | undefined): void {
    if (!script || script.skipped || this.#divided.has(script) || !script.map) return;
    this.#divided.add(script);
    const positions = script.map
      .hiddenEdges(({ path }) => this.#scripts.skipping.has(path))
      .map(({ line, column }) => ({ lineNumber: line, columnNumber: column }));
    this.#inspector.post('Debugger.setBlackboxedRanges', { scriptId: script.id, positions });
  }

  /** A breakpoint in skipped code makes its package the user's for now. */
  enter({ location }: Call): void {
    const script = this.#scripts.get(location.scriptId);
    if (!script || !this.#scripts.place(location).skipped) return;
    this.#visit(script.skipped ? (script.path ?? script.url) : script.toOriginal(positionOf(location))?.original.path);
  }

  leave(): void {
    this.#visit(undefined);
  }

  #visit(path: string | undefined): void {
    if (!this.#scripts.skipping.visit(path)) return;
    this.apply().catch(() => {});
    const divided = [...this.#divided];
    this.#divided.clear();
    for (const script of divided) this.divide(script);
  }
}
