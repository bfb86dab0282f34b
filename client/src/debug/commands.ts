import { Failure } from '#shared/errors.ts';
import { saveAll } from '../editor/commands.ts';
import { activeTab, cursor } from '../editor/tabs.ts';
import type { Command } from '../shell/commands.ts';
import { editOptions } from './breakpoint-actions.ts';
import { breakpointsAt, newBreakpoint, toggleBreakpoint } from './breakpoints.ts';
import { activeSession } from './sessions.ts';
import { adapterOf, askGateway } from './socket.ts';
import { isStepping, type Move, move } from './stepping.ts';
import { shownStop } from './stop.ts';

const phase = (): string => activeSession.value?.session.phase ?? 'idle';
const sessionId = (): number | undefined => activeSession.value?.session.id;
const underWay = (): boolean => phase() !== 'idle' && phase() !== 'stopping';
/** A stop that lingers counts while a step is on its way, so that the buttons don't blink and no key is lost. */
const canMove = (): boolean =>
  phase() === 'paused' || (phase() === 'running' && (shownStop.value !== undefined || isStepping()));

/** The file in the editor, if breakpoints can go in it. */
function currentFile(): string | undefined {
  const tab = activeTab.value;
  return tab && !tab.detached && !tab.problem ? tab.path : undefined;
}

let starting = false;

async function start(): Promise<void> {
  const file = currentFile();
  if (!file) throw new Failure('wrong-state', 'Open a program from the file tree, then start again.');
  if (starting) return;
  starting = true;
  try {
    if (await saveAll()) await askGateway('stillpoint/start', { file });
  } finally {
    starting = false;
  }
}

async function pause(): Promise<void> {
  const session = activeSession.value?.session;
  if (!session) return;
  const send = adapterOf(session.id);
  const threads = session.threads.length > 0 ? session.threads : (await send('threads', undefined)).threads;
  await send('pause', { threadId: threads[0]?.id ?? 0 });
}

async function restart(): Promise<void> {
  const id = sessionId();
  if (await saveAll()) await askGateway('stillpoint/restart', {}, id);
}

function atCursor(action: (path: string, line: number) => unknown): Pick<Command, 'enabled' | 'run'> {
  return { enabled: () => currentFile() !== undefined, run: () => action(currentFile() ?? '', cursor.value.line) };
}

function mover(title: string, icon: string, keys: string[], how: Move): Command {
  return { title, icon, keys, enabled: canMove, run: ({ held }) => move(how, held) };
}

export const debugCommands = {
  start: {
    title: 'Start',
    icon: 'play',
    keys: ['F5', 'Ctrl+Alt+C'],
    enabled: () => !underWay(),
    run: ({ held }) => held || start(),
  },
  continue: mover('Continue', 'debug-continue', ['F5', 'Ctrl+Alt+C'], 'continue'),
  pause: {
    title: 'Pause',
    icon: 'debug-pause',
    keys: ['F6', 'Ctrl+Alt+P'],
    enabled: () => phase() === 'running' && !shownStop.value,
    run: pause,
  },
  stepOver: mover('Step Over', 'debug-step-over', ['F10', 'Ctrl+Alt+N'], 'next'),
  stepInto: mover('Step Into', 'debug-step-into', ['F11', 'Ctrl+Alt+I'], 'stepIn'),
  stepOut: mover('Step Out', 'debug-step-out', ['Shift+F11', 'Ctrl+Alt+O'], 'stepOut'),
  restart: {
    title: 'Restart',
    icon: 'debug-restart',
    keys: ['Mod+Shift+F5', 'Ctrl+Alt+R'],
    enabled: underWay,
    run: ({ held }) => held || restart(),
  },
  stop: {
    title: 'Stop',
    icon: 'debug-stop',
    keys: ['Shift+F5', 'Ctrl+Alt+X'],
    enabled: underWay,
    run: () => askGateway('stillpoint/stop', {}, sessionId()),
  },
  toggleBreakpoint: { title: 'Toggle Breakpoint', keys: ['F9', 'Ctrl+Alt+B'], ...atCursor(toggleBreakpoint) },
  editBreakpoint: {
    title: 'Edit Breakpoint…',
    keys: ['Alt+F9', 'Ctrl+Alt+E'],
    ...atCursor((path, line) => editOptions(breakpointsAt(path, line)[0] ?? newBreakpoint(path, line))),
  },
} satisfies Record<string, Command>;
