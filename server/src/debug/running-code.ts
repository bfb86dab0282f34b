import { statSync } from 'node:fs';
import type { Binding, Breakpoint } from '#shared/debug/breakpoints.ts';
import { follow, type Place } from '#shared/debug/following.ts';
import type { EditedSource } from '#shared/debug/messages.ts';
import { limits } from '#shared/limits.ts';
import { isInFile, type SourceText, type SourceTexts } from './source-texts.ts';

/** How the files differ from the code that one program was started with. */
export class RunningCode {
  readonly #texts: SourceTexts;
  readonly #startedAt = Date.now();
  /** Files with breakpoints, as they were when the adapter first heard of them. */
  readonly #ran = new Map<string, SourceText>();
  /** Other files that have been written since. */
  readonly #written = new Set<string>();

  constructor(texts: SourceTexts) {
    this.#texts = texts;
  }

  get edited(): EditedSource[] {
    const known = [...this.#ran].flatMap(([path, { text }]) =>
      (this.#texts.get(path)?.text ?? text) === text ? [] : { path, runningText: text },
    );
    const others = [...this.#written].filter((path) => !this.#ran.has(path) || !this.#texts.get(path));
    return [...known, ...others.map((path) => ({ path }))];
  }

  textOf(path: string): string | undefined {
    return this.#ran.get(path)?.text;
  }

  /** News of a save may arrive after the start that followed it, so the file's own time decides. */
  noteChange(path: string): void {
    if (this.#written.size >= limits.changesAtOnce || this.#written.has(path)) return;
    try {
      const found = statSync(path);
      if (found.isFile() && found.mtimeMs > this.#startedAt) this.#written.add(path);
    } catch {
      // It has gone, so no editor shows newer code for it.
    }
  }

  /** A place, with the line that its statement has in the running code. */
  toRunning<P extends Place & { path: string }>(one: P): P {
    const now = this.#texts.get(one.path);
    if (!now) return one;
    if (!this.#ran.has(one.path) && !this.#written.has(one.path)) this.#ran.set(one.path, now);
    const ran = this.#ran.get(one.path) ?? now;
    if (ran.text === now.text) return one;
    const { line, column } = follow(now.lines, ran.lines)(one);
    return { ...one, line, column };
  }

  /** The other way, for the place that the adapter chose. */
  fromRunning(one: Breakpoint, binding: Binding): Binding {
    const [ran, now] = isInFile(one) ? [this.#ran.get(one.path), this.#texts.get(one.path)] : [];
    if (!ran || !now || ran.text === now.text || binding.line === undefined) return binding;
    return { ...binding, line: follow(ran.lines, now.lines)({ line: binding.line }).line };
  }
}
