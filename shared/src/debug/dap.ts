import type { DebugProtocol as Dap } from '@vscode/debugprotocol';

export type { Dap };

interface Exchange<Request extends Dap.Request, Response extends Dap.Response> {
  arguments: Request['arguments'];
  body: Response['body'];
}

/** Every request that a client can send, with the protocol's own types. */
export interface DapRequests {
  attach: Exchange<Dap.AttachRequest, Dap.AttachResponse>;
  breakpointLocations: Exchange<Dap.BreakpointLocationsRequest, Dap.BreakpointLocationsResponse>;
  cancel: Exchange<Dap.CancelRequest, Dap.CancelResponse>;
  completions: Exchange<Dap.CompletionsRequest, Dap.CompletionsResponse>;
  configurationDone: Exchange<Dap.ConfigurationDoneRequest, Dap.ConfigurationDoneResponse>;
  continue: Exchange<Dap.ContinueRequest, Dap.ContinueResponse>;
  dataBreakpointInfo: Exchange<Dap.DataBreakpointInfoRequest, Dap.DataBreakpointInfoResponse>;
  disassemble: Exchange<Dap.DisassembleRequest, Dap.DisassembleResponse>;
  disconnect: Exchange<Dap.DisconnectRequest, Dap.DisconnectResponse>;
  evaluate: Exchange<Dap.EvaluateRequest, Dap.EvaluateResponse>;
  exceptionInfo: Exchange<Dap.ExceptionInfoRequest, Dap.ExceptionInfoResponse>;
  goto: Exchange<Dap.GotoRequest, Dap.GotoResponse>;
  gotoTargets: Exchange<Dap.GotoTargetsRequest, Dap.GotoTargetsResponse>;
  initialize: Exchange<Dap.InitializeRequest, Dap.InitializeResponse>;
  launch: Exchange<Dap.LaunchRequest, Dap.LaunchResponse>;
  loadedSources: Exchange<Dap.LoadedSourcesRequest, Dap.LoadedSourcesResponse>;
  locations: Exchange<Dap.LocationsRequest, Dap.LocationsResponse>;
  modules: Exchange<Dap.ModulesRequest, Dap.ModulesResponse>;
  next: Exchange<Dap.NextRequest, Dap.NextResponse>;
  pause: Exchange<Dap.PauseRequest, Dap.PauseResponse>;
  readMemory: Exchange<Dap.ReadMemoryRequest, Dap.ReadMemoryResponse>;
  restart: Exchange<Dap.RestartRequest, Dap.RestartResponse>;
  restartFrame: Exchange<Dap.RestartFrameRequest, Dap.RestartFrameResponse>;
  reverseContinue: Exchange<Dap.ReverseContinueRequest, Dap.ReverseContinueResponse>;
  scopes: Exchange<Dap.ScopesRequest, Dap.ScopesResponse>;
  setBreakpoints: Exchange<Dap.SetBreakpointsRequest, Dap.SetBreakpointsResponse>;
  setDataBreakpoints: Exchange<Dap.SetDataBreakpointsRequest, Dap.SetDataBreakpointsResponse>;
  setExceptionBreakpoints: Exchange<Dap.SetExceptionBreakpointsRequest, Dap.SetExceptionBreakpointsResponse>;
  setExpression: Exchange<Dap.SetExpressionRequest, Dap.SetExpressionResponse>;
  setFunctionBreakpoints: Exchange<Dap.SetFunctionBreakpointsRequest, Dap.SetFunctionBreakpointsResponse>;
  setInstructionBreakpoints: Exchange<Dap.SetInstructionBreakpointsRequest, Dap.SetInstructionBreakpointsResponse>;
  setVariable: Exchange<Dap.SetVariableRequest, Dap.SetVariableResponse>;
  source: Exchange<Dap.SourceRequest, Dap.SourceResponse>;
  stackTrace: Exchange<Dap.StackTraceRequest, Dap.StackTraceResponse>;
  stepBack: Exchange<Dap.StepBackRequest, Dap.StepBackResponse>;
  stepIn: Exchange<Dap.StepInRequest, Dap.StepInResponse>;
  stepInTargets: Exchange<Dap.StepInTargetsRequest, Dap.StepInTargetsResponse>;
  stepOut: Exchange<Dap.StepOutRequest, Dap.StepOutResponse>;
  terminate: Exchange<Dap.TerminateRequest, Dap.TerminateResponse>;
  terminateThreads: Exchange<Dap.TerminateThreadsRequest, Dap.TerminateThreadsResponse>;
  threads: Exchange<Dap.ThreadsRequest, Dap.ThreadsResponse>;
  variables: Exchange<Dap.VariablesRequest, Dap.VariablesResponse>;
  writeMemory: Exchange<Dap.WriteMemoryRequest, Dap.WriteMemoryResponse>;
}

/** Every event that an adapter can send, by its body. */
export interface DapEvents {
  breakpoint: Dap.BreakpointEvent['body'];
  capabilities: Dap.CapabilitiesEvent['body'];
  continued: Dap.ContinuedEvent['body'];
  exited: Dap.ExitedEvent['body'];
  initialized: Dap.InitializedEvent['body'];
  invalidated: Dap.InvalidatedEvent['body'];
  loadedSource: Dap.LoadedSourceEvent['body'];
  memory: Dap.MemoryEvent['body'];
  module: Dap.ModuleEvent['body'];
  output: Dap.OutputEvent['body'];
  process: Dap.ProcessEvent['body'];
  progressEnd: Dap.ProgressEndEvent['body'];
  progressStart: Dap.ProgressStartEvent['body'];
  progressUpdate: Dap.ProgressUpdateEvent['body'];
  stopped: Dap.StoppedEvent['body'];
  terminated: Dap.TerminatedEvent['body'];
  thread: Dap.ThreadEvent['body'];
}

export type DapCommand = keyof DapRequests;
export type ArgumentsOf<C extends DapCommand> = DapRequests[C]['arguments'];
export type BodyOf<C extends DapCommand> = DapRequests[C]['body'];

/** Sends a request and gives its response's body; rejects if the response is an error. */
export type Send = <C extends DapCommand>(command: C, args: ArgumentsOf<C>) => Promise<BodyOf<C>>;

/** One of the events in `Events`, told apart by `event`. */
export type EventOf<Events> = { [E in keyof Events]: { event: E; body: Events[E] } }[keyof Events];

/** The text of an error response, with the adapter's variables filled in. */
export function errorText({ command, message, body }: Dap.Response): string {
  const error: Dap.Message | undefined = body?.error;
  if (typeof error?.format === 'string') {
    const variables = new Map(Object.entries(error.variables ?? {}));
    const text = error.format.replace(/\{([^{}]+)\}/g, (whole, name: string) => variables.get(name) ?? whole);
    return error.url ? `${text} ${error.url}` : text;
  }
  // These two are the protocol's codes, and not meant for people.
  if (message === 'notStopped') return 'The program is not paused.';
  if (message === 'cancelled') return `The ${command} request was cancelled.`;
  return message || `The ${command} request failed.`;
}
