// What is done to a text just before it is saved.
import { getService, IEditorWorkerService, ILanguageFeaturesService } from '@codingame/monaco-vscode-api';
import { getDocumentFormattingEditsUntilResult } from '@codingame/monaco-vscode-api/vscode/vs/editor/contrib/format/browser/format';
import * as monaco from 'monaco-editor';
import type { TextStyle } from '#shared/files/content.ts';
import { applyEdits, type Model } from './edits.ts';

/** A save waits this long for a formatter, then goes on without it. */
const FORMAT_MS = 2000;

type InnerModel = Parameters<typeof getDocumentFormattingEditsUntilResult>[2];

/** Tells whether the formatter answered in time. */
export async function format(model: Model): Promise<boolean> {
  const version = model.getVersionId();
  const { indentSize: tabSize, insertSpaces } = model.getOptions();
  const cancellation = new monaco.CancellationTokenSource();
  const [workers, features] = await Promise.all([
    getService(IEditorWorkerService),
    getService(ILanguageFeaturesService),
  ]);
  const inner = model as unknown as InnerModel;
  const edits = await Promise.race([
    getDocumentFormattingEditsUntilResult(
      workers,
      features,
      inner,
      { tabSize, insertSpaces },
      cancellation.token,
    ).catch(() => undefined),
    new Promise<'late'>((resolve) => setTimeout(resolve, FORMAT_MS, 'late')),
  ]);
  cancellation.dispose(edits === 'late');
  if (edits === 'late') return false;
  // Edits for an earlier text would garble this one.
  if (edits && !model.isDisposed() && model.getVersionId() === version) applyEdits(model, edits);
  return true;
}

/** With `typing`, the lines that have a cursor are left alone, since a space may be about to get its next word. */
export function applyStyle(model: Model, style: TextStyle, typing: boolean): void {
  const editors = monaco.editor.getEditors().filter((editor) => editor.getModel() === model);
  const selections = editors.map((editor) => editor.getSelections() ?? []);
  const busy = new Set(typing ? selections.flat().map(({ positionLineNumber }) => positionLineNumber) : []);
  const last = model.getLineCount();
  const edits: monaco.editor.IIdentifiedSingleEditOperation[] = [];
  for (let line = style.trimTrailingWhitespace ? 1 : last; line <= last; line++) {
    const end = model.getLineMaxColumn(line);
    const trims = style.trimTrailingWhitespace && !busy.has(line);
    const start = trims ? model.getLineLastNonWhitespaceColumn(line) || 1 : end;
    const text = style.insertFinalNewline && line === last && start > 1 ? '\n' : '';
    if (start < end || text) edits.push({ range: new monaco.Range(line, start, line, end), text });
  }
  applyEdits(model, edits);
  // A cursor at the very end stays in front of the newline.
  if (edits.at(-1)?.text)
    for (const [index, editor] of editors.entries()) editor.setSelections(selections[index] ?? []);
}

/** Indents as `.editorconfig` says, and for the rest as the text does. */
export function applyIndentation(model: Model, { insertSpaces, indentSize, tabSize }: TextStyle): void {
  model.detectIndentation(insertSpaces ?? true, indentSize ?? tabSize ?? 4);
  const found = model.getOptions();
  const spaces = insertSpaces ?? found.insertSpaces;
  model.updateOptions({
    insertSpaces: spaces,
    tabSize: tabSize ?? found.tabSize,
    indentSize: (spaces && indentSize) || (spaces && !tabSize ? found.indentSize : 'tabSize'),
  });
}
