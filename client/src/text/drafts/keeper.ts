import type { Draft } from '#shared/text/drafts.ts';
import type { Edit } from '#shared/text/edits.ts';
import { newId } from '../../shell/new-id.ts';
import { removeCopy, storeCopy, thisPage } from './browser.ts';
import { isLinked, send } from './socket.ts';

export type Unsaved = Omit<Draft, 'version' | 'id' | 'page' | 'seq' | 'at'>;

interface Start {
  /** The draft that this one was restored from, which goes once this one is safe. */
  replaces?: string;
  /** The text is the file's after these edits, so the gateway can make it by itself. */
  fromFile?: { facts: Omit<Unsaved, 'text'>; edits: Edit[]; length: number } | undefined;
}

/** Up to this length, copying a text into the browser's storage at every key goes unnoticed. */
const SMALL_TEXT = 100_000;
/** No browser's storage takes more. */
const LARGEST_COPY = 5_000_000;
/** A longer text is copied when typing has paused for this long and the gateway still hasn't confirmed it. */
const PAUSE_MS = 1000;
/** After this many edits the draft is sent whole, so that it stays quick to read. */
const MOST_EDITS = 3000;
const RETRY_MS = 3000;

export const keepers = new Map<string, Keeper>();

/** Has the gateway forget a draft, now or when the link is back. */
export function dropDraft(id: string): void {
  if (!storeCopy({ version: 1, id, dropped: true })) removeCopy(id);
  send({ type: 'drop', id });
}

/** Keeps one unsaved text: in the gateway, and until that confirms it, in the browser. */
export class Keeper {
  readonly id = newId();
  #read: () => Unsaved;
  #replaces: string | undefined;
  #length = 0;
  #edits = 0;
  #failures = 0;
  /** The last change, the last that the gateway has confirmed, and the last that the browser holds. */
  #seq = 0;
  #confirmed = 0;
  #copied = 0;
  /** Whether the gateway has been sent every change, so that the next may go by itself. */
  #inStep = false;
  #rewriting = false;
  #timer: number | undefined;

  constructor(read: () => Unsaved, { replaces, fromFile }: Start = {}) {
    this.#read = read;
    this.#replaces = replaces;
    keepers.set(this.id, this);
    if (fromFile && fromFile.length > SMALL_TEXT && fromFile.edits.length <= MOST_EDITS) {
      const { facts, edits, length } = fromFile;
      this.#seq++;
      this.#length = length;
      this.#inStep = send({ type: 'begin', draft: { ...facts, ...this.#stamp() }, edits, length });
      this.#copySoon();
    } else this.rewrite();
  }

  get unsaved(): Unsaved {
    return this.#read();
  }

  /** Takes the text from somewhere else from now on. */
  follow(read: () => Unsaved): void {
    this.#read = read;
    this.rewrite();
  }

  /** Stops following an editor, and keeps what that holds now. */
  freeze(changes: Partial<Unsaved> = {}): void {
    const unsaved = { ...this.#read(), shown: false, ...changes };
    this.follow(() => unsaved);
  }

  /** Keeps the whole draft anew, once the changes that are being told have all been. */
  rewrite(): void {
    if (this.#rewriting) return;
    this.#rewriting = true;
    queueMicrotask(() => {
      this.#rewriting = false;
      if (!keepers.has(this.id)) return;
      this.#seq++;
      const draft = this.#draft();
      this.#length = draft.text.length;
      this.#edits = 0;
      this.#inStep = send({ type: 'put', draft });
      this.#copySoon();
    });
  }

  edit(edits: Edit[]): void {
    if (this.#rewriting) return;
    this.#edits += edits.length;
    if (this.#inStep && this.#edits > MOST_EDITS) {
      this.rewrite();
      return;
    }
    this.#seq++;
    for (const { start, end, text } of edits) this.#length += text.length - (end - start);
    this.#inStep &&= send({ type: 'edit', id: this.id, seq: this.#seq, edits });
    this.#copySoon();
  }

  confirmed(seq: number): void {
    this.#confirmed = seq;
    this.#failures = 0;
    if (this.#replaces) dropDraft(this.#replaces);
    this.#replaces = undefined;
    if (seq >= this.#copied) removeCopy(this.id);
  }

  /** Tells whether the user should know. The first failure may only mean that the file had just changed. */
  failed(): boolean {
    if (!this.#inStep) return false;
    this.#inStep = false;
    const again = this.#failures++ > 0;
    setTimeout(() => this.#inStep || this.rewrite(), again ? RETRY_MS : 0);
    return again;
  }

  /** For a page that is about to go. Tells whether the next is sure to find the text, wherever the gateway is then. */
  secure(): boolean {
    if (this.#confirmed === this.#seq) return true;
    if (!this.#copy()) return false;
    // Or the next page would offer the draft that this one grew from as other edits.
    if (this.#replaces) storeCopy({ version: 1, id: this.#replaces, dropped: true });
    return this.#inStep && isLinked();
  }

  drop(): void {
    clearTimeout(this.#timer);
    keepers.delete(this.id);
    dropDraft(this.id);
    if (this.#replaces) dropDraft(this.#replaces);
  }

  #stamp(): Omit<Draft, keyof Unsaved> {
    return { version: 1, id: this.id, page: thisPage, seq: this.#seq, at: Date.now() };
  }

  #draft(): Draft {
    return { ...this.#read(), ...this.#stamp() };
  }

  #copySoon(): void {
    clearTimeout(this.#timer);
    if (this.#length <= SMALL_TEXT) this.#copy();
    else this.#timer = setTimeout(() => this.#confirmed === this.#seq || this.#copy(), PAUSE_MS);
  }

  #copy(): boolean {
    if (this.#copied < this.#seq && this.#length <= LARGEST_COPY && storeCopy(this.#draft())) this.#copied = this.#seq;
    return this.#copied === this.#seq;
  }
}
