import type * as monaco from 'monaco-editor';
import { settings } from '../../settings/store.ts';

/** The options of every editor. It reads the settings, so an effect that calls it follows them. */
export function editorOptions(): monaco.editor.IEditorOptions {
  const { 'editor.fontSize': fontSize, 'editor.wordWrap': wordWrap } = settings.value;
  return {
    automaticLayout: true,
    fontFamily: getComputedStyle(document.body).getPropertyValue('--mono'),
    fontSize,
    lineHeight: Math.round((fontSize * 20) / 13),
    wordWrap,
    padding: { top: 8 },
    glyphMargin: true,
    lineNumbersMinChars: 3,
    minimap: { enabled: false },
    stickyScroll: { enabled: false },
    inlayHints: { enabled: 'offUnlessPressed' },
    bracketPairColorization: { enabled: false },
    // Monaco would offer to remove them, which changes bytes that the user never touched.
    unusualLineTerminators: 'off',
    unicodeHighlight: { ambiguousCharacters: false, nonBasicASCII: false },
    scrollBeyondLastLine: false,
    fixedOverflowWidgets: true,
    overviewRulerBorder: false,
    scrollbar: { useShadows: false, verticalScrollbarSize: 12 },
  };
}

/** A box that fills an editor's host. */
export function frame(): HTMLElement {
  return Object.assign(document.createElement('div'), { className: 'editor-frame' });
}
