import { activeTab } from '../editor/tabs.ts';
import { gitCommands } from '../git/commands.ts';
import { copyText } from '../shell/clipboard.ts';
import type { Command } from '../shell/commands.ts';
import { onMac } from '../shell/keys.ts';
import type { MenuItem } from '../shell/menu.tsx';
import { showSideView } from '../shell/side-views.tsx';
import { relativePath, rootOf } from '../shell/workspace.ts';
import { download, duplicate, held, paste, remove, restoreDeleted } from './actions.ts';
import { previewImage } from './image.tsx';
import { refreshListings } from './listings.ts';
import { beginDraft, beginRename } from './naming.ts';
import { closeFolders, type FileNode, reveal } from './nodes.ts';
import { movable, pin, targetFolder, targets } from './targets.ts';
import { chooseUploads } from './upload.ts';

/** Elsewhere, these keys belong to text. */
const within = '.files .tree';

const anyTarget = (): boolean => targets.value.length > 0;
const anyMovable = (): boolean => movable.value.length > 0;

function hold(cut: boolean): void {
  held.value = { paths: new Set(movable.peek().map(({ path }) => path)), cut };
}

function copyPaths(form: (path: string) => string): Promise<void> {
  return copyText(
    targets
      .peek()
      .map(({ way }) => form(way))
      .join('\n'),
  );
}

function focusTree(): void {
  showSideView('Files');
  reveal(activeTab.peek()?.path ?? '');
  requestAnimationFrame(() => document.querySelector<HTMLElement>(within)?.focus());
}

/** The commands that put something in a folder. */
function folderCommands(folder: () => FileNode) {
  return {
    newFile: {
      title: 'New File…',
      icon: 'new-file',
      keys: ['Mod+Alt+Shift+N'],
      run: () => beginDraft(folder(), 'file'),
    },
    newFolder: { title: 'New Folder…', icon: 'new-folder', run: () => beginDraft(folder(), 'folder') },
    paste: { title: 'Paste', keys: ['Mod+V'], within, enabled: () => Boolean(held.value), run: () => paste(folder()) },
    upload: { title: 'Upload Files…', run: () => chooseUploads(folder(), false) },
    uploadFolder: { title: 'Upload Folder…', run: () => chooseUploads(folder(), true) },
  } satisfies Record<string, Command>;
}

export const fileCommands = {
  ...folderCommands(targetFolder),
  rename: {
    title: 'Rename…',
    keys: ['F2'],
    within,
    enabled: () => movable.value.length === 1,
    run: () => movable.peek().map((node) => beginRename(node)),
  },
  delete: {
    title: 'Delete',
    keys: [onMac ? 'Mod+Backspace' : 'Delete'],
    within,
    enabled: anyMovable,
    // A key held down would go on to the rows below.
    run: (how) => how.held || remove(movable.peek()),
  },
  restore: { title: 'Restore Deleted…', run: restoreDeleted },
  cut: { title: 'Cut', keys: ['Mod+X'], within, enabled: anyMovable, run: () => hold(true) },
  copy: { title: 'Copy', keys: ['Mod+C'], within, enabled: anyMovable, run: () => hold(false) },
  duplicate: { title: 'Duplicate', enabled: anyMovable, run: () => duplicate(movable.peek()) },
  download: {
    title: 'Download',
    enabled: anyTarget,
    run: () => Promise.all(targets.peek().map(({ path }) => download(path))),
  },
  copyPath: {
    title: 'Copy Path',
    keys: ['Alt+Shift+C'],
    within,
    enabled: anyTarget,
    run: () => copyPaths((path) => path),
  },
  copyRelativePath: {
    title: 'Copy Relative Path',
    enabled: anyTarget,
    run: () => copyPaths((path) => relativePath(path) || '.'),
  },
  preview: {
    title: 'Preview Image',
    enabled: () => targets.value[0]?.kind === 'file' && /\.svg$/i.test(targets.value[0].path),
    run: () => previewImage(targets.peek()[0]?.real ?? ''),
  },
  reveal: { title: 'Reveal Active File', enabled: () => Boolean(rootOf(activeTab.value?.path ?? '')), run: focusTree },
  collapse: { title: 'Collapse Folders', icon: 'collapse-all', run: closeFolders },
  refresh: { title: 'Refresh Files', run: () => refreshListings({ changes: [], incomplete: true }) },
} satisfies Record<string, Command>;

export function rowMenu(): MenuItem[] {
  const { newFile, newFolder, preview, cut, copy, paste, duplicate, upload, download, rename } = fileCommands;
  const groups = [
    [newFile, newFolder],
    [preview, gitCommands.compare],
    [cut, copy, paste, duplicate],
    [upload, download],
    [fileCommands.copyPath, fileCommands.copyRelativePath],
    [rename, fileCommands.delete],
  ];
  return groups.flatMap((group): MenuItem[] => [...group.map(pin), 'separator']);
}

/** For the room below the rows, and for the header's button. */
export function folderMenu(folder: FileNode): MenuItem[] {
  const { newFile, newFolder, paste, upload, uploadFolder } = folderCommands(() => folder);
  const zip = { title: `Download ${folder.label}`, run: () => download(folder.path) };
  const { restore, collapse, refresh } = fileCommands;
  return [newFile, newFolder, paste, 'separator', upload, uploadFolder, zip, 'separator', restore, collapse, refresh];
}
