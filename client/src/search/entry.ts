// A file as quick open holds it, with what can be worked out before any key is pressed.
import { fold } from './fuzzy.ts';

export interface Part {
  text: string;
  folded: string;
  /** See `lettersOf`. */
  letters: number;
}

/** The name is its own part. */
export interface Entry extends Part {
  /** With its last slash. Files that are listed together share the very object. */
  folder: Part;
  /** The code of the name's first letter. */
  initial: number;
  /** Of equal matches, the shorter name wins, and then the shorter path. */
  size: number;
  root: number;
  /** From the root, exactly as on disk. */
  way: string;
}

/** A bit for each letter that a text holds, and a few shared by all else. It rules out most files at once. */
export function lettersOf(folded: string): number {
  let bits = 0;
  for (let at = 0; at < folded.length; at++) {
    const code = folded.charCodeAt(at);
    bits |= 1 << (code >= 97 && code <= 122 ? code - 97 : 26 + (code % 4));
  }
  return bits;
}

let lastFolder: Part = { text: '', folded: '', letters: 0 };

export function entryOf(root: number, way: string, prefix = ''): Entry {
  // macOS stores accents apart from their letters, and keyboards type them joined.
  const shown = (prefix + way).normalize();
  const text = shown.slice(shown.lastIndexOf('/') + 1);
  const above = shown.slice(0, shown.length - text.length);
  if (above !== lastFolder.text) lastFolder = { text: above, folded: fold(above), letters: lettersOf(fold(above)) };
  const folded = fold(text);
  const size = Math.min(text.length, 99) * 100 + Math.min(above.length >> 1, 99);
  return {
    text,
    folded,
    letters: lettersOf(folded),
    folder: lastFolder,
    initial: folded.charCodeAt(0),
    size,
    root,
    way,
  };
}

/** The path as it is shown. */
export function shownPath({ folder, text }: Entry): string {
  return folder.text + text;
}
