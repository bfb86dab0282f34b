import { activeTab, cursor } from '../editor/tabs.ts';
import { replay } from '../history/commands.ts';
import { inHistory } from '../history/store.ts';
import type { Command } from '../shell/commands.ts';
import { editOptions, toggleInlineBreakpoint } from './breakpoints/actions.ts';
import { breakpointsAt, newBreakpoint, toggleBreakpoint } from './breakpoints/store.ts';
import { isPaused, jumpToLine, runToLine, stepIntoTarget } from './jumps.ts';
import { pause, restart, stop } from './session-actions.ts';
import { activeSession, offers, rootOf, sessions } from './sessions.ts';
import { isStepping, type Move, move } from './stepping.ts';
import { shownStop } from './stop.ts';

const phase = (): string => activeSession.value?.session.phase ?? 'idle';
const underWay = (): boolean => phase() !== 'idle' && phase() !== 'stopping';
/** A stop that lingers counts while a step is on its way, so that the buttons don't blink and no key is lost. */
const canMove = (): boolean =>
  phase() === 'paused' || (phase() === 'running' && (shownStop.value !== undefined || isStepping()));

function atCursor(
  action: (path: string, line: number, column: number) => unknown,
  when = (): boolean => true,
): Pick<Command, 'enabled' | 'run'> {
  return {
    enabled: () => activeTab.value !== undefined && !activeTab.value.problem && when(),
    run: () => action(activeTab.value?.path ?? '', cursor.value.line, cursor.value.column),
  };
}

let replaying = false;

function mover(how: Move, flag?: Parameters<typeof offers>[0]): Pick<Command, 'enabled' | 'run'> {
  const { command, granularity } = how;
  const replayed = command === 'stepBack' || command === 'reverseContinue' || granularity ? undefined : command;
  return {
    enabled: () => (inHistory.value ? replayed !== undefined : canMove() && (!flag || offers(flag))),
    run({ held }) {
      replaying = inHistory.peek() || (replaying && held);
      if (inHistory.peek() && replayed) replay(replayed);
      // A key that is still down from replaying must not run on into the program.
      else if (!replaying) move(how, held);
    },
  };
}

/** Restart and Stop act on what the user started, even while one of its child sessions is shown. */
function onRoot(action: typeof restart | typeof stop): Pick<Command, 'enabled' | 'run'> {
  return {
    enabled: underWay,
    run: ({ held }) => held || (activeSession.value && action(rootOf(activeSession.value.session))),
  };
}

const roots = (): ReturnType<typeof rootOf>[] =>
  sessions.value.map(({ session }) => session).filter(({ parentId }) => parentId === undefined);

export const debugCommands = {
  continue: {
    title: 'Continue',
    icon: 'debug-continue',
    keys: ['F5', 'Ctrl+Alt+C'],
    ...mover({ command: 'continue' }),
  },
  pause: {
    title: 'Pause',
    icon: 'debug-pause',
    keys: ['F6', 'Ctrl+Alt+P'],
    enabled: () => phase() === 'running' && !shownStop.value && !activeSession.value?.session.noDebug,
    run: () => activeSession.value && pause(activeSession.value.session),
  },
  stepOver: { title: 'Step Over', icon: 'debug-step-over', keys: ['F10', 'Ctrl+Alt+N'], ...mover({ command: 'next' }) },
  stepInto: {
    title: 'Step Into',
    icon: 'debug-step-into',
    keys: ['F11', 'Ctrl+Alt+I'],
    ...mover({ command: 'stepIn' }),
  },
  stepOut: {
    title: 'Step Out',
    icon: 'debug-step-out',
    keys: ['Shift+F11', 'Ctrl+Alt+O'],
    ...mover({ command: 'stepOut' }),
  },
  stepIntoTarget: {
    title: 'Step Into Target…',
    keys: ['Mod+F11', 'Ctrl+Alt+Shift+I'],
    enabled: () => isPaused() && offers('supportsStepInTargetsRequest'),
    run: stepIntoTarget,
  },
  nextInstruction: {
    title: 'Step Over Instruction',
    icon: 'debug-step-over',
    keys: ['Alt+F10', 'Ctrl+Alt+J'],
    ...mover({ command: 'next', granularity: 'instruction' }, 'supportsSteppingGranularity'),
  },
  intoInstruction: {
    title: 'Step Into Instruction',
    icon: 'debug-step-into',
    keys: ['Alt+F11', 'Ctrl+Alt+Shift+J'],
    ...mover({ command: 'stepIn', granularity: 'instruction' }, 'supportsSteppingGranularity'),
  },
  reverseStep: {
    title: 'Reverse Step',
    icon: 'debug-step-back',
    keys: ['Ctrl+Alt+Z'],
    ...mover({ command: 'stepBack' }, 'supportsStepBack'),
  },
  reverseContinue: {
    title: 'Reverse Continue',
    icon: 'debug-reverse-continue',
    keys: ['Ctrl+Alt+Shift+Z'],
    ...mover({ command: 'reverseContinue' }, 'supportsStepBack'),
  },
  runToCursor: { title: 'Run to Cursor', keys: ['Mod+F10', 'Ctrl+Alt+U'], ...atCursor(runToLine, isPaused) },
  jumpToCursor: {
    title: 'Jump to Cursor',
    keys: ['Ctrl+Alt+Shift+U'],
    ...atCursor(jumpToLine, () => isPaused() && offers('supportsGotoTargetsRequest')),
  },
  restart: { title: 'Restart', icon: 'debug-restart', keys: ['Mod+Shift+F5', 'Ctrl+Alt+R'], ...onRoot(restart) },
  stop: { title: 'Stop', icon: 'debug-stop', keys: ['Shift+F5', 'Ctrl+Alt+X'], ...onRoot(stop) },
  stopAll: {
    title: 'Stop All',
    keys: ['Ctrl+Alt+Shift+X'],
    enabled: () => roots().length > 1,
    run: () => Promise.all(roots().map((session) => stop(session))),
  },
  toggleBreakpoint: { title: 'Toggle Breakpoint', keys: ['F9', 'Ctrl+Alt+B'], ...atCursor(toggleBreakpoint) },
  inlineBreakpoint: {
    title: 'Toggle Inline Breakpoint',
    keys: ['Shift+F9', 'Ctrl+Alt+Shift+B'],
    ...atCursor(toggleInlineBreakpoint),
  },
  editBreakpoint: {
    title: 'Edit Breakpoint…',
    keys: ['Alt+F9', 'Ctrl+Alt+E'],
    ...atCursor((path, line) => editOptions(breakpointsAt(path, line)[0] ?? newBreakpoint(path, line))),
  },
} satisfies Record<string, Command>;
