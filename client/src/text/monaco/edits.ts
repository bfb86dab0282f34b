import * as monaco from 'monaco-editor';
import { editsBetween } from '#shared/text/edits.ts';

export type Model = monaco.editor.ITextModel;

/** Makes edits that one Undo takes back. */
export function applyEdits(model: Model, edits: monaco.editor.IIdentifiedSingleEditOperation[]): void {
  if (edits.length === 0) return;
  const editor = monaco.editor.getEditors().find((one) => one.getModel() === model);
  model.pushStackElement();
  model.pushEditOperations(editor?.getSelections() ?? null, edits, () => null);
  model.pushStackElement();
}

/** Changes only what differs, so that cursors, breakpoints and folds stay with their text. */
export function showText(model: Model, text: string): void {
  applyEdits(
    model,
    editsBetween(model.getValue(), text).map(({ start, end, text }) => ({
      range: monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end)),
      text,
    })),
  );
}
