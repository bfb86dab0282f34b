import type { ValueRow } from '#shared/debug/value-tree.ts';
import { limits } from '#shared/limits.ts';
import { copyText } from '../shell/clipboard.ts';
import type { MenuItem } from '../shell/menu.tsx';
import { adapterOf } from './socket.ts';
import { type ShownStop, shownStop } from './stop.ts';
import { setWatches, watches } from './values.ts';

export function canSet({ kind, variable, onDemand }: ValueRow, stop: ShownStop | undefined): boolean {
  if (!stop?.current || onDemand || variable.presentationHint?.attributes?.includes('readOnly')) return false;
  return kind === 'variable' && Boolean(stop.session.capabilities.supportsSetVariable);
}

/** The new value shows when the gateway sends the stop again. */
export async function setValue({ container, variable }: ValueRow, value: string): Promise<void> {
  const stop = shownStop.peek();
  if (!stop || !container) return;
  const { variablesReference, frameId } = container;
  const args = { variablesReference, frameId, name: variable.name, value };
  await adapterOf(stop.session.id)('setVariable', args);
}

/** The whole of a value, of which a row may hold only the start. */
export async function fullValue({ variable, container }: ValueRow): Promise<string> {
  const stop = shownStop.peek();
  if (!stop?.current) return variable.value;
  const send = adapterOf(stop.session.id);
  const { supportsClipboardContext } = stop.session.capabilities;
  const cut = variable.value.length > limits.valueCharacters;
  if (variable.evaluateName && (supportsClipboardContext || (cut && !container))) {
    const context = supportsClipboardContext ? 'clipboard' : 'watch';
    const answer = await send('evaluate', {
      expression: variable.evaluateName,
      frameId: stop.frame?.id,
      context,
    }).catch(() => undefined);
    if (answer) return answer.result;
  }
  if (!cut || !container) return variable.value;
  const { variables } = await send('variables', container);
  return variables.find(({ name }) => name === variable.name)?.value ?? variable.value;
}

export function valueMenu(row: ValueRow): (MenuItem | false)[] {
  const { evaluateName } = row.variable;
  const watchable = evaluateName !== undefined && !watches.peek().includes(evaluateName);
  return [
    { title: 'Copy Value', run: async () => copyText(await fullValue(row)) },
    watchable && { title: 'Add to Watch', run: () => setWatches([...watches.peek(), evaluateName]) },
  ];
}
