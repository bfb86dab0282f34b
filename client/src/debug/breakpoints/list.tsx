import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { BoundBreakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import { CommandButton, Icon, IconButton } from '../../shell/button.tsx';
import { attempt, type Command, isEnabled } from '../../shell/commands.ts';
import { Hint, type Section } from '../../shell/sections.tsx';
import { Tree, type TreeRow } from '../../shell/tree.tsx';
import { relativePath } from '../../shell/workspace.ts';
import { showDisassembly } from '../machine/disassembly.tsx';
import { activeSession } from '../sessions.ts';
import { openSource, sourceOf } from '../sources.ts';
import {
  addFunctionBreakpoint,
  breakpointMenu,
  editFilterCondition,
  editOptions,
  mayAskFor,
  setEnabled,
  setFilter,
} from './actions.ts';
import { lookOf } from './look.ts';
import { breakpoints, editBreakpoints, exceptionFilters, shownLine } from './store.ts';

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

function filterRow(filter: ExceptionFilter): TreeRow {
  const { label, description, enabled, condition, supportsCondition } = filter;
  const toggle = (): Promise<unknown> => setFilter({ ...filter, enabled: !enabled });
  const edit = supportsCondition ? () => editFilterCondition(filter) : undefined;
  return {
    key: `${filter.type} ${filter.filter}`,
    depth: 0,
    attributes: { title: description },
    activate: toggle,
    keys: { F2: edit },
    menu: () => [edit && { title: 'Edit Condition…', run: edit }],
    content: () => (
      <>
        <Check label={label} checked={enabled} toggle={toggle} />
        <span class="label">{label}</span>
        <span class="detail">{condition && `if ${condition}`}</span>
        {edit && <IconButton inRow icon="edit" title="Edit Condition" onClick={edit} />}
      </>
    ),
  };
}

function reveal(breakpoint: BoundBreakpoint): void {
  if (breakpoint.kind === 'instruction') showDisassembly(breakpoint.instructionReference);
  if (breakpoint.kind === 'source')
    openSource(breakpoint.sessionId ?? 0, sourceOf(breakpoint.path), {
      line: shownLine(breakpoint),
      column: breakpoint.column,
      focus: true,
    });
}

function breakpointRow(breakpoint: BoundBreakpoint): TreeRow {
  const { id, enabled } = breakpoint;
  const { name, state, icon, status, options } = lookOf(breakpoint);
  const toggle = (): Promise<void> => setEnabled([breakpoint], !enabled);
  const edit = (): Promise<void> => editOptions(breakpoint);
  const remove = (): Promise<void> => editBreakpoints([], [breakpoint]);
  const place = breakpoint.kind === 'source' && !breakpoint.sourceReference ? relativePath(breakpoint.path) : name;
  return {
    key: id,
    depth: 0,
    attributes: { 'data-state': state, title: [place, options, status].filter(Boolean).join('\n') },
    activate: () => reveal(breakpoint),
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

const byText = new Intl.Collator('en', { numeric: true }).compare;

function orderOf(one: BoundBreakpoint): string {
  return one.kind === 'source' ? `1 ${one.path} ${one.line} ${one.column ?? 0}` : `2 ${one.kind}`;
}

/** Between sessions, the filters shown are those of the adapter that ran last. Computed, so that no step renders the list. */
const shownType = computed(() => activeSession.value?.session.type ?? exceptionFilters.value.at(-1)?.type);

function BreakpointList(): JSX.Element {
  const type = shownType.value;
  const sorted = breakpoints.value.toSorted((a, b) => byText(orderOf(a), orderOf(b)));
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

const anyOn = (): boolean => breakpoints.value.some(({ enabled }) => enabled);
const anyOff = (): boolean => breakpoints.value.some(({ enabled }) => !enabled);

export const breakpointCommands = {
  addFunctionBreakpoint: {
    title: 'Add Function Breakpoint',
    icon: 'add',
    enabled: () => mayAskFor('supportsFunctionBreakpoints'),
    run: () => addFunctionBreakpoint(),
  },
  disableBreakpoints: {
    title: 'Disable All Breakpoints',
    icon: 'activate-breakpoints',
    enabled: anyOn,
    run: () => setEnabled(breakpoints.peek(), false),
  },
  enableBreakpoints: {
    title: 'Enable All Breakpoints',
    icon: 'activate-breakpoints',
    enabled: anyOff,
    run: () => setEnabled(breakpoints.peek(), true),
  },
  removeBreakpoints: {
    title: 'Remove All Breakpoints',
    icon: 'close-all',
    enabled: () => breakpoints.value.length > 0,
    run: () => editBreakpoints([], breakpoints.peek()),
  },
} satisfies Record<string, Command>;

function Actions(): JSX.Element {
  const { addFunctionBreakpoint, disableBreakpoints, enableBreakpoints, removeBreakpoints } = breakpointCommands;
  return (
    <>
      {isEnabled(addFunctionBreakpoint) && <CommandButton command={addFunctionBreakpoint} />}
      <CommandButton command={anyOff() && !anyOn() ? enableBreakpoints : disableBreakpoints} />
      <CommandButton command={removeBreakpoints} />
    </>
  );
}

export const breakpointsSection: Section = { title: 'Breakpoints', weight: 2, Body: BreakpointList, Actions };
