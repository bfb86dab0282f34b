// The installs that run in the gateway or in another process, each told in a notice.
import { signal } from '@preact/signals';
import type { InstallInfo } from '#shared/tools.ts';
import { start } from '../launch/start.ts';
import { api } from '../shell/api.ts';
import { dismiss, type Notice, notify } from '../shell/notices.ts';
import { remembered } from '../shell/remembered.ts';

/** A killed process tells nobody, so a running install is also asked about. */
const POLL_MS = 2000;

export const installs = signal<InstallInfo[]>([]);
/** Whether the list of tools is open, and whose log it shows. */
export const managing = signal<{ log?: string } | undefined>(undefined);

/** The tool whose lack ended a debug session. */
const awaited = remembered('tab', 'awaitedTool', '');
let known = false;
let latest = 0;
let poll: number | undefined;

export async function act(action: 'install' | 'update' | 'remove' | 'cancel', id: string): Promise<void> {
  await api(`tools/${action}`, {}, { id });
}

/** The Install button of a notice on `topic`. */
export function installMissing(id: string, topic: string): Promise<void> {
  if (topic === 'session') awaited.value = id;
  return act('install', id);
}

function noticeOf({ id, name, role, phase, step, problem }: InstallInfo): Omit<Notice, 'topic'> {
  const showLog = {
    title: 'Show Log',
    run: () => {
      managing.value = { log: id };
    },
  };
  if (phase === 'running') {
    const actions = [showLog, { title: 'Cancel', run: () => act('cancel', id) }];
    return { informs: true, busy: true, message: `Installing ${name}: ${step}…`, actions };
  }
  if (problem) return { ...problem, actions: [showLog, { title: 'Try Again', run: () => act('update', id) }] };
  const again = phase === 'done' && (awaited.peek() === id || role === 'debug adapter');
  return {
    informs: true,
    message: step,
    ...(again && { actions: [{ title: 'Start Debugging', run: () => start() }] }),
  };
}

export async function readInstalls(): Promise<void> {
  const asked = ++latest;
  // A lost link is told elsewhere, and this is called again when it is back.
  const now = await api<InstallInfo[]>('tools/installs').catch(() => undefined);
  if (!now || asked !== latest) return;
  for (const one of now) {
    const before = installs.peek().find(({ id }) => id === one.id);
    if (before?.run === one.run && before.step === one.step) continue;
    const topic = `install ${one.id}`;
    // The open list shows the same. What ended before this page opened is no news.
    if (managing.peek()) dismiss(topic);
    else if (known || one.phase === 'running') notify({ ...noticeOf(one), topic });
  }
  known = true;
  installs.value = now;
  clearTimeout(poll);
  if (now.some(({ phase }) => phase === 'running')) poll = setTimeout(readInstalls, POLL_MS);
}
