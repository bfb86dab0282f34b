import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { breakpointLocations } from '../breakpoints/locations.ts';
import { capture } from '../values/capture.ts';
import { completions } from '../values/completions.ts';
import { evaluate, setExpression } from '../values/evaluate.ts';
import { scopesOf } from '../values/scopes.ts';
import { exceptionInfo } from './exception-details.ts';
import { THREAD_ID } from './execution.ts';
import { stepInTargets } from './step-targets.ts';
import type { Target } from './target.ts';

/** The requests that a target answers, each giving the body of its response. */
const handlers: Record<string, (target: Target, args: never) => unknown> = {
  setBreakpoints: async ({ breakpoints, execution }, args: Dap.SetBreakpointsArguments) => {
    const set = await breakpoints.set(args);
    if (breakpoints.canStop) execution.recordAsyncStacks();
    return { breakpoints: set };
  },
  breakpointLocations,
  setExceptionBreakpoints: async ({ exceptions }, args: Dap.SetExceptionBreakpointsArguments) => ({
    breakpoints: await exceptions.setFilters(args),
  }),
  configurationDone: (target) => target.run(),
  threads: () => ({ threads: [{ id: THREAD_ID, name: 'Main thread' }] }),
  continue: ({ execution }) => {
    execution.resume();
    return { allThreadsContinued: true };
  },
  next: ({ execution }) => execution.resume('Debugger.stepOver'),
  stepIn: ({ execution }, { targetId }: Dap.StepInArguments) =>
    execution.resume('Debugger.stepInto', targetId ?? undefined),
  stepInTargets,
  restartFrame: ({ execution }, { frameId }: Dap.RestartFrameArguments) => execution.restartFrame(frameId),
  stepOut: ({ execution }) => execution.resume('Debugger.stepOut'),
  pause: ({ execution }) => execution.pause(),
  stackTrace: ({ execution, client, scripts }, args: Dap.StackTraceArguments) =>
    execution.currentStop.stackTrace(args, client.first, scripts),
  exceptionInfo: ({ execution, inspector }) => {
    const { thrown } = execution.currentStop;
    if (!thrown) throw new Failure('wrong-state', 'The program has not stopped at an exception.');
    return exceptionInfo(inspector, thrown);
  },
  scopes: (target, { frameId }: Dap.ScopesArguments) => ({
    scopes: scopesOf(target, target.execution.currentStop.frame(frameId)),
  }),
  variables: async ({ variables }, args: Dap.VariablesArguments) => ({ variables: await variables.list(args) }),
  setVariable: (target, args: Dap.SetVariableArguments) => target.variables.set(args, target),
  evaluate,
  setExpression,
  completions,
  locations: async ({ variables, scripts, client: { first } }, { locationReference }: Dap.LocationsArguments) => {
    const { source, line, column } = scripts.place(await variables.locate(locationReference));
    return { source, line: line + first.line, column: column + first.column };
  },
  'stillpoint/trace': ({ execution }, { on }: { on?: unknown }) => execution.trace(on === true),
  'stillpoint/capture': capture,
  loadedSources: ({ loadedSources }) => ({ sources: loadedSources.list() }),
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
    case 'stillpoint/trace':
    case 'configurationDone':
      return undefined;
    case 'loadedSources':
      return { sources: [] };
    case 'breakpointLocations':
      return { breakpoints: [] };
    case 'threads':
      return { threads: [] };
    default:
      throw new Failure('wrong-state', message);
  }
}
