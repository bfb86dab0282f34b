import { signal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { messageOf } from '#shared/errors.ts';
import type { FolderEntry } from '#shared/files/api.ts';
import { activePath, openFile } from '../editor/tabs.ts';
import { api } from '../shell/api.ts';
import { Icon, IconButton } from '../shell/button.tsx';
import { Hint } from '../shell/sections.tsx';
import { Tree, type TreeRow } from '../shell/tree.tsx';
import { absolutePath, languageOf, relativePath, workspace } from '../shell/workspace.ts';

/** Entries, or why there are none, by the folder's path from the root. */
const listings = signal<ReadonlyMap<string, FolderEntry[] | string>>(new Map());
const opened = signal<ReadonlySet<string>>(new Set());

async function list(path: string): Promise<void> {
  const listing = await api<FolderEntry[]>('folder', { path }).catch(messageOf);
  listings.value = new Map(listings.peek()).set(path, listing);
}

function setOpen(path: string, open: boolean): void {
  const next = new Set(opened.peek());
  if (next.has(path) === open) return;
  if (open) void list(path);
  opened.value = open ? next.add(path) : new Set([...next].filter((other) => other !== path));
}

function refresh(): void {
  for (const path of ['', ...opened.peek()]) void list(path);
}

function openFoldersAbove(file: string): void {
  const path = relativePath(file);
  const parts = path === file ? [] : path.split(/[\\/]/).slice(0, -1);
  for (let depth = 1; depth <= parts.length; depth++) setOpen(parts.slice(0, depth).join('/'), true);
}

function rowsOf(folder: string, depth: number): TreeRow[] {
  const listing = listings.value.get(folder) ?? [];
  if (typeof listing === 'string') {
    return [
      {
        key: `${folder}/`,
        depth,
        class: 'failed',
        attributes: { title: listing },
        content: () => <span class="label">{listing}</span>,
      },
    ];
  }
  return listing.flatMap(({ name, kind }): TreeRow[] => {
    const path = folder ? `${folder}/${name}` : name;
    const open = kind === 'folder' ? opened.value.has(path) : undefined;
    const icon = kind === 'folder' ? (open ? 'folder-opened' : 'folder') : languageOf(name) ? 'file-code' : 'file';
    const row: TreeRow = {
      key: path,
      depth,
      open,
      selected: activePath.value === absolutePath(path),
      attributes: { title: path },
      content: () => (
        <>
          <Icon name={icon} />
          <span class="label file-name">{name}</span>
        </>
      ),
      ...(kind === 'folder'
        ? { toggle: () => setOpen(path, !open) }
        : { activate: () => openFile(path, { focus: true }) }),
    };
    return open ? [row, ...rowsOf(path, depth + 1)] : [row];
  });
}

export function FileTree(): JSX.Element {
  useEffect(() => {
    refresh();
    addEventListener('focus', refresh);
    return () => removeEventListener('focus', refresh);
  }, []);
  useSignalEffect(() => openFoldersAbove(activePath.value ?? ''));
  const { name, path } = workspace().roots[0];
  const rows = rowsOf('', 0);
  return (
    <section class="section files" aria-label="Files">
      <header>
        <h2 class="section-title" title={path}>
          {name}
        </h2>
        <IconButton icon="refresh" title="Refresh Files" onClick={refresh} />
      </header>
      {rows.length === 0 && listings.value.has('') ? (
        <Hint>This folder is empty. Add a program to it, then refresh.</Hint>
      ) : (
        <Tree label="Files" rows={rows} />
      )}
    </section>
  );
}
