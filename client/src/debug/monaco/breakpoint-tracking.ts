import { batch, effect, untracked } from '@preact/signals';
import type { SourceBreakpoint } from '#shared/debug/breakpoints.ts';
import { follow, linesHolding, locate, statementOf } from '#shared/debug/following.ts';
import type { Document } from '../../editor/monaco/documents.ts';
import { carry, changedLines, type Spot } from '../breakpoints/carry.ts';
import {
  breakpointsIn,
  type Carried,
  carried,
  editBreakpoints,
  shownLine,
  statementReaders,
} from '../breakpoints/store.ts';
import { keepLines, savedLines } from './saved-lines.ts';

/** Undoing further than this finds breakpoints by their text. */
const MOST_VERSIONS = 1000;

/**
 * Keeps a file's breakpoints on their statements while it has unsaved edits. The gateway does that for the file on
 * disk, and is told the exact places when the edits are saved.
 */
export function trackBreakpoints({ path, model, file }: Document): void {
  if (!file) return;
  /** Each breakpoint's first character in the edited text. It is empty while there are no edits. */
  let spots = new Map<string, Spot>();
  /** Statements that aren't in the text, as after a cut or before a draft is restored. They may yet come. */
  const lost = new Map<string, string>();
  const versions = new Map<number, Map<string, Spot>>();
  let version = model.getAlternativeVersionId();
  let previous = keepLines(model);

  const spotAt = (lines: string[], line: number, column: number | undefined): Spot => ({
    line,
    column: column ?? Math.max(0, lines[line - 1]?.search(/\S/) ?? 0) + 1,
  });

  /** Finds a breakpoint as the gateway has it in `lines`. */
  const find = (one: SourceBreakpoint, lines: string[]): Spot => {
    const { id, line, column, statement } = one;
    const saved = savedLines(model);
    if (saved && (statement === undefined || statementOf(saved[line - 1]) === statement)) {
      const place = follow(saved, lines)({ line: shownLine(one), column });
      return spotAt(lines, place.line, place.column);
    }
    if (statement && linesHolding(lines, statement, line).length === 0) lost.set(id, statement);
    else lost.delete(id);
    return spotAt(lines, Math.min(locate(lines, statement, line), lines.length), column);
  };

  const publish = (own: SourceBreakpoint[]): void => {
    const next = new Map(carried.peek());
    for (const { id, column } of own) {
      const spot = spots.get(id);
      const place: Carried | undefined = spot && { line: spot.line, column: column && spot.column };
      if (place) next.set(id, place);
      else next.delete(id);
    }
    if (JSON.stringify([...next]) !== JSON.stringify([...carried.peek()])) carried.value = next;
  };

  const release = (): void => {
    const ids = spots;
    spots = new Map();
    lost.clear();
    if (ids.size > 0) carried.value = new Map([...carried.peek()].filter(([id]) => !ids.has(id)));
  };

  const settle = (): void => {
    if (!model.isDisposed() && !file.object.isDirty()) release();
  };

  model.onDidChangeContent(({ changes }) => {
    const own = untracked(() => breakpointsIn(path));
    // After a rename they belong to another model, which would carry them a second time.
    if (own.length === 0) release();
    const [before, after] = [previous, keepLines(model)];
    const old = new Map(own.map((one) => [one.id, spots.get(one.id) ?? find(one, before())]));
    versions.set(version, old);
    if (versions.size > MOST_VERSIONS) versions.delete(versions.keys().next().value ?? 0);
    version = model.getAlternativeVersionId();
    previous = after;
    let byText: ReturnType<typeof follow> | undefined;
    const moved = (one: SourceBreakpoint, spot: Spot): Spot => {
      const statement = lost.get(one.id);
      const returned =
        statement && changedLines(changes).find((line) => statementOf(model.getLineContent(line)) === statement);
      if (returned) {
        lost.delete(one.id);
        return spotAt(after(), returned, one.column);
      }
      const known = versions.get(version)?.get(one.id) ?? carry(spot, changes);
      if (known) return known;
      byText ??= follow(before(), after());
      const place = byText({ line: spot.line, column: one.column && spot.column });
      if (place.lost && !statement) lost.set(one.id, statementOf(before()[spot.line - 1]));
      return spotAt(after(), place.line, place.column);
    };
    spots = new Map(own.map((one) => [one.id, moved(one, old.get(one.id) ?? { line: 1, column: 1 })]));
    publish(own);
    // An undo or a reload can leave the text as it is on disk.
    queueMicrotask(settle);
  });

  const subscriptions = [
    file.object.onDidChangeDirty(() => queueMicrotask(settle)),
    file.object.onDidSave(() =>
      batch(() => {
        const own = breakpointsIn(path).filter(({ id }) => spots.has(id));
        // If this doesn't arrive, the gateway finds them by their text.
        if (own.length > 0) editBreakpoints(own).catch(() => {});
        settle();
      }),
    ),
  ];

  statementReaders.set(path, ({ id, line, column }) => {
    // Those of a save have one too, since a formatter may rewrite the file before the gateway hears of them.
    if (!file.object.isDirty() && !spots.has(id)) return undefined;
    spots.set(id, spotAt(previous(), line, column));
    return statementOf(previous()[line - 1]);
  });

  // Breakpoints also arrive from other pages, and from the gateway after a draft has been restored.
  const stop = effect(() => {
    const own = breakpointsIn(path);
    if (!file.object.isDirty() || own.every(({ id }) => carried.peek().has(id) && spots.has(id))) return;
    for (const one of own) if (!spots.has(one.id)) spots.set(one.id, find(one, previous()));
    publish(own);
  });

  model.onWillDispose(() => {
    stop();
    release();
    statementReaders.delete(path);
    for (const subscription of subscriptions) subscription.dispose();
  });
}
