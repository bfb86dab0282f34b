import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { AGENT } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { callOn, PAUSE_GROUP, type Remote } from '../inspector/remote.ts';
import type { Target } from '../target/target.ts';
import { evaluateIn } from './expression.ts';
import { inHex } from './hex.ts';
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
  { expression, frameId, format, context = 'repl' }: Dap.EvaluateArguments,
  path = expression,
): Promise<Dap.EvaluateResponse['body']> {
  const { stop } = execution;
  const frame = frameId === undefined ? undefined : execution.currentStop.frame(frameId);
  const lasting = context === 'repl' || !stop;
  if (stop && context === 'repl') stop.edited = true;
  const value = await evaluateIn(inspector, frame, expression, {
    objectGroup: lasting ? 'console' : PAUSE_GROUP,
    throwOnSideEffect: context === 'hover',
  });
  const evaluateName = /^[\w$.#]+$/.test(path) ? path : `(${path})`;
  const shown = variables.describe({ name: '', value, evaluateName }, lasting ? {} : { stop, frame }, format);
  const whole = context === 'clipboard' || (context === 'repl' && value.type === 'string');
  const { type, variablesReference, indexedVariables, valueLocationReference } = shown;
  return {
    result: whole ? await wholeText(inspector, format?.hex ? inHex(value) : value) : shown.value,
    type,
    variablesReference,
    indexedVariables,
    valueLocationReference,
  };
}

export async function setExpression(
  target: Target,
  { expression, value, frameId, format }: Dap.SetExpressionArguments,
): Promise<Dap.SetExpressionResponse['body']> {
  const { stop } = target.execution;
  if (typeof expression !== 'string' || typeof value !== 'string') {
    throw new Failure('bad-request', 'The expression and its value must be strings.');
  }
  if (frameId !== undefined && stop?.frame(frameId).unwound) {
    throw new Failure('wrong-state', 'The program has failed, so its variables can only be read.');
  }
  if (stop) stop.edited = true;
  // Strict, so that assigning to what is frozen or undeclared fails instead of seeming to work.
  const assignment = `'use strict'; (${expression}\n) = (${value}\n)`;
  const { result, ...rest } = await evaluate(
    target,
    { expression: assignment, frameId, format, context: 'watch' },
    expression,
  );
  return { value: result, ...rest };
}
