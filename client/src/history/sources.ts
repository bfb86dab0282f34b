// A moment's source shows in the file's own tab while the two are the same, and otherwise in a tab of its own.
import { computed, effect, signal } from '@preact/signals';
import type { Dap } from '#shared/debug/dap.ts';
import { type RecordedSource, sourceKey } from '#shared/history/moment.ts';
import { editorText } from '#shared/text/lines.ts';
import { type OpenOptions, openFile, openTab, removeTab, tabAt, tabs } from '../editor/tabs.ts';
import { baseName, languageOf } from '../shell/workspace.ts';
import { fetchFile } from '../text/content.ts';
import { textAt } from '../text/store.ts';
import { history, inHistory, recording, shownMoment } from './store.ts';

const PREFIX = 'recorded:';

/** The sources that have been shown in their files' own tabs, with the version of the text that was found equal. */
const unchanged = signal<ReadonlyMap<RecordedSource, number | undefined>>(new Map());
const numbers = new WeakMap<RecordedSource, number>();
let lastNumber = 0;

export function recordedTabPath(source: RecordedSource | undefined): string | undefined {
  if (!source) return undefined;
  if (!numbers.has(source)) numbers.set(source, ++lastNumber);
  return `${PREFIX}${numbers.get(source)}/${source.name}`;
}

function isRecordedTab(path: string): boolean {
  return path.startsWith(PREFIX);
}

function sourceNow(sessionId: number, source: Dap.Source | undefined): RecordedSource | undefined {
  const moment = shownMoment.value;
  return moment && history.value.past.sourceAt(moment, sourceKey(sessionId, source));
}

/** The path of the tab that shows a source of the shown moment. */
export function tabPathInHistory(sessionId: number, source: Dap.Source | undefined): string | undefined {
  const kept = sourceNow(sessionId, source);
  if (!kept) return recording.value ? undefined : source?.path;
  return unchanged.value.has(kept) ? kept.key : recordedTabPath(kept);
}

/** The key of the recorded source that a tab shows, for finding its moments. */
export function sourceKeyOfTab(path: string): string {
  return history.value.past.sources.find((source) => recordedTabPath(source) === path)?.key ?? path;
}

function isUnchanged(kept: RecordedSource): boolean | Promise<boolean> {
  if (recording.peek() || kept.key.startsWith('adapter:')) return false;
  const model = textAt(kept.key)?.model;
  const version = model?.getAlternativeVersionId();
  if (model && unchanged.peek().get(kept) === version) return true;
  const judge = (text: string | undefined): boolean => {
    const same = text !== undefined && editorText(text) === editorText(kept.text);
    const next = new Map(unchanged.peek());
    if (same) next.set(kept, version);
    if (same || next.delete(kept)) unchanged.value = next;
    return same;
  };
  if (model) return judge(model.getValue());
  return fetchFile(kept.key).then(
    ({ text }) => judge(text),
    () => judge(undefined),
  );
}

/** Else the source of an earlier stop would stay on screen, as if the program were there. */
function showAbsent(source: Dap.Source | undefined, { focus }: OpenOptions): void {
  const name = baseName(source?.name ?? source?.path ?? '');
  const path = `${PREFIX}0/${name}`;
  const tab = { path, name, text: '', detached: true, readOnly: 'This source is not in the recording.' };
  if (name) void openTab(path, { focus }, async () => tab);
}

let lastAsked = 0;

export function openInHistory(sessionId: number, source: Dap.Source | undefined, options: OpenOptions): void {
  // A breakpoint in a recorded source has its tab's path.
  const ofTab = history.peek().past.sources.find((one) => source?.path && recordedTabPath(one) === source.path);
  const kept = ofTab ?? sourceNow(sessionId, source);
  const turn = ++lastAsked;
  if (!kept) {
    if (recording.peek()) showAbsent(source, options);
    else if (source?.path && !source.sourceReference) void openFile(source.path, options);
    return;
  }
  const show = (same: boolean): void => {
    if (turn !== lastAsked || !inHistory.peek()) return;
    const path = recordedTabPath(kept) ?? '';
    const readOnly = recording.peek()
      ? 'This source is part of the recording.'
      : 'This is the source as it was at this stop.';
    const tab = {
      path,
      name: kept.name,
      text: kept.text,
      detached: true,
      readOnly,
      language: languageOf(kept.name)?.name,
    };
    void (same ? openFile(kept.key, options) : openTab(path, options, async () => tab));
  };
  const same = isUnchanged(kept);
  if (typeof same === 'boolean') show(same);
  else void same.then(show);
}

/** Changes when a file that stands in for a recorded source may no longer do so. */
export const standInsEdited = computed(() => [...unchanged.value.keys()].filter(({ key }) => tabAt(key)?.dirty).length);

effect(() => {
  if (inHistory.value) return;
  for (const { path } of tabs.peek()) if (isRecordedTab(path)) removeTab(path);
});
