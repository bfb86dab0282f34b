import { readFileSync, statSync } from 'node:fs';
import type { Breakpoint, BreakpointOf } from '#shared/debug/breakpoints.ts';
import { follow, linesHolding, locate, statementOf } from '#shared/debug/following.ts';
import { limits } from '#shared/limits.ts';
import { linesOf } from '#shared/text/lines.ts';
import type { Watcher } from '../files/watcher.ts';
import type { Workspace } from '../files/workspace.ts';
import { decodeText } from '../text/encoding.ts';

type InSource = BreakpointOf<'source'>;

/** One of a file's versions. The same text is the same object for as long as the file keeps it. */
export interface SourceText {
  text: string;
  lines: string[];
}

export function isInFile(one: Breakpoint): one is InSource {
  return one.kind === 'source' && !one.sourceReference;
}

function followed(
  one: InSource,
  before: string[] | undefined,
  after: string[],
  move?: ReturnType<typeof follow>,
): InSource {
  const { statement = statementOf((before ?? after)[one.line - 1]) } = one;
  if (!before || !move) return { ...one, statement, line: locate(after, statement, one.line) };
  const { line, column, lost } = move(one);
  if (statementOf(before[one.line - 1]) === statement)
    return { ...one, line, column, statement: lost ? statement : statementOf(after[line - 1]) };
  // Its statement was missing, as on another branch. It goes back to it if that has now come.
  const found = linesHolding(after, statement, line);
  const returned = found.length > linesHolding(before, statement, line).length;
  return { ...one, line: (returned && found[0]) || line };
}

/** The text of each file that has breakpoints, so that they can stay on their statements when it changes on disk. */
export class SourceTexts {
  readonly #workspace: Workspace;
  readonly #watcher: Pick<Watcher, 'track'>;
  readonly #texts = new Map<string, SourceText>();

  constructor(workspace: Workspace, watcher: Pick<Watcher, 'track'>) {
    this.#workspace = workspace;
    this.#watcher = watcher;
  }

  get(path: string): SourceText | undefined {
    return this.#texts.get(path);
  }

  /** Reads the files that `wanted` chooses, and gives all the breakpoints with those in these files where they now belong. */
  refresh(all: Breakpoint[], wanted: (path: string) => boolean): Breakpoint[] {
    const paths = new Set(all.filter(isInFile).map(({ path }) => path));
    for (const path of this.#texts.keys()) if (!paths.has(path)) this.#texts.delete(path);
    let result = all;
    for (const path of [...paths].filter(wanted)) {
      const [before, after] = [this.#texts.get(path), this.#read(path)];
      if (!after || after === before) continue;
      const move = before && follow(before.lines, after.lines);
      result = result.map((one) =>
        isInFile(one) && one.path === path ? followed(one, before?.lines, after.lines, move) : one,
      );
    }
    return result;
  }

  /** Ties a new breakpoint to its statement. `statement` is given if its line is one of a text with unsaved edits. */
  anchor(given: Breakpoint, statement: string | undefined): Breakpoint {
    if (!isInFile(given)) return given;
    const one = { ...given, path: this.#workspace.truePath(given.path) };
    const lines = (this.#texts.get(one.path) ?? this.#read(one.path))?.lines;
    return lines ? followed({ ...one, statement }, undefined, lines) : { ...one, statement: undefined };
  }

  rename(from: string, to: string): void {
    const text = this.#texts.get(from);
    if (text) this.#texts.set(to, text);
  }

  /** It doesn't wait, so that an edit of the breakpoints and a change of the file can't overtake each other. */
  #read(path: string): SourceText | undefined {
    if (!this.#workspace.rootOf(path)) return undefined;
    try {
      const found = statSync(path);
      this.#watcher.track(path);
      // A file that is being written anew is empty for a moment.
      if (!found.isFile() || found.size === 0 || found.size > limits.followedSourceBytes) return undefined;
      const text = decodeText(readFileSync(path));
      if (this.#texts.get(path)?.text !== text) this.#texts.set(path, { text, lines: linesOf(text) });
      return this.#texts.get(path);
    } catch {
      // It has gone, and its breakpoints wait for it to come back.
      return undefined;
    }
  }
}
