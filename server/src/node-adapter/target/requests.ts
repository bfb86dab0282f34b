import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { evaluate } from '../values/evaluate.ts';
import { scopesOf } from '../values/scopes.ts';
import { THREAD_ID } from './execution.ts';
import type { Target } from './target.ts';

/** The requests that a target answers, each giving the body of its response. */
const handlers: Record<string, (target: Target, args: never) => unknown> = {
  setBreakpoints: async ({ breakpoints }, args: Dap.SetBreakpointsArguments) => ({
    breakpoints: await breakpoints.set(args),
  }),
  setExceptionBreakpoints: ({ exceptions }, { filters = [] }: Dap.SetExceptionBreakpointsArguments) =>
    exceptions.setFilters(filters),
  configurationDone: (target) => target.run(),
  threads: () => ({ threads: [{ id: THREAD_ID, name: 'Main thread' }] }),
  continue: ({ execution }) => {
    execution.resume();
    return { allThreadsContinued: true };
  },
  next: ({ execution }) => execution.resume('Debugger.stepOver'),
  stepIn: ({ execution }) => execution.resume('Debugger.stepInto'),
  stepOut: ({ execution }) => execution.resume('Debugger.stepOut'),
  pause: ({ execution }) => execution.pause(),
  stackTrace: ({ execution, client }, args: Dap.StackTraceArguments) =>
    execution.currentStop.stackTrace(args, client.first),
  exceptionInfo: ({ execution }) => execution.currentStop.exceptionInfo(),
  scopes: (target, { frameId }: Dap.ScopesArguments) => ({ scopes: scopesOf(target, frameId) }),
  variables: async ({ variables }, args: Dap.VariablesArguments) => ({ variables: await variables.list(args) }),
  setVariable: ({ variables }, args: Dap.SetVariableArguments) => variables.set(args),
  evaluate,
  source: async ({ scripts }, { source, sourceReference }: Dap.SourceArguments) => ({
    content: await scripts.text(source?.sourceReference ?? sourceReference),
  }),
};

function handlerOf(command: string): (target: Target, args: never) => unknown {
  const handler = Object.hasOwn(handlers, command) && handlers[command];
  if (!handler) throw new Failure('unsupported', `The Node adapter does not support the request "${command}".`);
  return handler;
}

export function answer(target: Target, command: string, args: object): unknown {
  return handlerOf(command)(target, args as never);
}

/** Clients configure a run without debugging like any other, so that much must succeed. */
export function answerWithoutTarget(command: string, args: object): unknown {
  const message = 'No program is being debugged.';
  handlerOf(command);
  switch (command) {
    case 'setBreakpoints': {
      const { breakpoints = [] } = args as Dap.SetBreakpointsArguments;
      return { breakpoints: breakpoints.map(() => ({ verified: false, message })) };
    }
    case 'setExceptionBreakpoints':
    case 'configurationDone':
      return undefined;
    case 'threads':
      return { threads: [] };
    default:
      throw new Failure('wrong-state', message);
  }
}
