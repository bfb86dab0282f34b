import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Inspector } from '../inspector/inspector.ts';
import { ownProperties, type Remote, thrownText, withPreview } from '../inspector/remote.ts';
import { isIndex, previewOf } from '../values/preview.ts';
import type { Thrown } from './exceptions.ts';

/** Causes can form a cycle, and an AggregateError can hold thousands. */
const MOST_ERRORS = 50;

/** An error's `cause`, and the `errors` of an AggregateError. No getter runs. */
async function innerErrors(inspector: Inspector, error: Remote): Promise<Remote[]> {
  if (error.subtype !== 'error') return [];
  const { result } = await ownProperties(inspector, error, { generatePreview: false });
  const [cause, errors] = ['cause', 'errors'].map((wanted) => result.find(({ name }) => name === wanted)?.value);
  const listed =
    errors?.subtype === 'array' ? await ownProperties(inspector, errors, { generatePreview: false }) : undefined;
  return [cause, ...(listed?.result ?? []).filter(({ name }) => isIndex(name)).map(({ value }) => value)].filter(
    (inner): inner is Remote => inner !== undefined && inner.type !== 'undefined',
  );
}

async function describe(inspector: Inspector, value: Remote): Promise<Dap.ExceptionDetails> {
  const typeName = value.className ?? value.type;
  if (value.subtype === 'error') {
    const message = thrownText(value).replace(/^[\w$]+( \[\w+\])?(: |$)/, '');
    return { typeName, message, stackTrace: value.description };
  }
  return { typeName, message: value.objectId ? previewOf(await withPreview(inspector, value)) : thrownText(value) };
}

export async function exceptionInfo(
  inspector: Inspector,
  { value, uncaught }: Thrown,
): Promise<Dap.ExceptionInfoResponse['body']> {
  const details = await describe(inspector, value);
  const found = [{ value, details, within: [value.description] }];
  for (const outer of found) {
    for (const inner of await innerErrors(inspector, outer.value)) {
      if (found.length >= MOST_ERRORS || (inner.subtype === 'error' && outer.within.includes(inner.description)))
        continue;
      const described = await describe(inspector, inner);
      outer.details.innerException = [...(outer.details.innerException ?? []), described];
      found.push({ value: inner, details: described, within: [...outer.within, inner.description] });
    }
  }
  return {
    exceptionId: details.typeName ?? value.type,
    description: details.message,
    breakMode: uncaught ? 'unhandled' : 'always',
    details,
  };
}
