import { createModelReference, type IReference, type ITextFileEditorModel } from '@codingame/monaco-vscode-api/monaco';
import { effect, untracked } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { Failure } from '#shared/errors.ts';
import { notify } from '../../shell/notices.ts';
import { baseName, pathOfUri } from '../../shell/workspace.ts';
import { forgetFile, readFile } from '../../text/content.ts';
import { Keeper } from '../../text/drafts/keeper.ts';
import { restoreDraft } from '../../text/drafts/restore.ts';
import { saveAfterDelay, saveOnFocusChange } from '../../text/monaco/auto-save.ts';
import { OpenText } from '../../text/monaco/open-text.ts';
import { openTexts, textAt } from '../../text/store.ts';
import { openFile, type Tab, tabs } from '../tabs.ts';
import { fileProvider } from './file-provider.ts';

export interface Document {
  path: string;
  model: monaco.editor.ITextModel;
  /** Absent for a source with no file. */
  file?: IReference<ITextFileEditorModel>;
}

interface Loaded extends Document {
  release(): void;
}

/** Drops the draft of a tab that has closed, and offers it back. */
function discard(keeper: Keeper): void {
  const { unsaved } = keeper;
  keeper.drop();
  if (unsaved.unedited) return;
  notify({
    topic: `discarded ${unsaved.path}`,
    informs: true,
    message: `Your edits to ${baseName(unsaved.path)} were discarded.`,
    actions: [{ title: 'Undo', run: () => restoreDraft(new Keeper(() => unsaved), true) }],
  });
}

/** Monaco would offer to take U+2028 and U+2029 out of a file. */
function leaveSeparators(editor: monaco.editor.ICodeEditor): void {
  editor.updateOptions({ unusualLineTerminators: 'off' });
}

/** The text models behind the tabs. */
export class Documents {
  readonly #open = new Map<string, Promise<Loaded>>();
  readonly #listeners: ((document: Document) => void)[] = [];
  /** A model outlives its tab while a peek shows it, and keeps what the listeners gave it. */
  readonly #announced = new WeakSet<monaco.editor.ITextModel>();

  /** Lets Monaco's services read and write the gateway's files. */
  readonly provider = fileProvider(async (path) => {
    const text = textAt(path);
    if (!text) throw new Failure('wrong-state', `${path} has no tab, so it can't be saved.`);
    await text.write();
  });

  /** Call it once Monaco's services have started. */
  start(): void {
    monaco.editor.onDidCreateModel((model) => this.#adopt(model));
    monaco.editor.getEditors().forEach(leaveSeparators);
    // It is told of an editor whose constructor is still running.
    monaco.editor.onDidCreateEditor((editor) => queueMicrotask(() => leaveSeparators(editor)));
    saveOnFocusChange();
    effect(() => {
      const current = tabs.value;
      untracked(() => this.#follow(current));
    });
  }

  /** Calls back once for each model, when it first gets a tab. What a listener adds should end with the model. */
  onOpen(listener: (document: Document) => void): void {
    this.#listeners.push(listener);
  }

  get(tab: Tab): Promise<Document> {
    const document = this.#open.get(tab.path) ?? (tab.detached ? this.#loadDetached(tab) : this.#loadFile(tab));
    this.#open.set(tab.path, document);
    return document;
  }

  /** Takes in changes on disk now, without waiting to be told of them. */
  async refresh(): Promise<void> {
    await Promise.all(openTexts.peek().map((text) => text.refresh()));
  }

  /** Gives a tab to a file that was edited without one, as by a rename, so that its edits can be seen and saved. */
  #adopt(model: monaco.editor.ITextModel): void {
    if (model.uri.scheme !== 'file') return;
    const path = pathOfUri(model.uri);
    model.onDidChangeContent(() => {
      if (!textAt(path) && !tabs.peek().some((tab) => tab.path === path)) void openFile(path, { background: true });
    });
    model.onWillDispose(() => this.#open.has(path) || forgetFile(path));
  }

  /** Makes the documents match the tabs. */
  #follow(current: Tab[]): void {
    for (const [path, document] of this.#open) {
      if (current.some((tab) => tab.path === path && !tab.problem)) continue;
      this.#open.delete(path);
      void document.then(
        ({ release }) => release(),
        () => {},
      );
    }
    for (const tab of current) if (!tab.problem) this.get(tab).catch(() => {});
  }

  #announce(document: Document): void {
    if (this.#announced.has(document.model)) return;
    this.#announced.add(document.model);
    for (const listener of this.#listeners) listener(document);
  }

  async #loadDetached({ path, name, text }: Tab): Promise<Loaded> {
    const uri = monaco.Uri.from({
      scheme: 'inmemory',
      authority: 'adapter',
      path: `/${encodeURIComponent(path)}/${name}`,
    });
    const model = monaco.editor.createModel(text, undefined, uri);
    const document = { path, model, release: () => model.dispose() };
    this.#announce(document);
    return document;
  }

  async #loadFile({ path }: Tab): Promise<Loaded> {
    const base = await readFile(path);
    const file = await createModelReference(monaco.Uri.file(path));
    const text = new OpenText({ ...base, path }, file.object);
    const stopSaving = saveAfterDelay(text);
    const release = (): void => {
      stopSaving();
      const keeper = text.close();
      if (keeper) discard(keeper);
      text.forgetEdits();
      openTexts.value = openTexts.peek().filter((other) => other !== text);
      file.dispose();
    };
    const document = { path, file, model: text.model, release };
    openTexts.value = [...openTexts.peek(), text];
    this.#announce(document);
    text.takeWaiting();
    // It may have been read a while ago, before anything listened for its changes.
    void text.refresh();
    return document;
  }
}
