import type { BoundBreakpoint } from '#shared/debug/breakpoints.ts';
import { baseName } from '../../shell/workspace.ts';
import { shownLine } from './store.ts';

export interface Look {
  name: string;
  /** `set` is a breakpoint while nothing is being debugged. */
  state: 'set' | 'verified' | 'pending' | 'moved' | 'disabled';
  icon: string;
  /** Its state in a sentence, if there is anything to say. */
  status: string;
  /** Its condition, hit count and message. */
  options: string;
}

function stateOf(breakpoint: BoundBreakpoint): [Look['state'], string] {
  const { enabled, binding } = breakpoint;
  if (!enabled) return ['disabled', 'Disabled'];
  if (!binding) return ['set', ''];
  if (!binding.verified) return ['pending', `Pending: ${binding.message ?? 'its code has not been loaded yet'}`];
  const moved = breakpoint.kind === 'source' && shownLine(breakpoint) !== breakpoint.line;
  return moved ? ['moved', `Moved from line ${breakpoint.line}`] : ['verified', 'Verified'];
}

export const accessNames = { write: 'Changes', read: 'Is Read', readWrite: 'Is Read or Changes' };

function nameOf(breakpoint: BoundBreakpoint): string {
  switch (breakpoint.kind) {
    case 'source':
      return [baseName(breakpoint.path), shownLine(breakpoint), breakpoint.column].filter(Boolean).join(':');
    case 'function':
      return breakpoint.name;
    case 'data':
      return `${breakpoint.description} ${accessNames[breakpoint.accessType ?? 'write'].toLowerCase()}`;
    case 'instruction':
      return breakpoint.instructionReference;
  }
}

export function lookOf(breakpoint: BoundBreakpoint): Look {
  const { kind, condition, hitCondition } = breakpoint;
  const logMessage = kind === 'source' && breakpoint.logMessage;
  const [state, status] = stateOf(breakpoint);
  const shape =
    kind === 'function' || kind === 'data'
      ? `-${kind}`
      : logMessage
        ? '-log'
        : condition || hitCondition
          ? '-conditional'
          : '';
  const options = [
    condition && `if ${condition}`,
    hitCondition && `hit ${hitCondition}`,
    logMessage && `log ${logMessage}`,
  ];
  return {
    name: nameOf(breakpoint),
    state,
    status,
    icon: `debug-breakpoint${shape}${state === 'pending' ? '-unverified' : ''}`,
    options: options.filter(Boolean).join(', '),
  };
}
