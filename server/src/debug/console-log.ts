import type { ConsoleEntry } from '#shared/debug/messages.ts';
import { limits } from '#shared/limits.ts';

/** Long output is cut into entries of this size, so that it can be sent and dropped in parts. */
const ENTRY_CHARACTERS = 64 * 1024;

interface Kept {
  entry: ConsoleEntry;
  lines: number;
}

interface Batch {
  entries: ConsoleEntry[];
  /** What it costs a reader, in characters. */
  size: number;
  cursor: number;
  /** Entries went before they could be read. */
  dropped: boolean;
}

const sizeOf = ({ text, echo = '' }: ConsoleEntry): number => text.length + echo.length;

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return Math.max(1, count);
}

/** The console's entries: a bounded log that each viewer reads at its own pace, through a cursor. */
export class ConsoleLog {
  /** By position, counted from the first entry ever. */
  readonly #kept = new Map<number, Kept>();
  #first = 0;
  #next = 0;
  #lines = 0;
  #characters = 0;
  #cleared = 0;

  /** Changes when the log is cleared. */
  generation = 0;

  /** Where a new reader starts. */
  get start(): number {
    return this.#cleared;
  }

  append(entry: ConsoleEntry): void {
    let at = 0;
    do {
      const text = entry.text.slice(at, at + ENTRY_CHARACTERS);
      const kept = {
        entry:
          at === 0
            ? { ...entry, text }
            : { sessionId: entry.sessionId, category: entry.category, after: entry.after, text },
        lines: countLines(text),
      };
      this.#kept.set(this.#next++, kept);
      this.#lines += kept.lines;
      this.#characters += sizeOf(kept.entry);
      while (this.#lines > limits.consoleLines || this.#characters > limits.consoleCharacters) this.#dropOldest();
      at += ENTRY_CHARACTERS;
    } while (at < entry.text.length);
  }

  clear(): void {
    while (this.#first < this.#next) this.#dropOldest();
    this.#cleared = this.#next;
    this.generation++;
  }

  /** Reads about `characters` from `cursor` on. */
  read(cursor: number, characters: number): Batch {
    const entries: ConsoleEntry[] = [];
    let at = Math.max(cursor, this.#first);
    let size = 0;
    for (; size < characters; at++) {
      const kept = this.#kept.get(at);
      if (!kept) break;
      entries.push(kept.entry);
      // The constant stands for an entry's other fields, and for what each line costs a page.
      size += sizeOf(kept.entry) + 50 * kept.lines;
    }
    return { entries, size, cursor: at, dropped: cursor < this.#first };
  }

  #dropOldest(): void {
    const oldest = this.#kept.get(this.#first);
    this.#lines -= oldest?.lines ?? 0;
    this.#characters -= oldest ? sizeOf(oldest.entry) : 0;
    this.#kept.delete(this.#first++);
  }
}
