import type * as monaco from 'monaco-editor';
import { follow, linesOf } from '#shared/debug/following.ts';
import type { Document } from '../../editor/monaco/documents.ts';
import { editedSources } from '../older-code.tsx';
import { keepLines } from './breakpoint-tracking.ts';

/** Each model's text when it last had no unsaved edits. */
const savedLines = new WeakMap<monaco.editor.ITextModel, () => string[]>();

export function keepSavedLines({ model, file }: Document): void {
  const keep = (): void => {
    if (!model.isDisposed() && !file?.object.isDirty()) savedLines.set(model, keepLines(model));
  };
  keep();
  model.onDidChangeContent(() => queueMicrotask(keep));
  file?.object.onDidSave(keep);
}

/** Where a line of the running code is in the editor, which may have been edited since. */
export function editedLine({ path, model, file }: Document, line: number): number {
  const ran = editedSources.value.find((source) => source.path === path)?.runningText;
  const before = ran === undefined ? file?.object.isDirty() && savedLines.get(model)?.() : linesOf(ran);
  const moved = before ? follow(before, model.getLinesContent())({ line }).line : line;
  return Math.max(1, Math.min(moved, model.getLineCount()));
}
