import type { DebugProtocol as Dap } from '@vscode/debugprotocol';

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
  supportsANSIStyling: true,
  exceptionBreakpointFilters: [
    { filter: 'all', label: 'Caught Exceptions', description: 'Stop wherever your code throws.', default: false },
    {
      filter: 'uncaught',
      label: 'Uncaught Exceptions',
      description: 'Stop at an exception or a rejection that nothing handles.',
      default: true,
    },
  ],
};
