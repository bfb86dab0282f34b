import type { ITextFileEditorModel } from '@codingame/monaco-vscode-api/monaco';
import { signal } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { type ErrorCode, Failure, problemOf } from '#shared/errors.ts';
import type { FileContent, SaveRequest } from '#shared/files/content.ts';
import type { Edit } from '#shared/text/edits.ts';
import type { Encoding } from '#shared/text/encodings.ts';
import { restoreLineEnds } from '#shared/text/line-ends.ts';
import { editorText, type LineEnd, lineEndsIn } from '#shared/text/lines.ts';
import { Turns } from '#shared/turns.ts';
import { tabs, updateTab } from '../../editor/tabs.ts';
import { settingsFor } from '../../settings/store.ts';
import { embedded } from '../../shell/embedded.ts';
import { notify } from '../../shell/notices.ts';
import { baseName, rootOf } from '../../shell/workspace.ts';
import { type Base, fetchFile, putFile, rememberFile } from '../content.ts';
import { Keeper, type Unsaved } from '../drafts/keeper.ts';
import { stopWaiting, waiting } from '../store.ts';
import { type Model, showText } from './edits.ts';
import { applyIndentation, applyStyle, format } from './tidy.ts';

export interface SaveOptions {
  /** The user didn't ask for this save. */
  auto?: 'afterDelay' | 'onFocusChange';
  encoding?: Encoding;
}

/** Failures that tell of the file, not of the link. */
const UNREADABLE: ErrorCode[] = ['not-found', 'not-text', 'too-large', 'read-only'];

/** Enough of a text to tell its commonest line end. */
const SAMPLE = 100_000;

/** A file's text in the editor, and how it stands to the disk. Its model has LF line ends, whatever the file has. */
export class OpenText {
  readonly path: string;
  readonly model: Model;
  readonly base;
  /** What is on disk, while that isn't what the unsaved edits were made on. */
  readonly theirs = signal<FileContent | undefined>(undefined);
  /** What the next save converts the line ends to. */
  readonly lineEnds = signal<LineEnd | undefined>(undefined);
  readonly indentation;
  /** Monaco's class has `setDirty`, though its interface doesn't say so. */
  readonly #file: ITextFileEditorModel & { setDirty(dirty: boolean): void };
  /** Reads and saves take turns, so that a read from before a save can't be taken for a change after it. */
  readonly #turns = new Turns();
  readonly #subscriptions: monaco.IDisposable[];
  #keeper: Keeper | undefined;
  /** The edits since the text was last the file's, until there is a draft to take them. */
  #firstEdits: Edit[] | undefined;
  #nextRefresh: Promise<void> | undefined;
  /** Monaco reports only that a write failed, so the cause is kept here. */
  #saving: SaveOptions & { error?: unknown } = {};
  #closed = false;

