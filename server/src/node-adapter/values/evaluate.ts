import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { AGENT } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { callOn, PAUSE_GROUP, type Remote } from '../inspector/remote.ts';
import type { Target } from '../target/target.ts';
import { evaluateIn } from './expression.ts';
import { previewOf } from './preview.ts';

const PRINT_WHOLE = `function () {
  return ${AGENT}.inspect(this, { depth: 20, maxArrayLength: null, maxStringLength: null });
}`;

async function wholeText(inspector: Inspector, value: Remote): Promise<string> {
  if (value.type === 'function') return value.description ?? '';
  if (value.type !== 'object' || !value.objectId) return previewOf(value, { whole: true });
  return (await callOn(inspector, value, PRINT_WHOLE)).value;
}

export async function evaluate(
  { inspector, execution, variables }: Target,
  { expression, frameId, context = 'repl' }: Dap.EvaluateArguments,
): Promise<Dap.EvaluateResponse['body']> {
  const { stop } = execution;
  const frame = frameId === undefined ? undefined : execution.currentStop.frame(frameId);
  const lasting = context === 'repl' || !stop;
  if (stop && context === 'repl') stop.edited = true;
  const value = await evaluateIn(inspector, frame, expression, {
    objectGroup: lasting ? 'console' : PAUSE_GROUP,
    throwOnSideEffect: context === 'hover',
  });
  const evaluateName = /^[\w$.#]+$/.test(expression) ? expression : `(${expression})`;
  const shown = variables.describe({ name: '', value, evaluateName }, lasting ? {} : { stop, frame });
  const whole = context === 'clipboard' || (context === 'repl' && value.type === 'string');
  const { type, variablesReference, indexedVariables } = shown;
  return {
    result: whole ? await wholeText(inspector, value) : shown.value,
    type,
    variablesReference,
    indexedVariables,
  };
}
