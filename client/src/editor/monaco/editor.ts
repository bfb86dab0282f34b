import type { OpenEditor } from '@codingame/monaco-vscode-editor-service-override';
import { effect, signal } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { problemOf } from '#shared/errors.ts';
import { attachDebugger } from '../../debug/monaco/attach.ts';
import { drawChanges } from '../../git/monaco/gutter.ts';
import { startLanguageServers } from '../../language/servers.ts';
import type { Command } from '../../shell/commands.ts';
import { activeTab, cursor, openFile, updateTab, wanted } from '../tabs.ts';
import { type Document, Documents } from './documents.ts';
import { startServices } from './services.ts';

export type CodeEditor = monaco.editor.IStandaloneCodeEditor;

export const documents = new Documents();

/** The document in the editor. It trails the active tab while that one loads. */
const shown = signal<Document | undefined>(undefined);

let started: CodeEditor | undefined;
let announceReady = (): void => {};

/** Resolves when documents can be opened. */
export const editorReady = new Promise<void>((resolve) => {
  announceReady = resolve;
});

export function selectedText(): string {
  const selection = started?.getSelection();
  return (selection && started?.getModel()?.getValueInRange(selection)) ?? '';
}

function createEditor(host: HTMLElement): CodeEditor {
  return monaco.editor.create(
    host.appendChild(Object.assign(document.createElement('div'), { style: 'height: 100%' })),
    {
      model: null,
      automaticLayout: true,
      fontFamily: getComputedStyle(host).getPropertyValue('--mono'),
      fontSize: 13,
      lineHeight: 20,
      padding: { top: 8 },
      glyphMargin: true,
      lineNumbersMinChars: 3,
      minimap: { enabled: false },
      stickyScroll: { enabled: false },
      inlayHints: { enabled: 'offUnlessPressed' },
      bracketPairColorization: { enabled: false },
      scrollBeyondLastLine: false,
      fixedOverflowWidgets: true,
      overviewRulerBorder: false,
      scrollbar: { useShadows: false, verticalScrollbarSize: 12 },
    },
  );
}

async function show(editor: CodeEditor): Promise<void> {
  const tab = activeTab.value;
  let next: Document | undefined;
  try {
    next = tab && !tab.problem ? await documents.get(tab) : undefined;
  } catch (error) {
    if (tab) updateTab(tab.path, { problem: problemOf(error) });
  }
  const before = shown.peek();
  if (activeTab.peek()?.path !== tab?.path || next === before) return;
  if (before) before.view = editor.saveViewState();
  editor.setModel(next?.model ?? null);
  editor.updateOptions({ readOnly: Boolean(tab?.readOnly), readOnlyMessage: { value: tab?.readOnly ?? '' } });
  editor.restoreViewState(next?.view ?? null);
  noteCursor(editor);
  shown.value = next;
}

function noteCursor(editor: CodeEditor): void {
  const { lineNumber = 1, column = 1 } = editor.getPosition() ?? {};
  cursor.value = { line: lineNumber, column };
}

function goToWanted(editor: CodeEditor): void {
  const place = wanted.value;
  if (!place || place.path !== shown.value?.path) return;
  wanted.value = undefined;
  if (place.line) {
    editor.setPosition({ lineNumber: place.line, column: place.column ?? 1 });
    editor.revealLineInCenterIfOutsideViewport(
      editor.getPosition()?.lineNumber ?? 1,
      monaco.editor.ScrollType.Immediate,
    );
    noteCursor(editor);
  }
  if (place.focus) editor.focus();
}

/** Puts Monaco into `host`, and resolves when it shows the active tab. */
export async function startEditor(host: HTMLElement): Promise<void> {
  // Going to a definition in another file arrives here.
  const open: OpenEditor = async (reference, options) => {
    const { selection } = (options ?? {}) as { selection?: monaco.IRange };
    const place = { line: selection?.startLineNumber, column: selection?.startColumn, focus: true };
    await openFile(reference.object.textEditorModel.uri.fsPath, place);
    await show(editor);
    reference.dispose();
    return editor as unknown as Awaited<ReturnType<OpenEditor>>;
  };
  await startServices(host, open, documents.provider);
  const editor = createEditor(host);
  editor.onDidChangeCursorPosition(() => noteCursor(editor));

  attachDebugger(editor, shown, documents);
  documents.onOpen(drawChanges);
  startLanguageServers(documents);
  documents.start();
  effect(() => goToWanted(editor));
  effect(() => void show(editor));
  started = editor;
  announceReady();
  await show(editor);
}

/** Monaco's own actions that apply now, such as Format Document, for the palette. */
export function editorActions(): Command[] {
  return [];
}
