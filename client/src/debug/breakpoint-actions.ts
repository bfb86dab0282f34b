import type { BoundBreakpoint } from '#shared/debug/breakpoints.ts';
import { ask } from '../shell/dialog.tsx';
import type { MenuItem } from '../shell/menu.tsx';
import { baseName } from '../shell/workspace.ts';
import { breakpointsAt, editBreakpoints, newBreakpoint, shownLine } from './breakpoints.ts';

const fields = [
  { name: 'condition', label: 'Condition', placeholder: 'Stop only if this is true' },
  { name: 'hitCondition', label: 'Hit count', placeholder: 'Such as 5, >= 5 or % 2' },
  { name: 'logMessage', label: 'Log message', placeholder: 'Print and go on. Values go in braces: {total}' },
] as const;

/** Asks for a breakpoint's options, and sets it. */
export async function editOptions(
  breakpoint: BoundBreakpoint,
  first: (typeof fields)[number]['name'] = 'condition',
): Promise<void> {
  const reply = await ask({
    title: `Breakpoint at ${baseName(breakpoint.path)}:${shownLine(breakpoint)}`,
    fields: fields.map((field) => ({ ...field, value: breakpoint[field.name], focused: field.name === first })),
    choices: ['Apply'],
  });
  if (!reply) return;
  const options = Object.fromEntries(fields.map(({ name }) => [name, reply.values[name]?.trim() || undefined]));
  await editBreakpoints([{ ...breakpoint, ...options }]);
}

export function setEnabled(some: BoundBreakpoint[], enabled: boolean): Promise<void> {
  return editBreakpoints(some.map((breakpoint) => ({ ...breakpoint, enabled })));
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
  const fresh = newBreakpoint(path, line);
  return [
    { title: 'Add Breakpoint', keys: ['F9'], run: () => editBreakpoints([fresh]) },
    { title: 'Add Conditional Breakpoint…', run: () => editOptions(fresh) },
    { title: 'Add Logpoint…', run: () => editOptions(fresh, 'logMessage') },
  ];
}
