import type { SessionInfo, ThreadInfo } from '#shared/debug/messages.ts';
import type { MenuItem } from '../shell/menu.tsx';
import { saveAll } from '../text/commands.ts';
import { adapterOf, askGateway } from './socket.ts';

export async function restart({ id }: SessionInfo): Promise<void> {
  if (await saveAll()) await askGateway('stillpoint/restart', {}, id);
}

/** A program that was attached to goes on running, unless `terminate` is set. */
export function stop({ id }: SessionInfo, terminate?: boolean): Promise<unknown> {
  return askGateway('stillpoint/stop', { terminate }, id);
}

export async function pause(session: SessionInfo): Promise<void> {
  const send = adapterOf(session.id);
  const threads = session.threads.length > 0 ? session.threads : (await send('threads', undefined)).threads;
  await send('pause', { threadId: threads[0]?.id ?? 0 });
}

/** The ways to leave a program that the user attached to. */
export function attachedMenu(session: SessionInfo): (MenuItem | false)[] {
  const attached = session.request === 'attach' && session.parentId === undefined;
  return [
    attached && { title: 'Detach', run: () => stop(session, false) },
    attached &&
      session.capabilities.supportTerminateDebuggee === true && {
        title: 'Terminate Program',
        run: () => stop(session, true),
      },
  ];
}

export function sessionMenu(session: SessionInfo): (MenuItem | false)[] {
  return [
    { title: 'Restart Session', run: () => restart(session) },
    { title: 'Stop Session', run: () => stop(session) },
    ...attachedMenu(session),
  ];
}

export function threadMenu(
  { id, capabilities }: SessionInfo,
  { id: threadId, stopped }: ThreadInfo,
): (MenuItem | false)[] {
  const send = adapterOf(id);
  const alone = stopped !== undefined && capabilities.supportsSingleThreadExecutionRequests === true;
  const moves = [
    ['Continue', 'continue'],
    ['Step Over in', 'next'],
    ['Step Into in', 'stepIn'],
    ['Step Out in', 'stepOut'],
  ] as const;
  return [
    !stopped && { title: 'Pause Thread', run: () => send('pause', { threadId }) },
    ...moves.map(([verb, command]): MenuItem | false =>
      alone
        ? { title: `${verb} This Thread Only`, run: () => send(command, { threadId, singleThread: true }) }
        : stopped !== undefined &&
          command !== 'continue' && { title: `${verb} This Thread`, run: () => send(command, { threadId }) },
    ),
    'separator',
    capabilities.supportsTerminateThreadsRequest === true && {
      title: 'Terminate Thread',
      run: () => send('terminateThreads', { threadIds: [threadId] }),
    },
  ];
}
