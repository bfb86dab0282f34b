import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon, IconButton } from '../shell/button.tsx';
import { attempt } from '../shell/commands.ts';
import { moveAmongTabs } from '../shell/tab-keys.ts';
import { relativePath } from '../shell/workspace.ts';
import { closeTab } from './commands.ts';
import { activePath, showTab, tabs } from './tabs.ts';

export function TabBar(): JSX.Element {
  const bar = useRef<HTMLDivElement>(null);
  const active = activePath.value;
  useLayoutEffect(() => {
    bar.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [active]);
  return (
    <div ref={bar} class="tab-bar" role="tablist" aria-label="Open Files" onKeyDown={moveAmongTabs}>
      {tabs.value.map((tab) => {
        const { path, name, dirty, readOnly } = tab;
        const twin = tabs.value.some((other) => other !== tab && other.name === name);
        return (
          <div
            key={path}
            role="tab"
            class={dirty ? 'tab dirty' : 'tab'}
            aria-selected={path === active}
            aria-label={dirty ? `${name}, unsaved` : name}
            tabIndex={path === active ? 0 : -1}
            title={tab.detached ? name : relativePath(path)}
            // A click made by the arrow keys has no `detail`, and leaves the focus on the tabs.
            onClick={(event) => showTab(path, { focus: event.detail > 0 })}
            onAuxClick={(event) => event.button === 1 && attempt(() => closeTab(tab))}
            onKeyDown={(event) => event.key === 'Delete' && attempt(() => closeTab(tab))}
          >
            {readOnly && <Icon name="lock-small" />}
            {name}
            {twin && !tab.detached && <span class="detail">{path.split(/[\\/]/).at(-2)}</span>}
            <IconButton
              inRow
              icon={dirty ? 'circle-filled' : 'close'}
              title={`Close ${name}`}
              onClick={() => closeTab(tab)}
            />
          </div>
        );
      })}
    </div>
  );
}
