import type { Moment } from '#shared/history/moment.ts';
import { breakpointsAt } from '../debug/breakpoints/store.ts';
import { activePath, cursor } from '../editor/tabs.ts';
import type { Command } from '../shell/commands.ts';
import { recordedTabPath } from './sources.ts';
import { canStepBack, type Replayed, replayTo, stepCommands } from './steps.ts';
import { goTo, history, inHistory, recording, showRecording } from './store.ts';
import { showVisits } from './tracing.ts';

function hasBreakpoint(moment: Moment): boolean {
  const { source, line } = moment.place;
  const paths = [source, recordedTabPath(history.peek().past.sourceAt(moment, source))];
  return paths.some(
    (path) => path !== undefined && breakpointsAt(path, line).some((one) => one.enabled && !one.logMessage),
  );
}

/** A debugger's command, carried out on what has been recorded, with the workspace's breakpoints. */
export function replay(command: Replayed, step: 1 | -1 = 1): void {
  replayTo(command, step, hasBreakpoint);
}

export const historyCommands = {
  ...stepCommands,
  stepBackOver: {
    title: 'Step Back Over Calls',
    keys: ['Alt+F7'],
    enabled: canStepBack,
    run: () => replay('next', -1),
  },
  continueBack: {
    title: 'Back to Breakpoint',
    keys: ['Mod+F7'],
    enabled: canStepBack,
    run: () => replay('continue', -1),
  },
  first: { title: 'Go to First Stop', enabled: canStepBack, run: () => goTo(0) },
  showVisits: {
    title: 'Show the Stops at This Line',
    enabled: () => activePath.value !== undefined && history.value.past.moments.length > 0,
    run: () => showVisits(activePath.peek() ?? '', cursor.peek().line),
  },
  present: {
    title: 'Return to Present',
    keys: ['Escape'],
    // Where Escape closes something or goes to a terminal's program, it goes on doing that.
    get within() {
      return recording.peek()
        ? ':not(*)'
        : 'body[data-debug-state=history]:not(:has(.menu, dialog[open], .find-widget.visible, .suggest-widget.visible)) :not(input, [data-takes-keys] *), body[data-debug-state=history]';
    },
    enabled: () => inHistory.value && !recording.value,
    run: () => goTo(undefined),
  },
  closeRecording: {
    title: 'Close Recording',
    enabled: () => recording.value !== undefined,
    run: () => showRecording(undefined),
  },
} satisfies Record<string, Command>;
