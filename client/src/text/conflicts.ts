// The ways to settle two texts for one file. Whichever loses is set aside first.
import { compare, endComparison } from '../editor/comparison.ts';
import { baseName } from '../shell/workspace.ts';
import { setAside } from './aside.ts';
import type { Keeper } from './drafts/keeper.ts';
import type { OpenText } from './monaco/open-text.ts';
import { saveText } from './saving.ts';
import { stopWaiting } from './store.ts';

export interface Way {
  title: string;
  run(): unknown;
}

async function keepMine(text: OpenText): Promise<boolean> {
  const theirs = text.theirs.peek();
  if (!theirs) return saveText(text);
  const offer = await setAside(text.path, theirs.text, 'The text on disk');
  // If the disk has changed again, this save is refused like any other.
  text.rebase(theirs);
  const saved = await saveText(text);
  if (saved) offer(`${baseName(text.path)} now has your text. The one that was on disk has been kept.`);
  return saved;
}

async function useTheirs(text: OpenText): Promise<void> {
  const offer = await setAside(text.path, text.model.getValue(), 'Your edits');
  const theirs = text.theirs.peek();
  if (!theirs) return;
  text.load(theirs);
  offer(`${baseName(text.path)} now shows the text on disk. Yours has been kept.`);
}

export function waysWithDisk(text: OpenText): Way[] {
  return [
    { title: 'Save Mine', run: () => keepMine(text) },
    { title: 'Use Disk Version', run: () => useTheirs(text) },
  ];
}

export async function compareWithDisk(text: OpenText): Promise<void> {
  const { path, theirs } = text;
  const shown = theirs.peek();
  if (!shown) return;
  await compare({
    path,
    other: { title: 'On Disk', text: shown.text },
    title: 'Your Edits',
    actions: waysWithDisk(text),
  });
  // The user must not settle by a text that is no longer the disk's.
  const stop = theirs.subscribe((now) => {
    if (now === shown) return;
    endComparison(path);
    queueMicrotask(() => stop());
  });
}

/** For a second draft of the file, from a page that has gone. */
export function waysWithDraft(text: OpenText, other: Keeper): Way[] {
  const name = baseName(text.path);
  const keep = async (): Promise<void> => {
    const offer = await setAside(text.path, other.unsaved.text, 'Edits from another page');
    stopWaiting(other);
    other.drop();
    offer(`The other edits to ${name} have been set aside.`);
  };
  const use = async (): Promise<void> => {
    const offer = text.dirty && (await setAside(text.path, text.model.getValue(), 'Your edits'));
    text.take(other);
    if (offer) offer(`${name} now shows the other edits. The text that it had has been kept.`);
  };
  return [
    { title: 'Keep This Text', run: keep },
    { title: 'Use the Other Edits', run: use },
  ];
}

export function compareWithDraft(text: OpenText, other: Keeper): Promise<void> {
  return compare({
    path: text.path,
    other: { title: 'From Another Page', text: other.unsaved.text },
    title: 'This Text',
    actions: waysWithDraft(text, other),
  });
}
