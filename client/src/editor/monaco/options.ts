import { computed } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { activeSession } from '../../debug/sessions.ts';
import { settings } from '../../settings/store.ts';
import { embedded } from '../../shell/embedded.ts';
import { lineHeightOf } from '../excerpt.ts';

/** It doesn't change with a stop, so stepping sets no options. */
const debugging = computed(() => activeSession.value !== undefined);

/** Tab, like the wheel, must lead on to the page around an embed. The text stays where the light code view had it. */
function embedOptions(): monaco.editor.IEditorOptions {
  return { tabFocusMode: true, folding: false, fontSize: innerWidth < 600 ? 12 : 13, padding: { top: 8, bottom: 8 } };
}

/** The options of every editor. It reads the settings, so an effect that calls it follows them. */
export function editorOptions(): monaco.editor.IEditorOptions {
  const {
    'editor.fontSize': fontSize,
    'editor.wordWrap': wordWrap,
    'editor.inlayHints.enabled': hints,
  } = settings.value;
  return {
    automaticLayout: true,
    fontFamily: getComputedStyle(document.body).getPropertyValue('--mono'),
    fontSize,
    lineHeight: lineHeightOf(fontSize),
    wordWrap,
    padding: { top: 8 },
    glyphMargin: true,
    lineNumbersMinChars: 3,
    minimap: { enabled: false },
    stickyScroll: { enabled: false },
    // Each step moves the cursor, which would ask for code actions and put a bulb beside the arrow.
    lightbulb: { enabled: monaco.editor.ShowLightbulbIconMode[debugging.value ? 'Off' : 'OnCode'] },
    // While a program is debugged, the only words added to its code are values.
    inlayHints: {
      enabled: hints !== 'off' && debugging.value ? 'offUnlessPressed' : hints,
      fontSize: Math.round(fontSize * 0.9),
      padding: true,
    },
    codeLens: settings.value['editor.codeLens'],
    codeLensFontFamily: getComputedStyle(document.body).getPropertyValue('--sans'),
    // A late list can offer the very word that has just been typed, and would swallow Enter for nothing.
    acceptSuggestionOnEnter: 'smart',
    bracketPairColorization: { enabled: false },
    // Monaco would offer to remove them, which changes bytes that the user never touched.
    unusualLineTerminators: 'off',
    unicodeHighlight: { ambiguousCharacters: false, nonBasicASCII: false },
    scrollBeyondLastLine: false,
    fixedOverflowWidgets: true,
    overviewRulerBorder: false,
    // These two would be worked out anew at every step: the ruler's canvas, and every line for spaces to draw.
    hideCursorInOverviewRuler: true,
    experimentalWhitespaceRendering: 'off',
    scrollbar: { useShadows: false, verticalScrollbarSize: 12, alwaysConsumeMouseWheel: !embedded },
    ...(embedded && embedOptions()),
  };
}

/** A box that fills an editor's host. */
export function frame(): HTMLElement {
  return Object.assign(document.createElement('div'), { className: 'editor-frame' });
}
