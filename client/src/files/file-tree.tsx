import './files.css';
import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { limits } from '#shared/limits.ts';
import { grouped } from '#shared/text/counts.ts';
import { statuses } from '../git/store.ts';
import { CommandButton, IconButton } from '../shell/button.tsx';
import { showMenu } from '../shell/menu.tsx';
import { Hint } from '../shell/sections.tsx';
import { LongTree } from '../shell/tree.tsx';
import { workspace } from '../shell/workspace.ts';
import { fileCommands, folderMenu } from './commands.ts';
import { dragHandlers, dropFolder } from './dropping.ts';
import { fileRow } from './file-row.tsx';
import { followFolders, listings } from './listings.ts';
import { cursor, outline } from './nodes.ts';
import { folderOf } from './targets.ts';
import { uploads } from './upload.ts';

function Uploads(): JSX.Element {
  return (
    <>
      {[...uploads.value.values()].map(({ name, done, cancel }, index) => (
        <div key={index} class="upload">
          <span title={name}>Uploading {name}</span>
          <IconButton icon="close" title="Cancel Upload" onClick={cancel} />
          <progress aria-label="Upload" value={done} />
        </div>
      ))}
    </>
  );
}

export function FileTree(): JSX.Element {
  useSignalEffect(() => followFolders(outline.value.folders));
  const { roots } = workspace();
  const { nodes } = outline.value;
  const showRootMenu = (at: MouseEvent | Element): void => showMenu(at, folderMenu(folderOf(undefined)));
  return (
    <section
      class={dropFolder.value?.way === roots[0].path && roots.length === 1 ? 'section files dropping' : 'section files'}
      aria-label="Files"
      {...dragHandlers}
      onContextMenu={(event) => {
        if (event.defaultPrevented || event.target instanceof HTMLInputElement) return;
        event.preventDefault();
        showRootMenu(event);
      }}
    >
      <header>
        <h2 class="section-title" title={roots.map(({ path }) => path).join('\n')}>
          <span>{roots.length > 1 ? 'Workspace' : roots[0].name}</span>
        </h2>
        <CommandButton command={fileCommands.newFile} />
        <CommandButton command={fileCommands.newFolder} />
        <IconButton
          icon="ellipsis"
          title="More File Actions"
          onClick={(event) => showRootMenu(event.currentTarget as Element)}
        />
      </header>
      {nodes.length === 0 ? (
        listings.value.size > 0 && (
          <Hint>This folder is empty. Make a file with the button above, or drop some here.</Hint>
        )
      ) : (
        <LongTree label="Files" items={nodes} rowOf={fileRow} cursor={cursor} multiple />
      )}
      {statuses.value.some(({ truncated }) => truncated) && (
        <Hint>Only the first {grouped(limits.gitChanges)} of git's changes are marked.</Hint>
      )}
      <Uploads />
    </section>
  );
}
