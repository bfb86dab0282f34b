import { type Problem, problemOf } from '#shared/errors.ts';
import type { SavedFile, SaveRequest } from '#shared/files/content.ts';
import { openFile, removeTab, showTab } from '../editor/tabs.ts';
import { copyViews } from '../editor/views.ts';
import { ask } from '../shell/dialog.tsx';
import { dismiss, notify } from '../shell/notices.ts';
import { absolutePath, baseName, relativePath } from '../shell/workspace.ts';
import { setAside } from './aside.ts';
import { compareWithDisk } from './conflicts.ts';
import { fetchFile, forgetFile, putFile } from './content.ts';
import type { OpenText, SaveOptions } from './monaco/open-text.ts';
import { textAt } from './store.ts';

/** Asks about a character that the encoding can't hold, and tells whether to save as UTF-8. */
async function wantsUtf8({ path }: OpenText, { message, detail = '' }: Problem): Promise<boolean> {
  const reply = await ask({
    title: `Save ${baseName(path)} as UTF-8?`,
    text: `${message} Nothing has been written.`,
    choices: ['Save as UTF-8', 'Go to the Character'],
  });
  if (reply?.choice !== 'Go to the Character') return reply !== undefined;
  const [line = 1, column = 1] = detail.split(':').slice(-2).map(Number);
  showTab(path, { line, column, focus: true });
  return false;
}

/** Tells whether the file is now saved. If it isn't, the user has been told why and the edits are still there. */
export async function saveText(text: OpenText, options: SaveOptions = {}): Promise<boolean> {
  const topic = `save ${text.path}`;
  const before = text.base.peek();
  let problem: Problem;
  try {
    await text.save(options);
    dismiss(topic);
    return true;
  } catch (error) {
    problem = problemOf(error);
  }
  const { code } = problem;
  if (code === 'unencodable' && !options.auto)
    return (await wantsUtf8(text, problem)) && saveText(text, { encoding: 'utf-8' });
  if (code === 'changed-on-disk' || code === 'not-found') {
    await text.refresh();
    if (text.theirs.peek()) {
      if (!options.auto) await compareWithDisk(text);
      return false;
    }
    // The change was none that the edits conflict with.
    const { revision, missing } = text.base.peek();
    const deleted = code === 'not-found' && missing && !before.missing && !options.auto;
    if (deleted || revision !== before.revision) return saveText(text, options);
  }
  // The banner or the status bar says why.
  if (options.auto && (code === 'disconnected' || text.base.peek().missing)) return false;
  notify({
    topic,
    message: `${baseName(text.path)} was not saved. ${problem.message}`,
    remedy: problem.remedy,
    actions: [
      {
        title: code === 'unencodable' ? 'Save…' : 'Try Again',
        run: () => saveText(text, { ...options, auto: undefined }),
      },
      { title: 'Save As…', run: () => saveAs(text) },
    ],
  });
  return false;
}

async function writeCopy(text: OpenText, path: string, request: SaveRequest): Promise<SavedFile | undefined> {
  try {
    return await putFile(path, request);
  } catch (error) {
    const problem = problemOf(error);
    if (problem.code === 'unencodable')
      return (await wantsUtf8(text, problem)) ? writeCopy(text, path, { ...request, encoding: 'utf-8' }) : undefined;
    if (problem.code !== 'exists' || !request.create) throw error;
    const there = await fetchFile(path);
    if (there.path === text.path) return void (await saveText(text));
    const question = { title: `Replace ${baseName(path)}?`, text: 'A file of that name exists.', choices: ['Replace'] };
    if (!(await ask(question))) return undefined;
    const offer = await setAside(there.path, there.text, 'Replaced by Save As');
    const saved = await writeCopy(text, path, { ...request, create: undefined, revision: there.revision });
    if (saved) offer(`${baseName(path)} has been replaced. The text that it had has been kept.`);
    return saved;
  }
}

/** Writes the text to another file, whose tab takes the place of this one. */
export async function saveAs(text: OpenText): Promise<void> {
  const reply = await ask({
    title: `Save ${baseName(text.path)} As`,
    fields: [{ name: 'path', label: 'Path', value: relativePath(text.path), focused: true }],
    choices: ['Save'],
  });
  const name = reply?.values.path?.trim();
  if (!name) return;
  const version = text.model.getVersionId();
  const from = text.base.peek().missing ? undefined : text.path;
  const saved = await writeCopy(text, absolutePath(name), { ...text.request(), from, create: 'only' });
  if (!saved) return;
  dismiss(`save ${text.path}`);
  const open = textAt(saved.path);
  if (open) await open.refresh();
  else {
    forgetFile(saved.path);
    copyViews(text.path, saved.path);
  }
  await openFile(saved.path, { focus: true });
  // What was typed meanwhile is in neither file, so its tab stays.
  if (open === text || text.model.isDisposed() || text.model.getVersionId() !== version) return;
  text.close()?.drop();
  removeTab(text.path);
}
