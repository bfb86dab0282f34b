import { effect } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { activePath } from '../../editor/tabs.ts';
import { settingsFor } from '../../settings/store.ts';
import { saveText } from '../saving.ts';
import { openTexts } from '../store.ts';
import type { OpenText, SaveOptions } from './open-text.ts';

function saveIf(text: OpenText, auto: SaveOptions['auto']): void {
  const { missing, readOnly } = text.base.peek();
  const settled = !text.theirs.peek() && !missing && !readOnly;
  if (text.dirty && settled && settingsFor(text.path)['files.autoSave'] === auto) void saveText(text, { auto });
}

/** Saves a text when typing pauses, if the settings ask for that. Gives the function that ends it. */
export function saveAfterDelay(text: OpenText): () => void {
  let timer: number | undefined;
  const wait = (): void => {
    clearTimeout(timer);
    const settings = settingsFor(text.path);
    if (settings['files.autoSave'] === 'afterDelay')
      timer = setTimeout(() => saveIf(text, 'afterDelay'), settings['files.autoSaveDelay']);
  };
  const typing = text.model.onDidChangeContent(wait);
  // Each read of the disk renews `base`, so a save that a lost link prevented is tried again.
  const stop = effect(() => {
    void [text.base.value, text.lineEnds.value];
    wait();
  });
  return () => {
    clearTimeout(timer);
    typing.dispose();
    stop();
  };
}

export function saveOnFocusChange(): void {
  const saveAll = (): void => {
    // A question about this very text may be what took the focus.
    if (!document.querySelector('dialog[open]')) for (const text of openTexts.peek()) saveIf(text, 'onFocusChange');
  };
  const watch = (editor: monaco.editor.ICodeEditor): unknown => editor.onDidBlurEditorWidget(saveAll);
  monaco.editor.getEditors().forEach(watch);
  monaco.editor.onDidCreateEditor(watch);
  addEventListener('blur', saveAll);
  activePath.subscribe(saveAll);
}
