// What the IDE adds to a value's menu.
import type { ValueRow } from '#shared/debug/value-tree.ts';
import { overTimeMenu } from '../../history/tracing.ts';
import { viewing } from '../../sharing/role.ts';
import type { MenuItem } from '../../shell/menu.tsx';
import { addDataBreakpoint } from '../breakpoints/actions.ts';
import { accessNames } from '../breakpoints/look.ts';
import { showMemory } from '../machine/memory.tsx';
import { adapterOf } from '../socket.ts';
import { openSource } from '../sources.ts';
import type { ShownStop } from '../stop.ts';
import { setWatches, watches } from './store.ts';

async function goTo({ session }: ShownStop, locationReference: number): Promise<void> {
  const place = await adapterOf(session.id)('locations', { locationReference });
  openSource(session.id, place?.source, { line: place?.line, column: place?.column, focus: true });
}

/** What can be done to a value only while the program is at its stop. */
function liveMenu(row: ValueRow, stop: ShownStop): (MenuItem | false)[] {
  const { memoryReference, valueLocationReference: valueAt, declarationLocationReference: declaredAt } = row.variable;
  const { supportsReadMemoryRequest = false, supportsDataBreakpoints = false } = stop.session.capabilities;
  const accesses = supportsDataBreakpoints ? (['write', 'read', 'readWrite'] as const) : [];
  return [
    valueAt ? { title: 'Go to Value', run: () => goTo(stop, valueAt) } : false,
    declaredAt ? { title: 'Go to Declaration', run: () => goTo(stop, declaredAt) } : false,
    supportsReadMemoryRequest &&
      memoryReference !== undefined && { title: 'View Memory', run: () => showMemory(memoryReference) },
    'separator',
    ...accesses.map((access) => ({
      title: `Break When Value ${accessNames[access]}`,
      run: () => addDataBreakpoint(stop, row, access),
    })),
  ];
}

export function valueMenu(row: ValueRow, stop: ShownStop | undefined): (MenuItem | false)[] {
  const { evaluateName } = row.variable;
  const watchable = !viewing && evaluateName && !watches.peek().includes(evaluateName);
  return [
    watchable ? { title: 'Add to Watch', run: () => setWatches([...watches.peek(), evaluateName]) } : false,
    'separator',
    ...overTimeMenu(row, stop),
    'separator',
    ...(stop?.current && !viewing ? liveMenu(row, stop) : []),
  ];
}
