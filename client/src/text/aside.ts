import type { Aside } from '#shared/text/drafts.ts';
import { editorText } from '#shared/text/lines.ts';
import { compare } from '../editor/comparison.ts';
import { pick } from '../search/pick.ts';
import { api } from '../shell/api.ts';
import { notify } from '../shell/notices.ts';
import { baseName, relativePath } from '../shell/workspace.ts';
import { fetchFile } from './content.ts';
import { Keeper } from './drafts/keeper.ts';
import { restoreDraft } from './drafts/restore.ts';
import { textAt } from './store.ts';

/** Has the gateway keep a text that is about to be replaced. Gives the function that offers it back in a notice. */
export async function setAside(path: string, text: string, title: string): Promise<(message: string) => void> {
  const { id } = await api<{ id: string }>('aside', {}, { path, text, title });
  const actions = [{ title: 'Show It', run: () => showAside(id) }];
  return (message) => notify({ topic: `aside ${path}`, informs: true, message, actions });
}

async function showAside(id: string): Promise<void> {
  const { path, title, text } = await api<Aside>('aside', { id });
  const found = textAt(path)?.base.peek() ?? (await fetchFile(path).catch(() => undefined));
  if (!found) {
    const unsaved = { path, text: editorText(text), revision: '', encoding: 'utf-8' } as const;
    return restoreDraft(new Keeper(() => unsaved), true);
  }
  const use = async (): Promise<void> => {
    const open = textAt(path);
    if (open?.dirty) await setAside(path, open.model.getValue(), 'Your edits');
    open?.replace(text);
  };
  await compare({
    path,
    other: { title, text },
    title: baseName(path),
    actions: [{ title: 'Bring It Back', run: use }],
  });
}

export async function recoverText(): Promise<void> {
  const all = await api<Omit<Aside, 'text'>[]>('aside');
  const chosen = await pick({
    placeholder: 'Choose a text that was replaced',
    empty: 'No text has been replaced in a conflict.',
    items: all.map(({ id, path, title, at }) => ({
      id,
      label: relativePath(path),
      detail: `${title}, ${new Date(at).toLocaleString()}`,
    })),
  });
  if (chosen) await showAside(chosen.id);
}
