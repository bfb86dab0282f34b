import type { Piece } from '#shared/history/moment.ts';

interface Kept {
  id: number;
  /** Its value and its parts as JSON, which is also how an equal one is found. */
  text: string;
  parts: number[] | undefined;
  holders: number;
}

/** What the two maps and the record take for a piece, beside its text. */
const OVERHEAD_BYTES = 200;

const sizeOf = ({ text, parts = [] }: Kept): number => OVERHEAD_BYTES + text.length + 8 * parts.length;

/** Keeps each distinct piece once, for as long as something holds it. */
export class Pool {
  bytes = 0;
  readonly #byText = new Map<string, Kept>();
  readonly #byId = new Map<number, Kept>();
  #lastId = 0;

  /** Gives the id of the piece with this value and these parts. Hold it, or a piece that has it as a part. */
  readonly keep = (value: unknown, parts?: number[]): number => {
    const text = JSON.stringify(parts ? [value, parts] : [value]);
    const known = this.#byText.get(text);
    if (known) return known.id;
    const kept = { id: ++this.#lastId, text, parts, holders: 0 };
    this.#byText.set(text, kept);
    this.#byId.set(kept.id, kept);
    this.bytes += sizeOf(kept);
    this.hold(parts ?? []);
    return kept.id;
  };

  hold(ids: number[]): void {
    for (const id of ids) {
      const kept = this.#byId.get(id);
      if (kept) kept.holders++;
    }
  }

  release(ids: number[]): void {
    for (const id of ids) {
      const kept = this.#byId.get(id);
      if (!kept || --kept.holders > 0) continue;
      this.#byId.delete(id);
      this.#byText.delete(kept.text);
      this.bytes -= sizeOf(kept);
      this.release(kept.parts ?? []);
    }
  }

  has(id: number): boolean {
    return this.#byId.has(id);
  }

  /** Adds to `into` those of these pieces and of their parts that `had` lacks, parts first, and notes them in it. */
  collect(ids: number[], had: Set<number>, into: Piece[]): number {
    let characters = 0;
    for (const id of ids) {
      const kept = had.has(id) ? undefined : this.#byId.get(id);
      if (!kept) continue;
      had.add(id);
      characters += this.collect(kept.parts ?? [], had, into) + kept.text.length;
      into.push([id, ...(JSON.parse(kept.text) as [unknown, number[]?])]);
    }
    return characters;
  }
}
