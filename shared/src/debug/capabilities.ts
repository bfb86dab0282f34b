import type { Dap, DapCommand } from './dap.ts';

const needed: Partial<Record<DapCommand, keyof Dap.Capabilities>> = {
  breakpointLocations: 'supportsBreakpointLocationsRequest',
  cancel: 'supportsCancelRequest',
  completions: 'supportsCompletionsRequest',
  configurationDone: 'supportsConfigurationDoneRequest',
  dataBreakpointInfo: 'supportsDataBreakpoints',
  disassemble: 'supportsDisassembleRequest',
  exceptionInfo: 'supportsExceptionInfoRequest',
  goto: 'supportsGotoTargetsRequest',
  gotoTargets: 'supportsGotoTargetsRequest',
  loadedSources: 'supportsLoadedSourcesRequest',
  modules: 'supportsModulesRequest',
  readMemory: 'supportsReadMemoryRequest',
  restart: 'supportsRestartRequest',
  restartFrame: 'supportsRestartFrame',
  reverseContinue: 'supportsStepBack',
  setDataBreakpoints: 'supportsDataBreakpoints',
  setExpression: 'supportsSetExpression',
  setFunctionBreakpoints: 'supportsFunctionBreakpoints',
  setInstructionBreakpoints: 'supportsInstructionBreakpoints',
  setVariable: 'supportsSetVariable',
  stepBack: 'supportsStepBack',
  stepInTargets: 'supportsStepInTargetsRequest',
  terminate: 'supportsTerminateRequest',
  terminateThreads: 'supportsTerminateThreadsRequest',
  writeMemory: 'supportsWriteMemoryRequest',
};

/** Whether a request may be sent. Real adapters abort, hang or misreport when sent one that they didn't offer. */
export function supports(capabilities: Dap.Capabilities, command: DapCommand | (string & {})): boolean {
  if (command === 'setExceptionBreakpoints') {
    return Boolean(capabilities.exceptionBreakpointFilters?.length) || !capabilities.supportsConfigurationDoneRequest;
  }
  const flag = Object.hasOwn(needed, command) ? needed[command as DapCommand] : undefined;
  return flag === undefined || Boolean(capabilities[flag]);
}
