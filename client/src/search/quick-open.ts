import { effect, type Signal, signal } from '@preact/signals';
import { isAtOrBelow, movedPath } from '#shared/events.ts';
import { limits } from '#shared/limits.ts';
import { grouped } from '#shared/text/counts.ts';
import { activeTab, cursor, openFile, showTab } from '../editor/tabs.ts';
import { childOf } from '../files/paths.ts';
import { onEvent } from '../shell/events.ts';
import { remembered } from '../shell/remembered.ts';
import { rootOf, workspace } from '../shell/workspace.ts';
import { type Entry, shownPath } from './entry.ts';
import { entryIn, fileIndex, updateIndex } from './file-index.ts';
import { nextTask } from './lines.ts';
import type { Answer, Provider, QuickItem } from './quick.ts';
import { type Place, placeOf, Ranking } from './ranking.ts';
import type { Marks } from './term.ts';

const SHOWN = 100;
const RECENT_KEPT = 50;
/** Files scored between two looks at the clock. */
const SLICE = 10_000;
/** Matching gives way to the keyboard after this long. Doing so sooner would cost most keys a frame. */
const TURN_MS = 30;
/** While the box is open, a stream of changes on disk makes one update this often. */
const UPDATE_MS = 300;
/** The list is fetched ahead of its first use, once the page's own start is over. */
const FIRST_UPDATE_MS = 2000;

function entryAt(path: string): Entry[] {
  const root = rootOf(path);
  if (!root) return [];
  const way = path.slice(root.path.length).replace(/^[\\/]/, '');
  return [entryIn(workspace().roots.indexOf(root), path.startsWith('/') ? way : way.replaceAll('\\', '/'))];
}

function itemOf(entry: Entry, marks: Marks, { line, column }: Place, recent: boolean): QuickItem {
  const path = childOf(workspace().roots[entry.root]?.path ?? '', entry.way);
  return {
    key: path,
    icon: 'file',
    label: entry.text,
    detail: entry.folder.text.slice(0, -1),
    labelMarks: marks.name,
    detailMarks: marks.folder,
    note: recent ? 'recently opened' : undefined,
    run: () => openFile(path, { line, column, focus: true }),
  };
}

/** The files that were shown, the latest first. */
function recentFiles(): Signal<string[]> {
  const recent = remembered<string[]>('browser', `recent.${workspace().id}`, []);
  effect(() => {
    const tab = activeTab.value;
    if (!tab || tab.detached) return;
    const others = recent.peek().filter((path) => path !== tab.path);
    if (tab.problem?.code === 'not-found') recent.value = others;
    else if (recent.peek()[0] !== tab.path) recent.value = [tab.path, ...others].slice(0, RECENT_KEPT);
  });
  onEvent('moved', (move) => {
    recent.value = [...new Set(recent.peek().map((path) => movedPath(path, move) ?? path))];
  });
  onEvent('changed', ({ changes }) => {
    const deleted = changes.filter(({ kind }) => kind === 'deleted');
    const kept = recent.peek().filter((path) => !deleted.some((change) => isAtOrBelow(change.path, path)));
    if (kept.length < recent.peek().length) recent.value = kept;
  });
  return recent;
}

/** A pasted absolute path is matched by the part of it that is shown. */
function queryOf(name: string): string {
  return entryAt(name.trim()).map(shownPath)[0] ?? name;
}

export function fileProvider(): Provider {
  const recentPaths = recentFiles();
  /** Counts the times that the box was opened, and tells the last for which the list was brought up to date. */
  const opened = signal(0);
  const checked = signal(0);
  setTimeout(updateIndex, FIRST_UPDATE_MS);
  return {
    placeholder: 'Search files by name (add :line, or type > for commands)',
    enter() {
      let timer: number | undefined;
      opened.value++;
      const turn = opened.peek();
      void updateIndex().then(() => {
        checked.value = turn;
      });
      const stop = onEvent('changed', () => {
        timer ??= setTimeout(() => {
          timer = undefined;
          void updateIndex();
        }, UPDATE_MS);
      });
      return () => {
        stop();
        clearTimeout(timer);
      };
    },
    async list(text, outdated) {
      const { entries, limited, problem } = fileIndex.value;
      const recent = recentPaths.value.flatMap(entryAt);
      const renewing = checked.value < opened.value;
      const place = placeOf(text);
      const ranking = new Ranking(queryOf(place.name), SHOWN);
      for (const [age, entry] of recent.entries()) ranking.offer(entry, age);
      const ways = new Set(recent.map(({ way }) => way));
      const isRecent = ({ root, way }: Entry): boolean =>
        ways.has(way) && recent.some((other) => other.root === root && other.way === way);
      const offer = (entry: Entry): void => {
        if (ranking.hasRoomFor(entry) && !isRecent(entry)) ranking.offer(entry);
      };
      const blank = place.name.trim() === '';
      let began = performance.now();
      for (let from = 0; from < entries.length && !outdated.aborted; from += SLICE) {
        if (performance.now() - began > TURN_MS) {
          await nextTask();
          began = performance.now();
        }
        entries.slice(from, from + SLICE).forEach(offer);
      }
      const items = ranking.best.map((entry) => itemOf(entry, ranking.marksOf(entry), place, recent.includes(entry)));
      // The name may be that of a file made a moment ago, so Enter waits for the list.
      const busy = renewing && !blank;
      const cut = limited ? `Only the first ${grouped(limits.indexedFiles)} files are listed.` : undefined;
      const none = renewing ? 'Listing the files…' : 'No file matches.';
      return { items, busy, message: problem ?? cut ?? (items.length > 0 ? undefined : none) };
    },
  };
}

export const lineProvider: Provider = {
  placeholder: 'Go to a line, or line:column',
  list(text): Answer {
    const tab = activeTab.value;
    if (!tab || tab.problem) return { items: [], message: 'Open a file first, to go to one of its lines.' };
    const { name, line, column } = placeOf(`:${text.trim()}`);
    if (!line || name) {
      const message = `The cursor is on line ${cursor.peek().line} of ${tab.name}. Type a line, or line:column.`;
      return { items: [], message };
    }
    const label = `Go to line ${line}${column && column > 1 ? `, column ${column}` : ''}`;
    return {
      items: [{ key: 'line', label, detail: tab.name, run: () => showTab(tab.path, { line, column, focus: true }) }],
    };
  },
};
