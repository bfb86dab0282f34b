import type { ValueRow } from '#shared/debug/value-tree.ts';
import { limits } from '#shared/limits.ts';
import { viewing } from '../../sharing/role.ts';
import { copyText } from '../../shell/clipboard.ts';
import type { MenuItem } from '../../shell/menu.tsx';
import { adapterOf } from '../socket.ts';
import { type ShownStop, shownStop } from '../stop.ts';

export function canSet({ kind, variable, onDemand, failed }: ValueRow, stop: ShownStop | undefined): boolean {
  if (!stop?.current || onDemand || failed || variable.presentationHint?.attributes?.includes('readOnly')) return false;
  const { supportsSetVariable, supportsSetExpression } = stop.session.capabilities;
  if (kind === 'variable' && supportsSetVariable) return true;
  return (kind === 'variable' || kind === 'expression') && Boolean(supportsSetExpression && variable.evaluateName);
}

/** The new value shows when the gateway sends the stop again. */
export async function setValue({ container, variable }: ValueRow, value: string): Promise<void> {
  const stop = shownStop.peek();
  if (!stop) return;
  const send = adapterOf(stop.session.id);
  if (container && stop.session.capabilities.supportsSetVariable) {
    const { variablesReference, frameId } = container;
    const args = { variablesReference, frameId, name: variable.name, value };
    await send('setVariable', args);
  } else {
    await send('setExpression', { expression: variable.evaluateName ?? variable.name, value, frameId: stop.frame?.id });
  }
}

/** The whole of a value, of which a row may hold only the start. */
async function fullValue({ variable, container }: ValueRow, stop: ShownStop | undefined): Promise<string> {
  if (!stop?.current || viewing) return variable.value;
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

export function copyMenu(row: ValueRow, stop: ShownStop | undefined): (MenuItem | false)[] {
  const { evaluateName } = row.variable;
  return [
    { title: 'Copy Value', run: async () => copyText(await fullValue(row, stop)) },
    evaluateName ? { title: 'Copy as Expression', run: () => copyText(evaluateName) } : false,
  ];
}
