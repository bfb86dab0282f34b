import { Failure } from '#shared/errors.ts';
import type { Template } from '#shared/launch/overview.ts';
import { sources } from '#shared/launch/paths.ts';
import type { Launch } from '#shared/presets.ts';
import { loadEditor } from '../editor/load.ts';
import { activePath, openFile, showTab, tabAt } from '../editor/tabs.ts';
import { api } from '../shell/api.ts';
import { lazyModule } from '../shell/lazy.tsx';
import { showChoices } from '../shell/menu.tsx';
import { rootOf, workspace } from '../shell/workspace.ts';
import { save } from '../text/commands.ts';
import { choose, readOverview } from './choices.ts';

const loadInsertion = lazyModule(() => import('./insertion.ts'));

/** The root of the file in the editor, which is named only among several. */
function activeRoot(): string | undefined {
  const { roots } = workspace();
  return roots.length > 1 ? (rootOf(activePath.peek() ?? '') ?? roots[0]).path : undefined;
}

/** Opens the active root's `launch.json`, making it if there is none, and gives its true path. */
export async function openLaunchFile(): Promise<string> {
  const { path } = await api<{ path: string }>('launch/file', { root: activeRoot() }, {});
  await openFile(path, { focus: true });
  return path;
}

/** It goes in through the editor, so unsaved edits stay, and Undo takes it out again. */
async function add(launch: Launch): Promise<void> {
  const root = activeRoot();
  const [path, { editorReady, documents }, { insertion }] = await Promise.all([
    openLaunchFile(),
    loadEditor(),
    loadInsertion(),
  ]);
  const tab = tabAt(path);
  const refusal = tab?.problem?.message ?? tab?.readOnly;
  if (!tab || refusal) throw new Failure('read-only', refusal ?? 'launch.json was closed.');
  await editorReady;
  const { model, file } = await documents.get(tab);
  await documents.refresh();
  const hadEdits = file?.object.isDirty();
  const { edits, name } = insertion(model.getValue(), launch);
  const changes = edits.map(({ offset, length, content }) => {
    const [from, to] = [model.getPositionAt(offset), model.getPositionAt(offset + length)];
    const range = {
      startLineNumber: from.lineNumber,
      startColumn: from.column,
      endLineNumber: to.lineNumber,
      endColumn: to.column,
    };
    return { range, text: content };
  });
  model.pushStackElement();
  model.pushEditOperations(null, changes, () => null);
  model.pushStackElement();
  showTab(path, { line: (changes[0]?.range.startLineNumber ?? 0) + 2, focus: true });
  choose({ source: sources.launchFile, root, id: name });
  // Whether the user's own edits are ready to be saved is for them to say.
  if (!hadEdits) await save({ ...tab, dirty: true });
  await readOverview();
}

export async function addConfiguration(anchor: Element): Promise<void> {
  const templates = await api<Template[]>('launch/templates');
  showChoices(
    anchor,
    templates,
    ({ launch }) => `${launch.name} (${launch.type})`,
    ({ launch }) => add(launch),
  );
}
