// Replacing in one file: in its model if it has a tab, and otherwise by the read and save that the editor uses.
import { Failure } from '#shared/errors.ts';
import type { SaveRequest } from '#shared/files/content.ts';
import { isStillThere } from '#shared/search/match.ts';
import { applyEdits, type Edit } from '#shared/search/replace.ts';
import type { Tab } from '../editor/tabs.ts';
import { fetchFile, putFile } from '../text/content.ts';
import { fileTabs, type Model, modelOf, rangeOf } from './models.ts';

export interface Replaced {
  count: number;
  /** It is in the editor, and not yet on disk. */
  unsaved: boolean;
  /** Fails, and changes nothing, if the file has been edited since. */
  undo(): Promise<void>;
}

const EDITED = 'It has been edited since the replacement.';

function tabOf(path: string): Tab | undefined {
  return fileTabs().find((tab) => tab.path === path);
}

function inModel(model: Model, edits: Edit[]): Replaced {
  const lineOf = (line: number): string | undefined =>
    line <= model.getLineCount() ? model.getLineContent(line) : undefined;
  const made = edits.filter(({ match }) => isStillThere(match, lineOf(match.line)));
  if (made.length > 0) {
    model.pushStackElement();
    model.pushEditOperations(
      null,
      made.map(({ match, text }) => ({ range: rangeOf(match), text })),
      () => null,
    );
    model.pushStackElement();
  }
  const version = model.getAlternativeVersionId();
  const undo = async (): Promise<void> => {
    if (model.isDisposed()) throw new Failure('wrong-state', 'Its tab has been closed since the replacement.');
    if (model.getAlternativeVersionId() !== version) throw new Failure('wrong-state', EDITED);
    await model.undo();
  };
  return { count: made.length, unsaved: true, undo };
}

async function onDisk(path: string, edits: Edit[]): Promise<Replaced> {
  const before = await fetchFile(path);
  if (before.readOnly) throw new Failure('read-only', before.readOnly);
  const save = async (text: string, revision: string): Promise<string> => {
    const request: SaveRequest = { text, revision, readAs: before.encoding, create: 'never' };
    return (await putFile(path, request)).revision;
  };
  const { text, made } = applyEdits(before.text, edits);
  const revision = text === before.text ? before.revision : await save(text, before.revision);
  const undo = async (): Promise<void> => {
    if (tabOf(path)?.dirty) throw new Failure('wrong-state', EDITED);
    await save(before.text, revision);
  };
  return { count: made.length, unsaved: false, undo };
}

/** Makes the edits whose matches are still there. */
export async function replaceInFile(path: string, edits: Edit[]): Promise<Replaced> {
  const tab = tabOf(path);
  if (tab?.readOnly) throw new Failure('read-only', tab.readOnly);
  return tab ? inModel(await modelOf(tab), edits) : onDisk(path, edits);
}
