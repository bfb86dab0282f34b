// Drag and drop on the tree: its own rows, and files and folders from the user's computer.
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { attempt } from '../shell/commands.ts';
import { transfer } from './actions.ts';
import { cursor, type FileNode, isRoot, outline, setOpen } from './nodes.ts';
import { folderOf, movable } from './targets.ts';
import { type Upload, upload } from './upload.ts';

const ROWS = 'application/x-stillpoint-rows';
/** A folder opens once something has been held over it for this long. */
const OPEN_MS = 700;

/** The folder that a drop would go into. */
export const dropFolder = signal<FileNode | undefined>(undefined);

let dragged: string[] = [];
let hovered: { key: string | undefined; timer: number } | undefined;

function keyAt({ target }: Event): string | undefined {
  return target instanceof Element ? target.closest<HTMLElement>('[data-key]')?.dataset.key : undefined;
}

function nodeAt(event: Event): FileNode | undefined {
  const key = keyAt(event);
  return key === undefined ? undefined : outline.peek().nodes.find((node) => node.key === key);
}

async function uploadsOf(entry: FileSystemEntry): Promise<Upload[]> {
  const name = entry.fullPath.slice(1);
  if (entry.isFile)
    return [{ name, file: await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail)) }];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Upload[][] = [];
  for (;;) {
    // They come a hundred at a time.
    const children = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (children.length === 0) return found.length > 0 ? found.flat() : [{ name }];
    found.push(...(await Promise.all(children.map(uploadsOf))));
  }
}

/** Call it during the event: afterwards the items are gone. */
async function droppedFiles({ items }: DataTransfer): Promise<Upload[]> {
  const each = [...items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? uploadsOf(entry) : file ? [{ name: file.name, file }] : [];
  });
  return (await Promise.all(each)).flat();
}

function leave(): void {
  clearTimeout(hovered?.timer);
  hovered = undefined;
  dropFolder.value = undefined;
}

function effectOf({ dataTransfer, ctrlKey, altKey }: DragEvent): 'move' | 'copy' | undefined {
  if (dataTransfer?.types.includes(ROWS)) return dragged.length === 0 ? undefined : ctrlKey || altKey ? 'copy' : 'move';
  return dataTransfer?.types.includes('Files') ? 'copy' : undefined;
}

function onDragOver(event: DragEvent): void {
  const effect = effectOf(event);
  if (!effect || !event.dataTransfer) return;
  event.preventDefault();
  event.dataTransfer.dropEffect = effect;
  if (hovered && hovered.key === keyAt(event)) return;
  const node = nodeAt(event);
  clearTimeout(hovered?.timer);
  hovered = { key: node?.key, timer: setTimeout(() => node?.kind === 'folder' && setOpen(node, true), OPEN_MS) };
  dropFolder.value = folderOf(node);
}

export const dragHandlers = {
  onDragStart(event: DragEvent) {
    const node = nodeAt(event);
    if (!node || isRoot(node) || !event.dataTransfer) return;
    dragged = (cursor.marked.peek().has(node.key) ? movable.peek() : [node]).map(({ path }) => path);
    event.dataTransfer.setData(ROWS, node.label);
    event.dataTransfer.effectAllowed = 'copyMove';
  },
  onDragEnter: onDragOver,
  onDragOver,
  onDragLeave({ currentTarget, relatedTarget }: DragEvent) {
    if (!(currentTarget as Element).contains(relatedTarget as Node | null)) leave();
  },
  onDragEnd() {
    dragged = [];
    leave();
  },
  onDrop(event: DragEvent) {
    const [effect, data, folder, paths] = [effectOf(event), event.dataTransfer, folderOf(nodeAt(event)), dragged];
    dragged = [];
    leave();
    if (!effect || !data) return;
    event.preventDefault();
    void attempt(async () =>
      data.types.includes(ROWS) ? transfer(paths, folder, effect) : upload(await droppedFiles(data), folder),
    );
  },
} satisfies JSX.IntrinsicElements['section'];
