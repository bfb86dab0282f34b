import type { ConsoleEntry } from '#shared/debug/messages.ts';
import { limits } from '#shared/limits.ts';
import { Echoes } from './echoes.ts';

export interface ConsoleLine extends ConsoleEntry {
  id: number;
  /** The colour codes in force where the line starts. */
  style: string;
  /** The ids of the groups around it, outermost first. */
  groups: readonly number[];
  /** What it held at earlier stops, while it was unfinished: the text until output stamped `until` came. */
  earlier?: { until: number; text: string }[] | undefined;
  /** The stamp of its latest part. */
  latest?: number | undefined;
}

/** These arrive in arbitrary pieces. Any other entry is a whole message. */
const STREAMS = new Set(['stdout', 'stderr', 'console']);
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what it looks for
const COLOUR_CODE = /\x1b\[([\d;]*)m/g;
/** A program that sets colours and never resets them would make this grow without end. */
const MOST_STYLE_CODES = 12;
const HALF_CHARACTERS = limits.consoleCharacters / 2;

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
  characters = 0;
  #nextId = 0;
  /** Each session's open groups. */
  readonly #groups = new Map<number, readonly number[]>();
  #echoes = new Echoes();
  /** Whether the last line still lacks its end. */
  #unfinished = false;
  /** Whether it ends in a carriage return. To look would copy a line of megabytes at each of its pieces. */
  #returned = false;

  clear(): void {
    this.lines = [];
    this.#groups.clear();
    this.#echoes = new Echoes();
    this.dropped = false;
    this.characters = 0;
    this.#unfinished = false;
  }

  append(entries: ConsoleEntry[]): void {
    for (const entry of entries) {
      const { sessionId, category, variable, group, text, echo } = entry;
      if (echo !== undefined) {
        this.#echoes.add(entry, this.#nextId);
        continue;
      }
      const around = this.#groups.get(sessionId) ?? [];
      if (group === 'end') this.#groups.set(sessionId, around.slice(0, -1));
      if (group === 'end' && !text.trim()) continue;
      if (STREAMS.has(category) && !variable && !group) {
        this.#stream(entry);
        continue;
      }
      const line = { ...this.#begin(entry, ''), text: text.replace(/\r?\n$/, '') };
      this.#add(line, false);
      if (group && group !== 'end') this.#groups.set(sessionId, [...around, line.id]);
    }
    this.characters += this.#echoes.apply(this.lines, this.#unfinished);
    this.#trim();
  }

  #trim(): void {
    let excess = 0;
    while (this.lines.length - excess > limits.consoleLines || this.characters > limits.consoleCharacters) {
      const line = this.lines[excess];
      if (!line) break;
      // A line that is most of the console keeps its end. Half goes, so that its next piece doesn't cut it again.
      const text = line.text.length > HALF_CHARACTERS ? line.text.slice(-HALF_CHARACTERS) : '';
      this.characters -= line.text.length - text.length;
      if (text) this.lines[excess] = { ...line, text };
      else excess++;
      this.dropped = true;
    }
    this.lines.splice(0, excess);
  }

  #stream(entry: ConsoleEntry): void {
    const parts = entry.text.split('\n');
    for (const [index, part] of parts.entries()) {
      const unfinished = index === parts.length - 1;
      if (unfinished && part === '') return;
      const last = this.lines.at(-1);
      const sameStream = last?.category === entry.category && last.sessionId === entry.sessionId;
      const continued = last && sameStream && this.#unfinished ? this.lines.pop() : undefined;
      this.characters -= continued?.text.length ?? 0;
      const whole = (continued?.text ?? '') + part;
      const text = this.#returned || part.includes('\r') ? afterReturns(whole) : whole;
      this.#returned = part.endsWith('\r');
      const start = continued ?? this.#begin(entry, last && sameStream ? styleAfter(last) : '');
      const { after = 0 } = entry;
      const crossed = continued && after > (continued.latest ?? 0);
      const earlier = crossed ? [...(continued.earlier ?? []), { until: after, text: continued.text }] : start.earlier;
      this.#add(
        { ...start, earlier, latest: entry.after, text: unfinished ? text : text.replace(/\r$/, '') },
        unfinished,
      );
    }
  }

  #begin(entry: ConsoleEntry, style: string): ConsoleLine {
    return { ...entry, id: this.#nextId++, style, groups: this.#groups.get(entry.sessionId) ?? [] };
  }

  #add(line: ConsoleLine, unfinished: boolean): void {
    this.lines.push(line);
    this.characters += line.text.length;
    this.#unfinished = unfinished;
  }
}

/**
 * The lines to show. A filter shows those that hold each of its words and none that it starts with `!`, even inside
 * closed groups. `toggled` has the groups that the user has opened or closed.
 */
export function visibleLines(lines: ConsoleLine[], filter: string, toggled: ReadonlySet<number>): ConsoleLine[] {
  const words = filter
    .toLowerCase()
    .split(/\s+/)
    .filter((word) => word !== '' && word !== '!');
  if (words.length > 0) {
    const passes = (text: string): boolean =>
      words.every((word) => (word.startsWith('!') ? !text.includes(word.slice(1)) : text.includes(word)));
    return lines.filter(({ text }) => passes(text.toLowerCase()));
  }
  const closed = new Set(lines.filter((line) => isOpen(line, toggled) === false).map(({ id }) => id));
  return closed.size === 0 ? lines : lines.filter(({ groups }) => !groups.some((id) => closed.has(id)));
}

/** `undefined` for a line that heads no group. */
export function isOpen({ group, id }: ConsoleLine, toggled: ReadonlySet<number>): boolean | undefined {
  return group && group !== 'end' ? (group === 'start') !== toggled.has(id) : undefined;
}

/** A program indents the lines of a group itself, which the page would double. */
export function shownText({ text, groups }: ConsoleLine): string {
  return groups.length > 0 ? text.replace(new RegExp(`^ {${2 * groups.length}}`, 'gm'), '') : text;
}

/** The lines as they were at the moment with this index. */
export function linesAt(lines: ConsoleLine[], index: number): ConsoleLine[] {
  const then = lines.slice(0, lines.findLastIndex(({ after = 0 }) => after < index) + 1);
  const last = then.at(-1);
  const text = last?.earlier?.find(({ until }) => until >= index)?.text;
  if (last && text !== undefined) then[then.length - 1] = { ...last, text };
  return then;
}
