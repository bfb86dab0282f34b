import type { JSX } from 'preact';
import type { BoundBreakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import { openFile } from '../editor/tabs.ts';
import { Icon, IconButton } from '../shell/button.tsx';
import { attempt } from '../shell/commands.ts';
import { Hint, type Section } from '../shell/sections.tsx';
import { Tree, type TreeRow } from '../shell/tree.tsx';
import { baseName, relativePath } from '../shell/workspace.ts';
import { breakpointMenu, editOptions, setEnabled } from './breakpoint-actions.ts';
import { lookOf } from './breakpoint-look.ts';
import { breakpoints, editBreakpoints, exceptionFilters, shownLine } from './breakpoints.ts';
import { activeSession } from './sessions.ts';
import { askGateway } from './socket.ts';

function Check({ label, checked, toggle }: { label: string; checked: boolean; toggle(): unknown }): JSX.Element {
  return (
    <input
      type="checkbox"
      aria-label={label}
      checked={checked}
      tabIndex={-1}
      onClick={(event) => event.stopPropagation()}
      onChange={() => attempt(toggle)}
    />
  );
}

function filterRow({ type, filter, label, description, enabled }: ExceptionFilter): TreeRow {
  const toggle = (): Promise<unknown> =>
    askGateway('stillpoint/setExceptionFilter', { type, filter, enabled: !enabled });
  return {
    key: `${type} ${filter}`,
    depth: 0,
    attributes: { title: description },
    activate: toggle,
    content: () => (
      <>
        <Check label={label} checked={enabled} toggle={toggle} />
        <span class="label">{label}</span>
      </>
    ),
  };
}

function breakpointRow(breakpoint: BoundBreakpoint): TreeRow {
  const { id, path, enabled } = breakpoint;
  const { state, icon, status, options } = lookOf(breakpoint);
  const line = shownLine(breakpoint);
  const name = `${baseName(path)}:${line}`;
  const toggle = (): Promise<void> => setEnabled([breakpoint], !enabled);
  const edit = (): Promise<void> => editOptions(breakpoint);
  const remove = (): Promise<void> => editBreakpoints([], [breakpoint]);
  return {
    key: id,
    depth: 0,
    attributes: {
      'data-state': state,
      title: [`${relativePath(path)}:${line}`, options, status].filter(Boolean).join('\n'),
    },
    activate: () => openFile(path, { line, focus: true }),
    keys: { ' ': toggle, F2: edit, Delete: remove },
    menu: () => breakpointMenu(breakpoint),
    content: () => (
      <>
        <Check label={`Enable ${name}`} checked={enabled} toggle={toggle} />
        <span class={`breakpoint breakpoint-${state}`}>
          <Icon name={icon} />
        </span>
        <span class="label">{name}</span>
        <span class="detail">
          {[options, (state === 'pending' || state === 'moved') && status].filter(Boolean).join(' · ')}
        </span>
        <IconButton inRow icon="edit" title="Edit Breakpoint" onClick={edit} />
        <IconButton inRow icon="close" title="Remove Breakpoint" onClick={remove} />
      </>
    ),
  };
}

function BreakpointList(): JSX.Element {
  // Between sessions, the filters shown are those of the adapter that ran last.
  const type = activeSession.value?.session.type ?? exceptionFilters.value.at(-1)?.type;
  const sorted = breakpoints.value.toSorted((a, b) => a.path.localeCompare(b.path) || a.line - b.line);
  const rows = [
    ...sorted.map(breakpointRow),
    ...exceptionFilters.value.filter((filter) => filter.type === type).map(filterRow),
  ];
  if (rows.length > 0) return <Tree flat label="Breakpoints" rows={rows} />;
  return (
    <Hint>
      Click beside a line number, or press <kbd>F9</kbd>. Right-click there for a condition or a log message.
    </Hint>
  );
}

function Actions(): JSX.Element {
  const all = breakpoints.value;
  return (
    <IconButton
      icon="close-all"
      title="Remove All Breakpoints"
      disabled={all.length === 0}
      onClick={() => editBreakpoints([], all)}
    />
  );
}

export const breakpointsSection: Section = { title: 'Breakpoints', weight: 2, Body: BreakpointList, Actions };
