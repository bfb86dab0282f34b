import { createModelReference, type IReference, type ITextFileEditorModel } from '@codingame/monaco-vscode-api/monaco';
import { effect } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { Failure } from '#shared/errors.ts';
import { fetchFile, forgetFile, readFile, rememberFile, writeFile } from '../../text/content.ts';
import { openFile, type Tab, tabs, updateTab } from '../tabs.ts';
import { fileProvider } from './file-provider.ts';

export interface Document {
  path: string;
  model: monaco.editor.ITextModel;
  /** Absent for a source with no file. */
  file?: IReference<ITextFileEditorModel>;
  view?: monaco.editor.ICodeEditorViewState | null;
}

/** The text models behind the tabs. */
export class Documents {
  readonly #open = new Map<string, Promise<Document>>();
  /** Saves under way. Monaco's services report only that a write failed, so the cause is kept here. */
  readonly #saves = new Map<string, { overwrite: boolean; error?: unknown }>();
  readonly #listeners: ((document: Document) => void)[] = [];

  /** Lets Monaco's services read and write the gateway's files. */
  readonly provider = fileProvider((path, text) => this.write(path, text));

  /** Call it once Monaco's services have started. */
  start(): void {
    monaco.editor.onDidCreateModel((model) => this.adopt(model));
    addEventListener('focus', () => void this.refresh());
    effect(() => this.follow(tabs.value));
  }

  /** Calls back with each document as it is opened. */
  onOpen(listener: (document: Document) => void): void {
    this.#listeners.push(listener);
  }

  get(tab: Tab): Promise<Document> {
    const document = this.#open.get(tab.path) ?? this.#load(tab);
    this.#open.set(tab.path, document);
    return document;
  }

  /** Gives a tab to a file that was edited without one, as by a rename, so that its edits can be seen and saved. */
  adopt(model: monaco.editor.ITextModel): void {
    if (model.uri.scheme !== 'file') return;
    const path = model.uri.fsPath;
    model.onDidChangeContent(() => {
      if (!this.#open.has(path) && !tabs.peek().some((tab) => tab.path === path))
        void openFile(path, { background: true });
    });
    model.onWillDispose(() => forgetFile(path));
  }

  /** Makes the documents match the tabs. */
  follow(current: Tab[]): void {
    for (const [path, document] of this.#open) {
      if (current.some((tab) => tab.path === path && !tab.problem)) continue;
      this.#open.delete(path);
      void document.then(release, () => {});
    }
    for (const tab of current) if (!tab.problem) this.get(tab).catch(() => {});
  }

  async save(path: string, overwrite: boolean): Promise<void> {
    const file = (await this.#open.get(path))?.file?.object;
    if (!file) return;
    const save = this.#saves.get(path) ?? { overwrite };
    this.#saves.set(path, save);
    const saved = await file.save({ ignoreErrorHandler: true }).catch(() => false);
    this.#saves.delete(path);
    // Typing during a save leaves the file unsaved again, which is no failure.
    if (!saved && save.error) throw save.error;
  }

  /** The write that Monaco's services make for a save. */
  readonly write = async (path: string, text: string): Promise<void> => {
    const save = this.#saves.get(path);
    try {
      await writeFile(path, text, save?.overwrite ?? false);
    } catch (error) {
      if (save) save.error = error;
      throw new Failure('internal', 'The file was not written.');
    }
  };

  /** Replaces the text with what is on disk. It can be undone. */
  async revert(path: string): Promise<void> {
    rememberFile(await fetchFile(path));
    await (await this.#open.get(path))?.file?.object.revert({ force: true });
  }

  /** Takes in changes on disk to files that have no unsaved edits. */
  async refresh(): Promise<void> {
    const one = async ({ path, file }: Document): Promise<void> => {
      if (!file) return;
      const before = await readFile(path);
      const now = await fetchFile(path);
      if (now.revision === before.revision || file.object.isDirty() || (await readFile(path)) !== before) return;
      rememberFile(now);
      await file.object.revert({ force: true });
    };
    await Promise.allSettled([...this.#open.values()].map((document) => document.then(one)));
  }

  async #load({ path, name, text, detached }: Tab): Promise<Document> {
    let document: Document;
    if (detached) {
      const uri = monaco.Uri.from({
        scheme: 'inmemory',
        authority: 'adapter',
        path: `/${encodeURIComponent(path)}/${name}`,
      });
      document = { path, model: monaco.editor.createModel(text, undefined, uri) };
    } else {
      const file = await createModelReference(monaco.Uri.file(path));
      const showDirty = (): void => updateTab(path, { dirty: file.object.isDirty() });
      file.object.onDidChangeDirty(showDirty);
      showDirty();
      document = { path, file, model: file.object.textEditorModel as unknown as monaco.editor.ITextModel };
    }
    for (const listener of this.#listeners) listener(document);
    return document;
  }
}

async function release({ model, file }: Document): Promise<void> {
  if (!file) return model.dispose();
  // Monaco holds on to a model for as long as it has unsaved edits.
  if (file.object.isDirty()) await file.object.revert();
  file.dispose();
}
