import type { ConsoleEntry } from '#shared/debug/messages.ts';
import { limits } from '#shared/limits.ts';

export interface ConsoleLine extends ConsoleEntry {
  id: number;
  /** The colour codes in force where the line starts. */
  style: string;
}

/** These arrive in arbitrary pieces. Any other entry is a whole message. */
const STREAMS = new Set(['stdout', 'stderr', 'console']);
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what it looks for
const COLOUR_CODE = /\x1b\[([\d;]*)m/g;
/** A program that sets colours and never resets them would make this grow without end. */
const MOST_STYLE_CODES = 12;

function styleAfter({ style, text }: ConsoleLine): string {
  if (!text.includes('\x1b')) return style;
  const codes = [...(style + text).matchAll(COLOUR_CODE)];
  const reset = codes.findLastIndex(([, numbers]) => /^0*$/.test(numbers ?? ''));
  return codes
    .slice(reset + 1)
    .slice(-MOST_STYLE_CODES)
    .map(([code]) => code)
    .join('');
}

/** A carriage return starts the line over, as progress bars expect. One at the very end may be half of a CRLF. */
function afterReturns(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\r') end--;
  const start = end > 0 ? text.lastIndexOf('\r', end - 1) + 1 : 0;
  return text.slice(start, Math.min(text.length, end + 1));
}

/** Turns the console's entries into lines. */
export class ConsoleLines {
  lines: ConsoleLine[] = [];
  /** Whether older lines have been let go. */
  dropped = false;
  #nextId = 0;
  #characters = 0;
  /** Whether the last line still lacks its end. */
  #unfinished = false;

  clear(): void {
    this.lines = [];
    this.dropped = false;
    this.#characters = 0;
    this.#unfinished = false;
  }

  append(entries: ConsoleEntry[]): void {
    for (const entry of entries) {
      if (STREAMS.has(entry.category) && !entry.variable) this.#stream(entry);
      else this.#add({ ...entry, text: entry.text.replace(/\r?\n$/, ''), id: this.#nextId++, style: '' }, false);
    }
    let excess = 0;
    while (
      this.lines.length - excess > limits.consoleLines ||
      (this.#characters > limits.consoleCharacters && excess < this.lines.length)
    ) {
      this.#characters -= this.lines[excess++]?.text.length ?? 0;
    }
    this.lines.splice(0, excess);
    this.dropped ||= excess > 0;
  }

  #stream(entry: ConsoleEntry): void {
    const parts = entry.text.split('\n');
    for (const [index, part] of parts.entries()) {
      const unfinished = index === parts.length - 1;
      if (unfinished && part === '') return;
      const last = this.lines.at(-1);
      const sameStream = last?.category === entry.category && last.sessionId === entry.sessionId;
      const continued = last && sameStream && this.#unfinished ? this.lines.pop() : undefined;
      this.#characters -= continued?.text.length ?? 0;
      const text = afterReturns((continued?.text ?? '') + part);
      const start = continued ?? { ...entry, id: this.#nextId++, style: last && sameStream ? styleAfter(last) : '' };
      this.#add({ ...start, text: unfinished ? text : text.replace(/\r$/, '') }, unfinished);
    }
  }

  #add(line: ConsoleLine, unfinished: boolean): void {
    this.lines.push(line);
    this.#characters += line.text.length;
    this.#unfinished = unfinished;
  }
}
