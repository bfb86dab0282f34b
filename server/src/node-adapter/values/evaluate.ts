import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { evaluateTyped } from '../console/repl.ts';
import { callHelper } from '../inspector/helper.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, PAUSE_GROUP, type Remote } from '../inspector/remote.ts';
import type { Target } from '../target/target.ts';
import { evaluateIn } from './expression.ts';
import { evaluateHover } from './hover.ts';
import { previewOf } from './preview.ts';
import { Renames } from './renames.ts';
import type { Variable } from './variables.ts';

async function wholeText(inspector: Inspector, value: Remote, hex = false): Promise<string> {
  if (value.type === 'function') return value.description ?? '';
  if (value.type !== 'object' || !value.objectId) return previewOf(value, { whole: true, hex });
  return (await callHelper(inspector, 'whole', [asArgument(value)])).value;
}

export async function evaluate(
  target: Target,
  { expression, frameId, format, context = 'repl' }: Dap.EvaluateArguments,
  path = expression,
): Promise<Dap.EvaluateResponse['body'] & Pick<Variable, 'identity'>> {
  const { inspector, execution, variables, client } = target;
  const { stop } = execution;
  const frame = frameId === undefined ? undefined : execution.currentStop.frame(frameId);
  const lasting = context === 'repl' || !stop;
  if (context === 'repl') variables.noteEdit();
  const renames = await Renames.read(target, frame);
  const code = renames.translate(expression);
  const objectGroup = lasting ? 'console' : PAUSE_GROUP;
  const value = await (context === 'repl'
    ? evaluateTyped(inspector, frame, code, !!stop)
    : context === 'hover'
      ? evaluateHover(inspector, frame, expression, renames, objectGroup)
      : evaluateIn(inspector, frame, code, { objectGroup }));
  const evaluateName = /^[\w$.#]+$/.test(path) ? path : `(${path})`;
  const shown = await variables.describe({ name: '', value, evaluateName }, lasting ? {} : { stop, frame }, format);
  // What the expression has printed goes before its result.
  if (context === 'repl') client.beforeHalt();
  const whole = context === 'clipboard' || (context === 'repl' && value.type === 'string');
  const { type, variablesReference, indexedVariables, namedVariables, valueLocationReference, identity } = shown;
  return {
    result: whole ? await wholeText(inspector, value, format?.hex) : shown.value,
    type,
    variablesReference,
    indexedVariables,
    namedVariables,
    valueLocationReference,
    identity,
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
  target.variables.noteEdit();
  // Strict, so that assigning to what is frozen or undeclared fails instead of seeming to work.
  const assignment = `'use strict'; (${expression}\n) = (${value}\n)`;
  const { result, ...rest } = await evaluate(
    target,
    { expression: assignment, frameId, format, context: 'watch' },
    expression,
  );
  return { value: result, ...rest };
}
