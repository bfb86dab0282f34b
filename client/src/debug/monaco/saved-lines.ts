import type * as monaco from 'monaco-editor';
import { linesOf } from '#shared/text/lines.ts';
import type { Document } from '../../editor/monaco/documents.ts';

/** A model's lines as they are now. They are copied only when asked for. */
export function keepLines(model: monaco.editor.ITextModel): () => string[] {
  const snapshot = model.createSnapshot();
  let lines: string[] | undefined;
  const read = (): string[] => {
    let text = '';
    for (let part = snapshot.read(); part !== null; part = snapshot.read()) text += part;
    return linesOf(text);
  };
  return () => {
    lines ??= read();
    return lines;
  };
}

const saved = new WeakMap<monaco.editor.ITextModel, () => string[]>();

/** A model's lines as they are on disk. They aren't known if it was opened with edits, or edited during a save. */
export function savedLines(model: monaco.editor.ITextModel): string[] | undefined {
  return saved.get(model)?.();
}

export function keepSavedLines({ model, file }: Document): void {
  if (!file) return;
  const keep = (): void => {
    if (!model.isDisposed() && !file.object.isDirty()) saved.set(model, keepLines(model));
  };
  keep();
  // An undo or a reload can leave the text as it is on disk.
  model.onDidChangeContent(() => queueMicrotask(keep));
  file.object.onDidChangeDirty(() => queueMicrotask(keep));
  file.object.onDidSave(() => {
    saved.delete(model);
    keep();
  });
}
