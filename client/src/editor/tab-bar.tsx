import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { commandTip, Icon, IconButton } from '../shell/button.tsx';
import { attempt } from '../shell/commands.ts';
import { showMenu } from '../shell/menu.tsx';
import { moveAmongTabs } from '../shell/tab-keys.ts';
import { relativePath } from '../shell/workspace.ts';
import { canSplit, closeTabs, dropTab, editorCommands, split } from './commands.ts';
import type { Group } from './groups.ts';
import { showTab, type Tab, tabAt, tabs } from './tabs.ts';

const { close, closeOthers, closeAll, splitRight, splitDown, moveToNextGroup } = editorCommands;

let dragged: { path: string; group: number } | undefined;

/** The handlers of a place on which a tab can be dropped: in front of `before`, or if that is empty at the end. */
function dropPlace(group: number, before: string): Record<'onDragOver' | 'onDrop', (event: DragEvent) => void> {
  return {
    onDragOver: (event) => dragged && event.preventDefault(),
    onDrop: (event) => {
      if (!dragged) return;
      event.preventDefault();
      event.stopPropagation();
      dropTab(dragged.path, dragged.group, group, before);
      dragged = undefined;
    },
  };
}

function TabHandle({ tab, group }: { tab: Tab; group: Group }): JSX.Element {
  const { path, name, dirty, readOnly } = tab;
  const selected = path === group.active;
  const twin = tabs.value.some((other) => other !== tab && other.name === name);
  const closeIt = (): Promise<void> => attempt(() => closeTabs(group.id, [path]));
  return (
    <div
      role="tab"
      class={dirty ? 'tab dirty' : 'tab'}
      aria-selected={selected}
      aria-controls={selected ? `editor-group-${group.id}` : undefined}
      aria-label={dirty ? `${name}, unsaved` : name}
      aria-keyshortcuts="Delete"
      tabIndex={selected ? 0 : -1}
      title={tab.detached ? name : relativePath(path)}
      draggable
      {...dropPlace(group.id, path)}
      onDragStart={() => {
        dragged = { path, group: group.id };
      }}
      onDragEnd={() => {
        dragged = undefined;
      }}
      // A click made by the arrow keys has no `detail`, and leaves the focus on the tabs.
      onClick={(event) => showTab(path, { group: group.id, focus: event.detail > 0 })}
      onAuxClick={(event) => event.button === 1 && closeIt()}
      onKeyDown={async (event) => {
        const bar = event.currentTarget.parentElement;
        if (event.key !== 'Delete') return;
        await closeIt();
        requestAnimationFrame(() => bar?.querySelector<HTMLElement>('[aria-selected=true]')?.focus());
      }}
      onContextMenu={(event) => {
        event.preventDefault();
        showTab(path, { group: group.id });
        showMenu(event, [close, closeOthers, closeAll, 'separator', splitRight, splitDown, moveToNextGroup]);
      }}
    >
      {readOnly && <Icon name="lock-small" />}
      {name}
      {twin && !tab.detached && <span class="detail">{path.split(/[\\/]/).at(-2)}</span>}
      {/* A tab may hold no control of its own, so this is for the pointer alone. */}
      <span
        class="icon-button tab-close"
        aria-hidden="true"
        title={`Close ${name}`}
        onClick={(event) => {
          event.stopPropagation();
          void closeIt();
        }}
      >
        <Icon name={dirty ? 'circle-filled' : 'close'} />
      </span>
    </div>
  );
}

export function TabBar({ group, label }: { group: Group; label: string }): JSX.Element {
  const bar = useRef<HTMLDivElement>(null);
  const { id, active, paths } = group;
  useLayoutEffect(() => {
    bar.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [active]);
  return (
    <div class="tab-row">
      <div
        ref={bar}
        class="tab-bar"
        role="tablist"
        aria-label={label}
        onKeyDown={moveAmongTabs}
        onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
        {...dropPlace(id, '')}
      >
        {paths
          .flatMap((path) => tabAt(path) ?? [])
          .map((tab) => (
            <TabHandle key={tab.path} tab={tab} group={group} />
          ))}
      </div>
      {active && (
        <IconButton
          icon={splitRight.icon}
          title={splitRight.title}
          tip={commandTip(splitRight)}
          disabled={!canSplit()}
          onClick={() => split(active, 'x')}
        />
      )}
    </div>
  );
}
