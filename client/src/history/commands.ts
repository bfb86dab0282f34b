import { effect, signal } from '@preact/signals';
import type { Moment } from '#shared/history/moment.ts';
import { breakpointsAt } from '../debug/breakpoints.ts';
import { activeSession } from '../debug/sessions.ts';
import { activePath, cursor } from '../editor/tabs.ts';
import type { Command } from '../shell/commands.ts';
import { destination, seek } from './moves.ts';
import { recordedTabPath } from './sources.ts';
import { goTo, history, inHistory, presentMoment, recording, shownMoment, showRecording } from './store.ts';
import { showVisits } from './tracing.ts';

/** Steps back that were asked for before the history had the present stop. */
const owed = signal(0);

const pausedNow = (): boolean => activeSession.value?.session.phase === 'paused';

function stepBack(): void {
  const from = shownMoment.peek() ?? presentMoment.peek();
  if (from) goTo(from.index - 1);
  else if (pausedNow()) owed.value++;
  else goTo(history.peek().past.moments.at(-1)?.index);
}

effect(() => {
  const steps = owed.value;
  const present = steps > 0 ? presentMoment.value : undefined;
  if (steps === 0 || (!present && pausedNow())) return;
  owed.value = 0;
  if (present) goTo(present.index - steps);
});

function canStepBack(): boolean {
  const { moments } = history.value.past;
  const from = shownMoment.value ?? presentMoment.value;
  return moments.length > 0 && from !== moments[0];
}

function hasBreakpoint(moment: Moment): boolean {
  const { source, line } = moment.place;
  const paths = [source, recordedTabPath(history.peek().past.sourceAt(moment, source))];
  return paths.some(
    (path) => path !== undefined && breakpointsAt(path, line).some((one) => one.enabled && !one.logMessage),
  );
}

/** A debugger's command, carried out on what has been recorded. Past the end lies the present. */
export function replay(command: Parameters<typeof destination>[0], step: 1 | -1 = 1): void {
  const { past } = history.peek();
  const from = shownMoment.peek() ?? presentMoment.peek() ?? past.moments.at(-1);
  const found = from && seek(past, from.index, step, destination(command, from, hasBreakpoint));
  goTo(found?.index ?? (step < 0 ? 0 : undefined));
}

export const historyCommands = {
  stepBack: {
    title: 'Step Back',
    icon: 'debug-step-back',
    keys: ['F7', 'Ctrl+Alt+,'],
    enabled: canStepBack,
    run: stepBack,
  },
  stepForward: {
    title: 'Step Forward',
    icon: 'debug-step-over',
    keys: ['Shift+F7', 'Ctrl+Alt+.'],
    enabled: () => inHistory.value && !(recording.value && shownMoment.value === history.value.past.moments.at(-1)),
    run: () => goTo((shownMoment.peek()?.index ?? 0) + 1),
  },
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
