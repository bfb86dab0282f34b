import { Script } from 'node:vm';
import type { Protocol } from 'devtools-protocol';
import { Failure, messageOf } from '#shared/errors.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, callOn, ownProperties, type Remote, resultOf } from '../inspector/remote.ts';
import type { Frame } from '../target/frames.ts';
import { isIdentifier } from './preview.ts';

/** An expression that never ends would leave the program beyond the debugger's reach. */
const TIMEOUT_MS = 10_000;

interface Manner {
  objectGroup: string;
  throwOnSideEffect?: boolean;
  /** Allows `await`, while the program runs. */
  replMode?: boolean;
}

/** Someone who types `{ a: 1 }` means an object, not a block. */
function preferObjectLiteral(expression: string): string {
  if (!/^\s*\{.*\}\s*$/s.test(expression)) return expression;
  try {
    new Script(`async () => (${expression})`);
    return `(${expression})`;
  } catch {
    return expression;
  }
}

/** V8 can't evaluate in a function that has ended, so the copies of its scopes stand in for it. */
async function evaluateInCopies(
  inspector: Inspector,
  call: Protocol.Debugger.CallFrame,
  expression: string,
  manner: Manner,
): Promise<Remote> {
  // As parameters, because V8 counts a `with` statement as a side effect and would refuse every hover.
  const scopes = call.scopeChain.filter(({ type }) => type !== 'global').reverse();
  const lists = await Promise.all(scopes.map(({ object }) => ownProperties(inspector, object)));
  const bindings = new Map(
    lists.flatMap(({ result }) =>
      result.flatMap(({ name, value }) => (value && isIdentifier(name) ? [[name, value] as const] : [])),
    ),
  );
  const inner = `function (${[...bindings.keys()].join(', ')}) { return (${expression}\n); }`;
  const args = [call.this, ...bindings.values()].map(asArgument);
  const anyObject = call.scopeChain[0]?.object ?? call.this;
  return callOn(inspector, anyObject, `(self, ...values) => (${inner}).apply(self, values)`, args, manner);
}

/** Evaluates in a frame, or with none in the global scope. Throws what the expression throws. */
export async function evaluateIn(
  inspector: Inspector,
  frame: Frame | undefined,
  text: string,
  manner: Manner,
): Promise<Remote> {
  if (typeof text !== 'string') throw new Failure('bad-request', 'The expression must be a string.');
  const expression = preferObjectLiteral(text);
  const request = { ...manner, expression, silent: true, timeout: TIMEOUT_MS };
  const call = frame?.call;
  try {
    if (call && frame.unwound) return await evaluateInCopies(inspector, call, expression, manner);
    return resultOf(
      call
        ? await inspector.send('Debugger.evaluateOnCallFrame', { ...request, callFrameId: call.callFrameId })
        : await inspector.send('Runtime.evaluate', { ...request, includeCommandLineAPI: true, disableBreaks: true }),
    );
  } catch (error) {
    if (messageOf(error) !== 'Execution was terminated') throw error;
    throw new Failure('request-failed', `The expression was stopped after ${TIMEOUT_MS / 1000} seconds.`);
  }
}
