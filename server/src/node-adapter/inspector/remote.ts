import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import type { Summary, Wish } from '../values/printer/helper.ts';
import { callHelper, contextOf } from './helper.ts';
import type { Inspector } from './inspector.ts';

/** A value that lives in the program. */
export type Remote = Protocol.Runtime.RemoteObject & {
  summary?: Summary | undefined;
  /** For an object that is known only from a survey: has the inspector hand it out. */
  fetch?(): Promise<Remote>;
};

/** The inspector's own group for a pause's objects, which it releases when the program moves on. */
export const PAUSE_GROUP = 'backtrace';

export function asArgument({ objectId, unserializableValue, value }: Remote): Protocol.Runtime.CallArgument {
  if (objectId) return { objectId };
  return unserializableValue ? { unserializableValue } : { value };
}

/** What was thrown, as text without the stack. */
export function thrownText(thrown: Remote): string {
  return (thrown.description ?? String(thrown.value)).replace(/\n[ \t]+at .*$/s, '');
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
  return inspector.send('Runtime.getProperties', { objectId, ownProperties: true, ...more });
}

const SECRETS = ['[[PromiseState]]', '[[PromiseResult]]', '[[Target]]', '[[Handler]]'];
/** A promise may hold a proxy, and so on, as deep as a preview goes. */
const MOST_ROUNDS = 4;
/** Requests overlap, and each must release only its own objects. */
let groups = 0;

/** Each of some promises and proxies, followed by the two things that only the inspector can read of it. */
async function withSecrets(inspector: Inspector, values: (Remote | undefined)[]): Promise<Remote[]> {
  const threes = values.map(async (value): Promise<Remote[]> => {
    if (!value?.objectId) return [];
    const { internalProperties = [] } = await ownProperties(inspector, value);
    const nothing: Remote = { type: 'undefined' };
    const [first, second] = SECRETS.flatMap((name) => internalProperties.find((it) => it.name === name)?.value ?? []);
    return [value, first ?? nothing, second ?? nothing];
  });
  return (await Promise.all(threes)).flat();
}

async function summarize(inspector: Inspector, objects: Remote[], hex: boolean): Promise<Summary[]> {
  const objectGroup = `secrets ${++groups}`;
  const secretive = objects.filter(({ subtype }) => subtype === 'promise' || subtype === 'proxy');
  const args = [...objects, ...(await withSecrets(inspector, secretive))];
  for (let round = 1; ; round++) {
    const wish: Wish = { count: objects.length, hex, characters: limits.valueCharacters, last: round === MOST_ROUNDS };
    const answer = await callHelper(inspector, 'summarize', [{ value: wish }, ...args.map(asArgument)], objectGroup);
    if (answer.type === 'string') {
      if (round > 1) inspector.post('Runtime.releaseObjectGroup', { objectGroup });
      return JSON.parse(answer.value) as Summary[];
    }
    const wanted = (await ownProperties(inspector, answer)).result.map(({ value }) => value);
    args.push(...(await withSecrets(inspector, wanted)));
  }
}

/** Arguments go on the program's stack. */
const MOST_AT_ONCE = 2000;

/** The same values, each object with its preview and identity. A scope's worth takes one call. */
export async function withPreviews(inspector: Inspector, values: Remote[], hex = false): Promise<Remote[]> {
  const batches = new Map<string, Remote[]>();
  for (const [index, value] of values.entries()) {
    if (!value.objectId || value.type === 'symbol' || value.subtype?.startsWith('internal#')) continue;
    const key = `${contextOf(value.objectId)} ${Math.floor(index / MOST_AT_ONCE)}`;
    if (!batches.get(key)?.push(value)) batches.set(key, [value]);
  }
  const summaries = new Map<Remote, Summary | undefined>();
  await Promise.all(
    [...batches.values()].map(async (objects) => {
      // V8's own few words will do where nothing can be run, as on a stack that has overflowed.
      const found = await summarize(inspector, objects, hex).catch(() => []);
      for (const [index, object] of objects.entries()) summaries.set(object, found[index]);
    }),
  );
  return values.map((value) => ({ ...value, summary: summaries.get(value) }));
}

export async function withPreview(inspector: Inspector, value: Remote, hex = false): Promise<Remote> {
  return (await withPreviews(inspector, [value], hex))[0] ?? value;
}
