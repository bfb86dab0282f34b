// For the palette: what the Call Stack's menus offer, done to the frame or the session that is shown.
import type { SessionInfo } from '#shared/debug/messages.ts';
import { stackOf } from '#shared/debug/snapshot.ts';
import type { Command } from '../../shell/commands.ts';
import { stop } from '../session-actions.ts';
import { activeSession, offers, rootOf } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { shownStop } from '../stop.ts';
import { copyStack } from './rows.tsx';

function attached(): SessionInfo | undefined {
  const session = activeSession.value && rootOf(activeSession.value.session);
  return session?.request === 'attach' ? session : undefined;
}

function leave(terminate: boolean): Promise<unknown> | undefined {
  const session = attached();
  return session && stop(session, terminate);
}

export const stackCommands = {
  restartFrame: {
    title: 'Restart Frame',
    enabled: () =>
      Boolean(
        shownStop.value?.current && offers('supportsRestartFrame') && shownStop.value.frame?.canRestart !== false,
      ),
    run() {
      const { session, frame } = shownStop.peek() ?? {};
      return session && frame && adapterOf(session.id)('restartFrame', { frameId: frame.id });
    },
  },
  copyCallStack: {
    title: 'Copy Call Stack',
    enabled: () => shownStop.value !== undefined,
    run() {
      const shown = shownStop.peek();
      return shown && copyStack(stackOf(shown.snapshot.answers, shown.threadId).frames);
    },
  },
  detach: { title: 'Detach', enabled: () => attached() !== undefined, run: () => leave(false) },
  terminate: {
    title: 'Terminate Program',
    enabled: () => attached()?.capabilities.supportTerminateDebuggee === true,
    run: () => leave(true),
  },
} satisfies Record<string, Command>;
