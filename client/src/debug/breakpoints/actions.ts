import type { BoundBreakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import type { Dap } from '#shared/debug/dap.ts';
import type { ValueRow } from '#shared/debug/value-tree.ts';
import { Failure } from '#shared/errors.ts';
import { ask, type Field } from '../../shell/dialog.tsx';
import type { MenuItem } from '../../shell/menu.tsx';
import { activeSession, offers } from '../sessions.ts';
import { adapterOf, askGateway } from '../socket.ts';
import { sourceOf } from '../sources.ts';
import type { ShownStop } from '../stop.ts';
import { accessNames, lookOf } from './look.ts';
import { breakpointsAt, editBreakpoints, fresh, newBreakpoint } from './store.ts';

const options = [
  {
    name: 'condition',
    flag: 'supportsConditionalBreakpoints',
    label: 'Condition',
    placeholder: 'Stop only if this is true',
  },
  {
    name: 'hitCondition',
    flag: 'supportsHitConditionalBreakpoints',
    label: 'Hit count',
    placeholder: 'Such as 5, >= 5 or % 2',
  },
  {
    name: 'logMessage',
    flag: 'supportsLogPoints',
    label: 'Log message',
    placeholder: 'Print and go on. Values go in braces: {total}',
  },
] as const;

/** Between sessions it isn't known which adapter will get a breakpoint, so everything may be asked for. */
export function mayAskFor(flag: keyof Dap.Capabilities): boolean {
  return !activeSession.value || offers(flag);
}

/** Asks for a breakpoint's options, and sets it. */
export async function editOptions(breakpoint: BoundBreakpoint, first = 'condition'): Promise<void> {
  const current: Record<string, unknown> = { ...breakpoint };
  const usable = options.filter(
    ({ name, flag }) => current[name] || (mayAskFor(flag) && (name !== 'logMessage' || breakpoint.kind === 'source')),
  );
  const named =
    breakpoint.kind === 'function'
      ? [{ name: 'name', label: 'Function', placeholder: 'Its name, as the debugger knows it' }]
      : [];
  const fields = [...named, ...usable].map(
    (field): Field => ({ ...field, value: `${current[field.name] ?? ''}`, focused: field.name === first }),
  );
  const title = breakpoint.kind === 'function' ? 'Function breakpoint' : `Breakpoint: ${lookOf(breakpoint).name}`;
  const reply = await ask({ title, fields, choices: ['Apply'] });
  if (!reply) return;
  const values = Object.fromEntries(fields.map(({ name }) => [name, reply.values[name]?.trim() || undefined]));
  if (breakpoint.kind === 'function' && !values.name)
    throw new Failure('bad-request', "A function breakpoint needs the function's name.");
  await editBreakpoints([{ ...breakpoint, ...values }]);
}

export function addFunctionBreakpoint(): Promise<void> {
  return editOptions({ ...fresh(), kind: 'function', name: '' }, 'name');
}

/** Toggles a breakpoint inside a line, at the nearest place at or before `column` where the adapter can stop. */
export async function toggleInlineBreakpoint(path: string, line: number, column: number): Promise<void> {
  const sessionId = activeSession.value?.session.id;
  let place = column;
  if (sessionId !== undefined && offers('supportsBreakpointLocationsRequest')) {
    const { breakpoints } = await adapterOf(sessionId)('breakpointLocations', { source: sourceOf(path), line });
    const columns = breakpoints.flatMap((one) => (one.line === line && one.column) || []).sort((a, b) => a - b);
    place = columns.findLast((one) => one <= column) ?? columns[0] ?? column;
  }
  const there = breakpointsAt(path, line).filter((one) => one.column === place);
  await (there.length > 0 ? editBreakpoints([], there) : editBreakpoints([newBreakpoint(path, line, place)]));
}

export async function addDataBreakpoint(
  { session, frame }: ShownStop,
  { container, variable }: ValueRow,
  accessType: Dap.DataBreakpointAccessType,
): Promise<void> {
  const { variablesReference, frameId } = container ?? { frameId: frame?.id };
  const info = await adapterOf(session.id)('dataBreakpointInfo', { variablesReference, frameId, name: variable.name });
  if (!info.dataId) throw new Failure('unsupported', `The debugger cannot watch ${variable.name}: ${info.description}`);
  if (info.accessTypes && !info.accessTypes.includes(accessType)) {
    throw new Failure(
      'unsupported',
      `The debugger cannot stop when ${variable.name} ${accessNames[accessType].toLowerCase()}.`,
    );
  }
  const description = variable.evaluateName ?? variable.name;
  const sessionId = info.canPersist ? undefined : session.id;
  await editBreakpoints([
    { ...fresh(), kind: 'data', type: session.type, dataId: info.dataId, description, accessType, sessionId },
  ]);
}

export function setEnabled(some: BoundBreakpoint[], enabled: boolean): Promise<void> {
  return editBreakpoints(some.map((breakpoint) => ({ ...breakpoint, enabled })));
}

export function setFilter({ type, filter, enabled, condition }: ExceptionFilter): Promise<unknown> {
  return askGateway('stillpoint/setExceptionFilter', { type, filter, enabled, condition });
}

export async function editFilterCondition(filter: ExceptionFilter): Promise<void> {
  const field = {
    name: 'condition',
    label: 'Condition',
    value: filter.condition,
    placeholder: filter.conditionDescription,
    focused: true,
  };
  const reply = await ask({ title: filter.label, fields: [field], choices: ['Apply'] });
  if (reply) await setFilter({ ...filter, enabled: true, condition: reply.values.condition?.trim() || undefined });
}

export function breakpointMenu(breakpoint: BoundBreakpoint): MenuItem[] {
  return [
    { title: 'Edit Breakpoint…', run: () => editOptions(breakpoint) },
    {
      title: breakpoint.enabled ? 'Disable Breakpoint' : 'Enable Breakpoint',
      run: () => setEnabled([breakpoint], !breakpoint.enabled),
    },
    { title: 'Remove Breakpoint', run: () => editBreakpoints([], [breakpoint]) },
  ];
}

export function gutterMenu(path: string, line: number): MenuItem[] {
  const [there] = breakpointsAt(path, line);
  if (there) return breakpointMenu(there);
  const breakpoint = newBreakpoint(path, line);
  return [
    { title: 'Add Breakpoint', keys: ['F9'], run: () => editBreakpoints([breakpoint]) },
    {
      title: 'Add Conditional Breakpoint…',
      enabled: () => mayAskFor('supportsConditionalBreakpoints'),
      run: () => editOptions(breakpoint),
    },
    {
      title: 'Add Logpoint…',
      enabled: () => mayAskFor('supportsLogPoints'),
      run: () => editOptions(breakpoint, 'logMessage'),
    },
  ];
}
