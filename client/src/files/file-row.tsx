import type { JSX } from 'preact';
import { isAtOrBelow } from '#shared/events.ts';
import { activePath, openFile } from '../editor/tabs.ts';
import { LETTERS } from '../git/marks.ts';
import { marks } from '../git/store.ts';
import { Icon } from '../shell/button.tsx';
import { attempt } from '../shell/commands.ts';
import { InlineInput } from '../shell/inline-input.tsx';
import type { TreeRow } from '../shell/tree.tsx';
import { languageOf, relativePath } from '../shell/workspace.ts';
import { held } from './actions.ts';
import { rowMenu } from './commands.ts';
import { dropFolder } from './dropping.ts';
import { finishDraft, finishRename, renaming } from './naming.ts';
import { drafting, type FileNode, isOpen, isRoot, setOpen } from './nodes.ts';

function iconOf(node: FileNode): string {
  if (isRoot(node)) return 'root-folder';
  if (node.kind === 'folder') return isOpen(node) ? 'folder-opened' : 'folder';
  if (/\.(png|jpe?g|gif|webp|avif|bmp|ico|svg)$/i.test(node.label)) return 'file-media';
  return languageOf(node.label) ? 'file-code' : 'file';
}

function Draft(): JSX.Element {
  const { kind = 'file', name = '' } = drafting.value ?? {};
  return (
    <>
      <Icon name={kind} />
      <InlineInput label={`Name of the new ${kind}`} value={name} onDone={(text) => attempt(() => finishDraft(text))} />
    </>
  );
}

function Rename({ node, name }: { node: FileNode; name: string }): JSX.Element {
  const dot = node.kind === 'file' ? name.lastIndexOf('.') : -1;
  return (
    <InlineInput
      label={`New name of ${node.label}`}
      value={name}
      selected={dot > 0 ? dot : undefined}
      onDone={(text) => attempt(() => finishRename(node, text))}
    />
  );
}

function linkNote({ link, real, way, path }: FileNode): string | undefined {
  if (link !== undefined) return real ? `link to ${link}` : `broken link to ${link}`;
  return way === path ? undefined : `through a link, at ${relativePath(path)}`;
}

export function fileRow(node: FileNode): TreeRow {
  const { key, depth, label, kind, way, path, real } = node;
  if (kind === 'draft') return { key, depth, content: () => <Draft /> };
  if (kind === 'note') {
    return {
      key,
      depth,
      class: 'failed',
      attributes: { title: label },
      content: () => <span class="label">{label}</span>,
    };
  }
  const open = kind === 'folder' ? isOpen(node) : undefined;
  const own = marks.value.of(path);
  const mark = own ?? (kind === 'folder' ? marks.value.within(path) : undefined);
  const link = linkNote(node);
  const notes = [link, own ?? (mark && 'holds changes')].filter(Boolean);
  const name = renaming.value?.key === key ? renaming.value.name : undefined;
  const cut = held.value?.cut && held.value.paths.has(path);
  const dropping = dropFolder.value && dropFolder.value.depth >= 0 && isAtOrBelow(dropFolder.value.way, way);
  return {
    key,
    depth,
    open,
    selected: activePath.value === real,
    class: [isRoot(node) && 'root-row', cut && 'cut', dropping && 'dropping'].filter(Boolean).join(' '),
    attributes: {
      title: [isRoot(node) ? path : relativePath(way), ...notes].join(' · '),
      'aria-description': notes.join(', ') || undefined,
      draggable: !isRoot(node) && name === undefined,
      'data-key': key,
      'data-git': mark,
    },
    content: () => (
      <>
        <Icon name={iconOf(node)} />
        {name === undefined ? <span class="label file-name">{label}</span> : <Rename node={node} name={name} />}
        {link && <Icon name={real ? 'link' : 'warning'} />}
        {mark && mark !== 'ignored' && name === undefined && (
          <span class="git-letter" aria-hidden="true" data-letter={kind === 'folder' ? '•' : LETTERS[mark]} />
        )}
      </>
    ),
    menu: rowMenu,
    ...(kind === 'folder'
      ? { toggle: () => setOpen(node, !open) }
      : { activate: () => openFile(real ?? path, { focus: true }), keys: { ' ': () => openFile(real ?? path) } }),
  };
}