  constructor(base: Base, file: ITextFileEditorModel) {
    const model = file.textEditorModel as unknown as Model;
    this.path = base.path;
    this.model = model;
    this.base = signal(base);
    this.#file = file as ITextFileEditorModel & { setDirty(dirty: boolean): void };
    const { dirty } = this;
    model.setEOL(monaco.editor.EndOfLineSequence.LF);
    if (!dirty) this.load(base);
    if (Object.keys(base.style).length > 0) applyIndentation(model, base.style);
    this.indentation = signal(model.getOptions());
    this.#subscriptions = [
      model.onDidChangeOptions(() => {
        this.indentation.value = model.getOptions();
      }),
      model.onDidChangeContent(({ changes }) => {
        const edits = changes.map(({ rangeOffset: start, rangeLength, text }) => ({
          start,
          end: start + rangeLength,
          text,
        }));
        if (this.#keeper) this.#keeper.edit(edits);
        else this.#firstEdits = this.#firstEdits?.concat(edits);
      }),
      // A reload passes through being unsaved, which nothing need see.
      file.onDidChangeDirty(() => queueMicrotask(() => this.#settle())),
    ];
    if (dirty) this.#settle();
  }

  get dirty(): boolean {
    return this.#file.isDirty();
  }

  /** What the file held when it was last seen. */
  get disk(): Base {
    return this.theirs.peek() ?? this.base.peek();
  }

  get unsaved(): Unsaved {
    return { ...this.#facts(), text: this.model.getValue() };
  }

  /** Replaces the text with a file's, as saved. It can be undone. */
  load(content: Base): void {
    this.theirs.value = undefined;
    this.lineEnds.value = undefined;
    showText(this.model, editorText(content.text));
    this.#file.setDirty(false);
    this.#firstEdits = [];
    this.rebase(content);
  }

  /** Takes `content` for what the edits were made on, so that a save may replace it. */
  rebase(content: Base, saved = false): void {
    const before = this.base.peek();
    const base = { ...content, path: this.path };
    this.base.value = base;
    if (this.theirs.peek()?.revision === base.revision) this.theirs.value = undefined;
    rememberFile(base);
    if (JSON.stringify(base.style) !== JSON.stringify(before.style)) applyIndentation(this.model, base.style);
    // A save is about to make the draft needless.
    if (!saved && (base.revision !== before.revision || base.encoding !== before.encoding)) this.#keeper?.rewrite();
    queueMicrotask(() => this.#show());
  }

  /** Replaces the text, as an edit. */
  replace(text: string): void {
    showText(this.model, editorText(text));
  }

  convertLineEnds(kind: LineEnd | undefined): void {
    this.lineEnds.value = kind === this.base.peek().lineEnds ? undefined : kind;
    this.#file.setDirty(this.#differs());
    this.#keeper?.rewrite();
  }

  /** Takes in a waiting draft of this file, unless that would replace other unsaved edits. */
  takeWaiting(): void {
    for (const keeper of waiting.peek()) {
      const { path, text, lineEnds, unedited } = keeper.unsaved;
      if (path !== this.path) continue;
      if (unedited || (text === this.model.getValue() && lineEnds === this.lineEnds.peek() && this.dirty)) {
        stopWaiting(keeper);
        // A deleted file's text has been kept anew by now.
        queueMicrotask(() => keeper.drop());
      } else if (!this.dirty) this.take(keeper);
    }
  }

  /** Shows a draft, as edits that can be undone. */
  take(keeper: Keeper): void {
    const { text, revision, encoding, lineEnds } = keeper.unsaved;
    const { disk } = this;
    stopWaiting(keeper);
    this.#keeper?.drop();
    this.#keeper = keeper;
    keeper.follow(() => this.unsaved);
    this.replace(text);
    this.lineEnds.value = lineEnds;
    if (revision === disk.revision || disk.missing) this.rebase({ ...disk, revision, encoding });
    else {
      // The text that it was made on is gone.
      this.rebase({ ...disk, revision, encoding, text });
      this.theirs.value = disk;
    }
    this.#file.setDirty(this.#differs() || disk.missing !== undefined);
  }

  /** Takes in what has happened on disk. */
  refresh(): Promise<void> {
    this.#nextRefresh ??= this.#turns.take(async () => {
      this.#nextRefresh = undefined;
      const found = await fetchFile(this.path).catch(problemOf);
      if (this.#closed) return;
      if (!('code' in found)) this.#takeIn(found);
      // A library's file that goes away is nothing that the user could lose or save.
      else if (UNREADABLE.includes(found.code) && (rootOf(this.path) || !this.base.peek().readOnly)) {
        this.theirs.value = undefined;
        this.rebase({ ...this.base.peek(), readOnly: undefined, missing: found });
      }
    });
    return this.#nextRefresh;
  }

  /** Rejects with the cause if the file was not written. */
  save(options: SaveOptions): Promise<void> {
    return this.#turns.take(async () => {
      const { missing, style } = this.base.peek();
      if (this.#closed || !(this.dirty || missing || options.encoding)) return;
      const name = baseName(this.path);
      if (this.theirs.peek()) throw new Failure('changed-on-disk', `${name} has changed on disk.`);
      const typing = options.auto === 'afterDelay';
      if (this.dirty && !typing && settingsFor(this.path)['editor.formatOnSave'] && !(await format(this.model)))
        notify({ topic: 'format', informs: true, message: `${name} was not formatted: the formatter took too long.` });
      if (this.#closed) return;
      if (this.dirty) applyStyle(this.model, style, typing);
      this.#saving = { ...options };
      await this.#file.save({ force: true, ignoreErrorHandler: true }).catch((error: unknown) => {
        this.#saving.error ??= error;
      });
      const { error } = this.#saving;
      this.#saving = {};
      if (error) throw error;
      // Edits made meanwhile are now based on what was saved.
      if (this.dirty) this.#keeper?.rewrite();
    });
  }

  /** What to send to have the editor's text saved, at this path or another. */
  request(): SaveRequest {
    const { text: original, encoding, lineEnds: usual, missing } = this.base.peek();
    const [text, lineEnds] = [this.model.getValue(), this.lineEnds.peek()];
    if (!missing || lineEnds) return { text, readAs: encoding, lineEnds: lineEnds ?? 'keep' };
    // The gateway has no file to take the line ends from.
    return { text: restoreLineEnds(original, text, usual === 'mixed' ? 'lf' : usual), readAs: encoding };
  }

  /** The write that Monaco makes in the course of a save. */
  async write(): Promise<void> {
    const saving = this.#saving;
    const base = this.base.peek();
    const request = this.request();
    try {
      // A file that has been deleted unseen has no line ends left to keep.
      const create = base.missing && !saving.auto ? undefined : 'never';
      const saved = await putFile(this.path, {
        ...request,
        revision: base.revision,
        encoding: saving.encoding,
        create,
      });
      if (this.#closed) return;
      if (this.lineEnds.peek() === request.lineEnds) this.lineEnds.value = undefined;
      const kind = saved.lineEnds;
      const text = restoreLineEnds(kind === 'mixed' ? base.text : '', request.text, kind === 'mixed' ? 'lf' : kind);
      this.rebase({ ...saved, text, style: base.style }, true);
    } catch (error) {
      saving.error = error;
      throw error;
    }
  }

  /** Hands over the draft, if there is one. Edits after this aren't kept. */
  close(): Keeper | undefined {
    if (this.#closed) return undefined;
    this.#keep();
    this.#closed = true;
    for (const subscription of this.#subscriptions) subscription.dispose();
    this.#keeper?.freeze();
    return this.#keeper;
  }

  /** Monaco holds on to a model for as long as it has unsaved edits, and others may be showing this one. */
  forgetEdits(): void {
    if (this.dirty) this.replace(this.disk.text);
    this.#file.setDirty(false);
    rememberFile(this.disk);
  }

  #takeIn(now: FileContent): void {
    const base = this.base.peek();
    const { style, readOnly } = now;
    const unchanged = now.revision === base.revision;
    if (!this.dirty && unchanged && now.encoding === base.encoding && !base.missing) this.rebase(now);
    else if (!this.dirty || (editorText(now.text) === this.model.getValue() && !this.lineEnds.peek())) this.load(now);
    else if (unchanged || (!base.missing && editorText(now.text) === editorText(base.text))) {
      // At most its line ends or its encoding have changed, which the edits don't touch.
      this.theirs.value = undefined;
      this.rebase(unchanged && now.encoding !== base.encoding ? { ...base, style, readOnly, missing: undefined } : now);
    } else {
      this.rebase({ ...base, style, readOnly, missing: undefined });
      if (this.theirs.peek()?.revision !== now.revision) this.theirs.value = { ...now, path: this.path };
    }
  }

  #facts(): Omit<Unsaved, 'text'> {
    const { text, revision, encoding, lineEnds } = this.base.peek();
    return {
      path: this.path,
      revision,
      encoding,
      lineEnds: this.lineEnds.peek(),
      usualEnd: lineEnds === 'mixed' ? lineEndsIn(text.slice(0, SAMPLE))[0] : lineEnds,
      unedited: !this.dirty,
      shown: true,
    };
  }

  #differs(): boolean {
    if (this.theirs.peek() || this.lineEnds.peek()) return true;
    return editorText(this.model.getValue()) !== editorText(this.base.peek().text);
  }

  /** Monaco takes an Undo back to its last saved version for saved, though the disk may have moved on since. */
  #settle(): void {
    if (this.#closed) return;
    if (!this.dirty && this.#differs()) this.#file.setDirty(true);
    this.#keeper?.rewrite();
    this.#show();
  }

  #show(): void {
    if (this.#closed) return;
    const { dirty } = this;
    const { readOnly } = this.base.peek();
    const tab = tabs.peek().find(({ path }) => path === this.path);
    if (tab?.dirty !== dirty || tab.readOnly !== readOnly) updateTab(this.path, { dirty, readOnly });
    this.#keep();
  }

  /** There is a draft for as long as the editor has a text that the disk hasn't. */
  #keep(): void {
    if (embedded) return;
    const { missing } = this.base.peek();
    if (this.dirty || missing) {
      const edits = missing ? undefined : this.#firstEdits;
      const fromFile = edits && { facts: this.#facts(), edits, length: this.model.getValueLength() };
      this.#keeper ??= new Keeper(() => this.unsaved, { fromFile });
      this.#firstEdits = undefined;
    } else {
      this.#keeper?.drop();
      this.#keeper = undefined;
      this.#firstEdits = [];
    }
  }
}
