import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import { createHelper, type Helper } from '../values/printer/helper.ts';
import { createLists } from '../values/printer/lists.ts';
import { createPrinter } from '../values/printer/printer.ts';
import { createReader } from '../values/printer/reader.ts';
import { createShapes } from '../values/printer/shapes.ts';
import { createSurveyor } from '../values/printer/survey.ts';
import { AGENT, sourceOf } from './agent.ts';
import type { Inspector } from './inspector.ts';

const PARTS = [createReader, createLists, createShapes, createPrinter, createSurveyor].map(sourceOf).join(', ');
/** In a context that `vm` has made, each use of a global is a call into Node, so the busy ones are read once. */
const GLOBALS = '{ Array, Function, Map, Number, Object, Reflect, Set, String, Symbol, undefined }';
const SOURCE = `((${GLOBALS}) => (util, url) => ${sourceOf(createHelper)}(util, url, ${PARTS}))(globalThis)`;

/**
 * Made when first needed, in a context of its own, whose built-ins the program can't have changed. `require` is the
 * inspector's, which is there even for code that runs in a `vm` context, as tests do under jest.
 */
const FIND = `((vm) => vm.runInThisContext('${AGENT}', 'node:stillpoint/helper').helper ??=
  vm.runInNewContext(${JSON.stringify(SOURCE)}, {}, 'node:stillpoint/helper')(require('node:util'), require('node:url'))
)(require('node:vm'))
//# sourceURL=node:stillpoint/helper`;

/** V8 takes only arguments that were handed out in the receiver's context, so each context has a handle of its own. */
const handles = new WeakMap<Inspector, Map<number, Promise<Protocol.Runtime.EvaluateResponse>>>();

/** An object's id is made of its isolate, its context and a number. */
export const contextOf = (objectId = ''): number => Number(objectId.split('.')[1]);

/** Calls a method of the helper, with arguments of which one at least is an object in the program. */
export async function callHelper(
  inspector: Inspector,
  method: keyof Helper,
  args: Protocol.Runtime.CallArgument[],
  objectGroup?: string,
): Promise<Protocol.Runtime.RemoteObject> {
  const { objectId } = args.find((it) => it.objectId) ?? {};
  const contextId = contextOf(objectId);
  const known = handles.get(inspector) ?? new Map<number, Promise<Protocol.Runtime.EvaluateResponse>>();
  const manner = { includeCommandLineAPI: true, silent: true, disableBreaks: true };
  const finding =
    known.get(contextId) ?? inspector.send('Runtime.evaluate', { expression: FIND, contextId, ...manner });
  handles.set(inspector, known.set(contextId, finding));
  const found = await finding;
  if (found.exceptionDetails) known.delete(contextId);
  // Called on the program's object, so that the result joins that object's group.
  const { result, exceptionDetails } = found.exceptionDetails
    ? found
    : await inspector.send('Runtime.callFunctionOn', {
        objectId,
        functionDeclaration: `(helper, ...args) => helper.${method}.apply(helper, args)`,
        arguments: [{ objectId: found.result.objectId }, ...args],
        objectGroup,
        silent: true,
      });
  if (exceptionDetails) throw new Failure('request-failed', `The value can't be read: ${result.description}`);
  return result;
}
