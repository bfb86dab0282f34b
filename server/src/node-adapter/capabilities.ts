import type { DebugProtocol as Dap } from '@vscode/debugprotocol';

const conditional = { supportsCondition: true, conditionDescription: "error.code === 'ENOENT'" };

export const capabilities: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsSetVariable: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsTerminateRequest: true,
  supportTerminateDebuggee: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['.'],
  supportsLoadedSourcesRequest: true,
  supportsBreakpointLocationsRequest: true,
  supportsRestartFrame: true,
  supportsStepInTargetsRequest: true,
  supportsSetExpression: true,
  supportsValueFormattingOptions: true,
  supportsExceptionFilterOptions: true,
  supportsANSIStyling: true,
  exceptionBreakpointFilters: [
    {
      filter: 'all',
      label: 'Caught Exceptions',
      description: 'Stop wherever your code throws.',
      default: false,
      ...conditional,
    },
    {
      filter: 'uncaught',
      label: 'Uncaught Exceptions',
      description: 'Stop at an exception or a rejection that nothing handles.',
      default: true,
      ...conditional,
    },
  ],
};
