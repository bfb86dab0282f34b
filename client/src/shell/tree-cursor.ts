// Moving about in a tree that is given as its visible rows.
import { batch, signal } from '@preact/signals';

export interface TreeItem {
  key: string;
  depth: number;
  /** What typing finds it by. Without it, that is the row's text while it is in the page. */
  label?: string;
}

/** By row: its parent's index or -1, its place among its siblings from 1, and how many those are. */
export interface Family {
  parent(index: number): number;
  place(index: number): number;
  siblings(index: number): number;
}

export function familyOf(items: readonly TreeItem[]): Family {
  const parents = new Int32Array(items.length);
  const places = new Int32Array(items.length);
  // Shifted by one, for the rows with no parent.
  const children = new Int32Array(items.length + 1);
  items.forEach(({ depth }, index) => {
    let parent = index - 1;
    while (parent >= 0 && (items[parent]?.depth ?? 0) >= depth) parent = parents[parent] ?? -1;
    parents[index] = parent;
    places[index] = children[parent + 1] = (children[parent + 1] ?? 0) + 1;
  });
  const parent = (index: number): number => parents[index] ?? -1;
  return { parent, place: (index) => places[index] ?? 1, siblings: (index) => children[parent(index) + 1] ?? 1 };
}

/** After this pause, typing begins a new name. */
const TYPING_MS = 800;

/** The row that has the keyboard, and the rows that are marked with it. */
export class TreeCursor {
  /** It may name a row that is yet to come. */
  readonly key = signal<string | undefined>(undefined);
  readonly marked = signal<ReadonlySet<string>>(new Set());
  #index = 0;
  #claim: object | undefined;
  #anchor: string | undefined;
  #sought: { items: readonly TreeItem[]; key: string | undefined } | undefined;
  #typed = { text: '', at: 0 };

  /** If its row has gone, the cursor is on the one that took its place. */
  indexIn(items: readonly TreeItem[]): number {
    const key = this.key.value;
    if (items[this.#index]?.key !== key && (this.#sought?.items !== items || this.#sought.key !== key)) {
      const found = items.findIndex((item) => item.key === key);
      this.#sought = found < 0 ? { items, key } : undefined;
      if (found >= 0) this.#index = found;
    }
    return Math.max(0, Math.min(this.#index, items.length - 1));
  }

  /** The marked rows, or else the cursor's. */
  chosen<T extends TreeItem>(items: readonly T[]): T[] {
    const marked = this.marked.value;
    const found = marked.size > 0 ? items.filter(({ key }) => marked.has(key)) : [];
    const index = this.indexIn(items);
    return found.length > 0 ? found : items.slice(index, index + 1);
  }

  goTo(key: string | undefined, marked: Iterable<string> = []): void {
    this.#anchor = undefined;
    batch(() => {
      this.key.value = key;
      this.marked.value = new Set(marked);
    });
  }

  /** For work that will move the cursor when it ends. Tells if it still may: the user has neither moved nor begun more. */
  claim(): () => boolean {
    const claim = {};
    this.#claim = claim;
    return () => this.#claim === claim;
  }

  /** `toggle` marks or unmarks the row too, and `range` marks all from where marking began. */
  moveTo(items: readonly TreeItem[], index: number, marking?: 'toggle' | 'range'): void {
    const key = items[index]?.key;
    if (key === undefined) return;
    const anchor = this.#anchor ?? items[this.indexIn(items)]?.key;
    let marked = new Set<string>();
    if (marking === 'range') {
      const found = items.findIndex((item) => item.key === anchor);
      const from = found < 0 ? index : found;
      marked = new Set(items.slice(Math.min(from, index), Math.max(from, index) + 1).map((item) => item.key));
    } else if (marking) {
      marked = new Set(this.key.peek() === undefined ? [] : this.chosen(items).map((item) => item.key));
      if (!marked.delete(key)) marked.add(key);
    }
    this.#index = index;
    this.#claim = undefined;
    this.goTo(key, marked);
    if (marking === 'range') this.#anchor = anchor;
  }

  /** Takes a typed character, and gives the next row whose label begins with what has been typed. */
  type(character: string, items: readonly TreeItem[], textOf: (index: number) => string, now: number): number {
    const text = (now - this.#typed.at < TYPING_MS ? this.#typed.text : '') + character.toLowerCase();
    this.#typed = { text, at: now };
    // One letter, again and again, goes through the rows that begin with it.
    const repeated = [...text].every((letter) => letter === text[0]);
    const at = this.indexIn(items);
    const seek = (start: string, first: number): number | undefined => {
      for (let step = 0; step < items.length; step++) {
        const index = (first + step) % items.length;
        if ((items[index]?.label ?? textOf(index)).slice(0, start.length).toLowerCase() === start) return index;
      }
      return undefined;
    };
    return (
      (text.length > 1 ? seek(text, at) : undefined) ?? (repeated ? seek(text.slice(0, 1), at + 1) : undefined) ?? at
    );
  }
}
