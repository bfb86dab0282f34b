import type { ConsoleEntry } from '#shared/debug/messages.ts';
import type { ConsoleLine } from './lines.ts';

interface Echo {
  entry: ConsoleEntry;
  parts: string[];
  /** The echoes that began the groups around it. */
  around: Echo[];
  /** The ids of the lines that are still to be looked at. */
  from: number;
  until: number;
  lineId?: number;
}

/** How many lines before or after its echo a text may come. */
const REACH = 5000;
const MOST_WAITING = 2000;

/** The index of the first line whose id is at least `id`. */
function indexFrom(lines: ConsoleLine[], id: number): number {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((lines[middle]?.id ?? id) < id) low = middle + 1;
    else high = middle;
  }
  return low;
}

const isPlain = (line: ConsoleLine | undefined): line is ConsoleLine =>
  !!line && line.echo === undefined && !line.variable && (line.category === 'stdout' || line.category === 'stderr');

/**
 * Joins what an adapter says of a line (its value, group and place) to the line itself, which comes from a terminal.
 * Either may arrive first. An echo never adds or moves text, so one whose line never comes does no harm.
 */
export class Echoes {
  #waiting: Echo[] = [];
  readonly #groups = new Map<number, Echo[]>();
  /** For each session and stream, the id after its last joined line. */
  readonly #joined = new Map<string, number>();

  add(entry: ConsoleEntry, nextId: number): void {
    const { sessionId, group, echo: text = '' } = entry;
    const around = this.#groups.get(sessionId) ?? [];
    const parts = text.replace(/\r?\n$/, '').split(/\r?\n/);
    const echo = { entry, parts, around, from: nextId - REACH, until: nextId + REACH };
    if (group) this.#groups.set(sessionId, group === 'end' ? around.slice(0, -1) : [...around, echo]);
    if (group !== 'end' && this.#waiting.push(echo) > MOST_WAITING) this.#waiting.shift();
  }

  /** Changes `lines` in place, and gives the number of characters that this has added. */
  apply(lines: ConsoleLine[], lastUnfinished: boolean): number {
    let added = 0;
    this.#waiting = this.#waiting.filter((echo) => {
      const { entry, parts } = echo;
      const stream = `${entry.sessionId} ${entry.category}`;
      const last = lines.length - parts.length - Number(lastUnfinished);
      for (let at = indexFrom(lines, Math.max(echo.from, this.#joined.get(stream) ?? 0)); at <= last; at++) {
        const first = lines[at];
        if (!first || first.id > echo.until) return false;
        echo.from = first.id + 1;
        if (!parts.every((part, index) => lines[at + index]?.text === part && isPlain(lines[at + index]))) continue;
        this.#join(echo, first, lines, at);
        this.#joined.set(stream, echo.from);
        added += parts.length - 1;
        return false;
      }
      return true;
    });
    return added;
  }

  #join(echo: Echo, first: ConsoleLine, lines: ConsoleLine[], at: number): void {
    const { entry, parts, around } = echo;
    const groups = around.flatMap(({ lineId }) => lineId ?? []);
    echo.lineId = first.id;
    lines.splice(at, parts.length, { ...first, ...entry, category: first.category, text: parts.join('\n'), groups });
    // What was written between two lines of a group is in it too.
    for (let before = at - 1; groups.length > 0; before--) {
      const line = lines[before];
      if (!isPlain(line)) break;
      lines[before] = { ...line, groups };
    }
  }
}
