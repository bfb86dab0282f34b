import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import type { Inspector } from './inspector.ts';

/** A value that lives in the program. */
export type Remote = Protocol.Runtime.RemoteObject;

/** The inspector's own group for a pause's objects, which it releases when the program moves on. */
export const PAUSE_GROUP = 'backtrace';

export function asArgument({ objectId, unserializableValue, value }: Remote): Protocol.Runtime.CallArgument {
  if (objectId) return { objectId };
  return unserializableValue ? { unserializableValue } : { value };
}

/** What was thrown, as text without the stack. */
export function thrownText(thrown: Remote): string {
  return (thrown.description ?? String(thrown.value)).replace(/\n\s+at .*$/s, '');
}

/** The result of an evaluation; throws if the evaluation did. */
export function resultOf({ result, exceptionDetails }: Protocol.Runtime.EvaluateResponse): Remote {
  if (!exceptionDetails) return result;
  throw new Failure('request-failed', thrownText(exceptionDetails.exception ?? result));
}

/** Calls a function, given as source text, with `object` as `this`. The result joins the object's group. */
export async function callOn(
  inspector: Inspector,
  object: Remote,
  functionDeclaration: string,
  args: Protocol.Runtime.CallArgument[] = [],
  more: Partial<Protocol.Runtime.CallFunctionOnRequest> = {},
): Promise<Remote> {
  const request = { objectId: object.objectId, functionDeclaration, arguments: args, silent: true, ...more };
  return resultOf(await inspector.send('Runtime.callFunctionOn', request));
}

export function ownProperties(
  inspector: Inspector,
  { objectId = '' }: Remote,
  more: Partial<Protocol.Runtime.GetPropertiesRequest> = {},
): Promise<Protocol.Runtime.GetPropertiesResponse> {
  return inspector.send('Runtime.getProperties', { objectId, ownProperties: true, generatePreview: true, ...more });
}

/** The same value with a preview, which those in a pause's frames lack. */
export async function withPreview(inspector: Inspector, value: Remote): Promise<Remote> {
  if (value.type !== 'object' || !value.objectId) return value;
  return callOn(inspector, value, 'function () { return this; }', [], { generatePreview: true });
}
