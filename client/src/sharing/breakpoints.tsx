import type { JSX } from 'preact';
import { lookOf } from '../debug/breakpoints/look.ts';
import { breakpoints } from '../debug/breakpoints/store.ts';
import { openFile } from '../editor/tabs.ts';
import { Icon } from '../shell/button.tsx';
import { Hint, type Section } from '../shell/sections.tsx';
import { Tree, type TreeRow } from '../shell/tree.tsx';

function Body(): JSX.Element {
  const rows = breakpoints.value.map((breakpoint): TreeRow => {
    const { name, state, icon, options } = lookOf(breakpoint);
    return {
      key: breakpoint.id,
      depth: 0,
      activate: () => breakpoint.kind === 'source' && openFile(breakpoint.path, { line: breakpoint.line }),
      content: () => (
        <>
          <span class={`breakpoint breakpoint-${state}`}>
            <Icon name={icon} />
          </span>
          <span class="label">{name}</span>
          <span class="detail">{options}</span>
        </>
      ),
    };
  });
  return rows.length > 0 ? <Tree flat label="Breakpoints" rows={rows} /> : <Hint>The shared files have none.</Hint>;
}

/** The list as a viewer has it, with nothing to change. */
export const viewedBreakpoints: Section = { title: 'Breakpoints', weight: 1.4, Body };
