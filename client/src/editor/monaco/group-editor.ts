import { computed, effect, signal, untracked } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { problemOf } from '#shared/errors.ts';
import { type Comparison, comparisonIn } from '../comparison.ts';
import { visit } from '../places.ts';
import { currentGroup, cursor, groupOf, tabAt, updateTab, wanted } from '../tabs.ts';
import { hasOwnView, keepView, viewOf } from '../views.ts';
import type { Document, Documents } from './documents.ts';
import { playEarlyKeys } from './early-keys.ts';
import { editorOptions, frame } from './options.ts';

export type CodeEditor = monaco.editor.IStandaloneCodeEditor;

/** The Monaco editor of one group. It is kept when the group closes, for the next group with that id. */
export class GroupEditor {
  readonly editor: CodeEditor;
  /** The document in the editor. It trails the group's tab while that one loads. */
  readonly shown = signal<Document | undefined>(undefined);
  readonly #id: number;
  readonly #documents: Documents;
  readonly #frame = frame();
  readonly #diffFrame = frame();
  readonly #states = new WeakMap<Document, monaco.editor.ICodeEditorViewState | null>();
  readonly #tab = computed(() => tabAt(groupOf(this.#id)?.active));
  #diff: monaco.editor.IStandaloneDiffEditor | undefined;
  /** The cursor is on its way to a place, and where it passes isn't worth remembering. */
  #moving = false;

  constructor(id: number, documents: Documents, host: HTMLElement) {
    this.#id = id;
    this.#documents = documents;
    this.#diffFrame.hidden = true;
    host.append(this.#frame, this.#diffFrame);
    this.editor = monaco.editor.create(this.#frame, { ...untracked(editorOptions), model: null });
    this.editor.onDidChangeCursorPosition(({ source }) => this.#noteCursor(source.startsWith('code.')));
    this.editor.onDidScrollChange(() => this.#noteView());

    const current = computed(() => currentGroup.value === id);
    const comparison = computed(() => comparisonIn(id, this.shown.value?.path));
    effect(() => this.editor.updateOptions(editorOptions()));
    effect(() => this.#goToWanted());
    effect(() => void this.show());
    effect(() => this.#compare(comparison.value, this.shown.value));
    current.subscribe(() => this.#noteCursor(false));
  }

  moveTo(host: HTMLElement): void {
    if (this.#frame.parentElement === host) return;
    host.append(this.#frame, this.#diffFrame);
    this.editor.layout();
    if (currentGroup.peek() === this.#id) this.editor.focus();
  }

  /** Resolves when the editor has the group's tab. */
  async show(): Promise<void> {
    const { editor } = this;
    const tab = this.#tab.value;
    let next: Document | undefined;
    if (tab?.path !== this.shown.peek()?.path) {
      // The tab has changed already, so what is typed meanwhile must not go into the file before it.
      editor.updateOptions({ readOnly: true, readOnlyMessage: { value: 'The file is still opening.' } });
      this.#frame.ariaBusy = 'true';
    }
    try {
      next = await (tab && !tab.problem ? this.#documents.get(tab) : undefined);
    } catch (error) {
      if (tab) updateTab(tab.path, { problem: problemOf(error) });
    }
    if (this.#tab.peek()?.path !== tab?.path) return;
    this.#frame.ariaBusy = null;
    const readOnly = tab?.readOnly ?? '';
    editor.updateOptions({ readOnly: Boolean(readOnly), readOnlyMessage: { value: readOnly }, ariaLabel: tab?.name });
    const before = this.shown.peek();
    if (next === before) return;
    const hadFocus = editor.hasTextFocus();
    this.#moving = true;
    if (before) this.#states.set(before, editor.saveViewState());
    editor.setModel(next?.model ?? null);
    if (next) this.#restoreView(next);
    this.#moving = false;
    if (hadFocus) editor.focus();
    const awaited = next !== undefined && wanted.peek()?.path === next.path;
    this.shown.value = next;
    if (!awaited) this.#noteCursor(false);
    if (next) playEarlyKeys(editor, next.path);
  }

  #restoreView(document: Document): void {
    const { editor } = this;
    const state = hasOwnView(document.path, this.#id) && this.#states.get(document);
    const view = viewOf(document.path, this.#id);
    if (state) editor.restoreViewState(state);
    else if (view) {
      editor.setPosition({ lineNumber: view.line, column: view.column });
      editor.setScrollTop(view.top > 1 ? editor.getTopForLineNumber(view.top) : 0, monaco.editor.ScrollType.Immediate);
    }
  }

  #noteView(): void {
    const path = this.shown.peek()?.path;
    const position = this.editor.getPosition();
    if (this.#moving || !path || !position || path !== this.#tab.peek()?.path) return;
    const top = this.editor.getVisibleRanges()[0]?.startLineNumber ?? 1;
    const view = { line: position.lineNumber, column: position.column, top };
    keepView(path, this.#id, view, currentGroup.peek() === this.#id);
  }

  #noteCursor(jump: boolean): void {
    const path = this.shown.peek()?.path;
    if (this.#moving || !path || currentGroup.peek() !== this.#id || wanted.peek()?.line) return;
    const { lineNumber: line = 1, column = 1 } = this.editor.getPosition() ?? {};
    cursor.value = { line, column };
    this.#noteView();
    if (path === this.#tab.peek()?.path) visit({ path, group: this.#id, line, column }, jump);
  }

  #goToWanted(): void {
    const { editor } = this;
    const place = wanted.value;
    if (place?.group !== this.#id || place.path !== this.shown.value?.path) return;
    wanted.value = undefined;
    untracked(() => {
      const { line, column = 1, end = { line: line ?? 1, column }, focus = false } = place;
      if (line) {
        this.#moving = true;
        // With the default source, each step would ask the language server for the other uses of a word.
        editor.setSelection(new monaco.Selection(line, column, end.line, end.column), focus ? 'api' : 'reveal');
        editor.revealPositionInCenterIfOutsideViewport(
          editor.getPosition() ?? { lineNumber: line, column },
          monaco.editor.ScrollType.Immediate,
        );
        this.#moving = false;
      }
      this.#noteCursor(focus);
      if (focus) (this.#frame.hidden ? this.#diff : editor)?.focus();
    });
  }

  /** Gives the function that ends the comparison. */
  #compare(comparison: Comparison | undefined, document: Document | undefined): (() => void) | undefined {
    if (!comparison || !document) return undefined;
    this.#frame.hidden = true;
    this.#diffFrame.hidden = false;
    this.#diff ??= monaco.editor.createDiffEditor(this.#diffFrame, { automaticLayout: true });
    const diff = this.#diff;
    diff.updateOptions({
      ...untracked(editorOptions),
      readOnly: Boolean(this.#tab.peek()?.readOnly),
      ignoreTrimWhitespace: false,
      renderOverviewRuler: false,
      renderSideBySideInlineBreakpoint: 640,
    });
    diff.getOriginalEditor().updateOptions({ ariaLabel: comparison.other.title });
    diff.getModifiedEditor().updateOptions({ ariaLabel: comparison.title });
    const original = monaco.editor.createModel(comparison.other.text, document.model.getLanguageId());
    diff.setModel({ original, modified: document.model });
    diff.revealFirstDiff();
    diff.focus();
    // The diff editor throws if a model goes while it still has it.
    const closing = document.model.onWillDispose(() => diff.setModel(null));
    return () => {
      closing.dispose();
      diff.setModel(null);
      original.dispose();
      this.#diffFrame.hidden = true;
      this.#frame.hidden = false;
      this.editor.layout();
    };
  }
}
