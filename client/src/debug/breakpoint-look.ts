import type { BoundBreakpoint } from '#shared/debug/breakpoints.ts';
import { shownLine } from './breakpoints.ts';

export interface Look {
  /** `set` is a breakpoint while nothing is being debugged. */
  state: 'set' | 'verified' | 'pending' | 'moved' | 'disabled';
  icon: string;
  /** Its state in a sentence, if there is anything to say. */
  status: string;
  /** Its condition, hit count and message. */
  options: string;
}

function stateOf(breakpoint: BoundBreakpoint): [Look['state'], string] {
  const { enabled, binding, line } = breakpoint;
  if (!enabled) return ['disabled', 'Disabled'];
  if (!binding) return ['set', ''];
  if (!binding.verified) return ['pending', `Pending: ${binding.message ?? 'its code has not been loaded yet'}`];
  return shownLine(breakpoint) === line ? ['verified', 'Verified'] : ['moved', `Moved from line ${line}`];
}

export function lookOf(breakpoint: BoundBreakpoint): Look {
  const { condition, hitCondition, logMessage } = breakpoint;
  const [state, status] = stateOf(breakpoint);
  const shape = logMessage ? '-log' : condition || hitCondition ? '-conditional' : '';
  const options = [
    condition && `if ${condition}`,
    hitCondition && `hit ${hitCondition}`,
    logMessage && `log ${logMessage}`,
  ];
  return {
    state,
    status,
    icon: `debug-breakpoint${shape}${state === 'pending' ? '-unverified' : ''}`,
    options: options.filter(Boolean).join(', '),
  };
}
