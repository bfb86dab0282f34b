import { effect } from '@preact/signals';
import { isAtOrBelow, movedPath } from '#shared/events.ts';
import { onEvent } from '../shell/events.ts';
import { fileTabs, type Model, modelOf, rangeOf } from './models.ts';
import { found, refresh, settled } from './results.ts';

/** Edits are gathered for this long before their files are searched again. */
const GATHER_MS = 250;
/** More marks in one file would slow the editor. */
const MOST_MARKS = 1000;

/** Runs `attach` on each open file's model, and what that gives when the effect runs again or ends. */
function forEachModel(attach: (model: Model, path: string) => () => void): () => void {
  let ended = false;
  const ends: (() => void)[] = [];
  for (const tab of fileTabs()) {
    modelOf(tab).then(
      (model) => !ended && !model.isDisposed() && ends.push(attach(model, tab.path)),
      () => {},
    );
  }
  return () => {
    ended = true;
    for (const end of ends) end();
  };
}

/** Keeps the results true as open files are edited, and as files with matches change on disk. */
export function followEdits(): void {
  const touched = new Set<string>();
  const flush = (): void => {
    void refresh([...touched]);
    touched.clear();
  };
  const touch = (path: string): void => {
    if (touched.size === 0) setTimeout(flush, GATHER_MS);
    touched.add(path);
  };
  let unsaved: string[] = [];
  effect(() => {
    if (!settled.value) return undefined;
    // A tab that was closed unsaved takes its matches with it.
    const now = fileTabs()
      .filter(({ dirty }) => dirty)
      .map(({ path }) => path);
    for (const path of [...unsaved, ...now]) if (unsaved.includes(path) !== now.includes(path)) touch(path);
    unsaved = now;
    return forEachModel((model, path) => {
      const listener = model.onDidChangeContent(() => touch(path));
      return () => listener.dispose();
    });
  });
  onEvent('changed', ({ changes }) => {
    const listed = found.peek();
    for (const { path, kind } of changes) {
      if (listed.has(path)) touch(path);
      else if (kind === 'deleted') for (const file of listed.keys()) if (isAtOrBelow(path, file)) touch(file);
    }
  });
  onEvent('moved', (move) => {
    for (const path of found.peek().keys()) {
      const to = movedPath(path, move);
      if (to) for (const one of [path, to]) touch(one);
    }
  });
}

/** Marks the matches in the open files, until what it gives is called. */
export function markMatches(): () => void {
  return effect(() => {
    const files = found.value;
    if (files.size === 0) return undefined;
    return forEachModel((model, path) => {
      const options = { className: 'found-match', stickiness: 1 };
      const matches = files.get(path)?.slice(0, MOST_MARKS) ?? [];
      const ids = model.deltaDecorations(
        [],
        matches.map((match) => ({ range: rangeOf(match), options })),
      );
      return () => model.isDisposed() || model.deltaDecorations(ids, []);
    });
  });
}
