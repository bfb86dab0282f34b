// Choosing a file's encoding, line ends and indentation.
import type { FileContent } from '#shared/files/content.ts';
import { type Encoding, encodingIds, encodingName, encodings } from '#shared/text/encodings.ts';
import { pick } from '../search/pick.ts';
import { api } from '../shell/api.ts';
import { ask } from '../shell/dialog.tsx';
import { baseName } from '../shell/workspace.ts';
import { setAside } from './aside.ts';
import type { OpenText } from './monaco/open-text.ts';
import { saveText } from './saving.ts';

export const lineEndNames = { lf: 'LF', crlf: 'CRLF', cr: 'CR', mixed: 'Mixed' };

async function pickEncoding(text: OpenText, placeholder: string, ids: Encoding[]): Promise<Encoding | undefined> {
  const now = text.base.peek().encoding;
  const items = ids.map((id) => ({ id, label: encodingName(id), detail: encodings[id][1], checked: id === now }));
  return (await pick({ placeholder, items }))?.id;
}

export async function reopenWithEncoding(text: OpenText): Promise<void> {
  const { path } = text;
  // Whether there is a byte-order mark is for the bytes to say.
  const ids = encodingIds.filter((id) => !/-(bom|bare)$/.test(id) || id === text.base.peek().encoding);
  const encoding = await pickEncoding(text, 'Choose the encoding to read the file in', ids);
  if (!encoding) return;
  const question = {
    title: `Reopen ${baseName(path)} as ${encodingName(encoding)}?`,
    text: 'Your unsaved edits will be set aside.',
    choices: ['Reopen'],
  };
  if (text.dirty && !(await ask(question))) return;
  const offer = text.dirty && (await setAside(path, text.model.getValue(), 'Your edits'));
  text.load(await api<FileContent>('file/encoding', { path }, { encoding }));
  if (offer) offer(`${baseName(path)} has been read anew. Your edited text has been kept.`);
}

export async function saveWithEncoding(text: OpenText): Promise<void> {
  const encoding = await pickEncoding(text, 'Choose the encoding to save the file in', encodingIds);
  if (!encoding) return;
  const base = text.base.peek();
  const question = {
    title: `Convert ${baseName(text.path)} to ${encodingName(encoding)}?`,
    text: `Bytes that aren't valid ${encodingName(base.encoding)} show as \ufffd, and converting loses them. If the file is in another encoding, reopen it with that first.`,
    choices: ['Convert'],
  };
  if (encoding !== base.encoding && text.model.getValue().includes('\ufffd') && !(await ask(question))) return;
  await saveText(text, { encoding });
}

export async function changeLineEnds(text: OpenText): Promise<void> {
  const own = text.base.peek().lineEnds;
  const details = { lf: 'Linux and macOS', crlf: 'Windows', cr: 'Classic Mac OS', mixed: 'Each line keeps its own' };
  const kinds = [...new Set(['lf', 'crlf', own] as const)];
  const now = text.lineEnds.peek() ?? own;
  const chosen = await pick({
    placeholder: 'Choose the line ends to save the file with',
    items: kinds.map((kind) => ({ kind, label: lineEndNames[kind], detail: details[kind], checked: kind === now })),
  });
  if (chosen) text.convertLineEnds(chosen.kind === 'mixed' ? undefined : chosen.kind);
}

export function indentationName(insertSpaces: boolean, size: number): string {
  return `${insertSpaces ? 'Spaces' : 'Tab Size'}: ${size}`;
}

export async function changeIndentation({ model }: OpenText): Promise<void> {
  const now = model.getOptions();
  const items = [true, false].flatMap((insertSpaces) =>
    [2, 3, 4, 8].map((size) => ({
      label: indentationName(insertSpaces, size),
      checked: insertSpaces === now.insertSpaces && size === now.indentSize,
      options: { insertSpaces, tabSize: size, indentSize: size },
    })),
  );
  const chosen = await pick({ placeholder: 'Choose how to indent new lines', items });
  if (chosen) model.updateOptions(chosen.options);
}
