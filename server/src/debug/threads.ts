// What a session knows of its threads, as pure functions of the adapter's events.
import type { Dap, DapEvents } from '#shared/debug/dap.ts';
import type { ThreadInfo } from '#shared/debug/messages.ts';

export interface Threads {
  list: ThreadInfo[];
  /** Whether the last stop took all threads, so that one not yet listed is stopped too. */
  allStopped: boolean;
}

export const noThreads: Threads = { list: [], allStopped: false };

function including(list: ThreadInfo[], id: number | undefined): ThreadInfo[] {
  return id === undefined || list.some((thread) => thread.id === id) ? list : [...list, { id, name: `Thread ${id}` }];
}

export function stopped({ list }: Threads, { threadId, reason, allThreadsStopped }: DapEvents['stopped']): Threads {
  const allStopped = allThreadsStopped === true || threadId === undefined;
  const mark = (thread: ThreadInfo): string | undefined =>
    thread.id === threadId ? reason : (thread.stopped ?? (allStopped ? 'pause' : undefined));
  return { allStopped, list: including(list, threadId).map((thread) => ({ ...thread, stopped: mark(thread) })) };
}

/** Resumes one thread, or all. */
export function resumed({ list }: Threads, threadId?: number): Threads {
  const resume = (thread: ThreadInfo): ThreadInfo => ({ ...thread, stopped: undefined });
  return {
    allStopped: false,
    list: list.map((thread) => (thread.id === (threadId ?? thread.id) ? resume(thread) : thread)),
  };
}

export function changed(threads: Threads, { reason, threadId }: DapEvents['thread']): Threads {
  const list =
    reason === 'exited' ? threads.list.filter(({ id }) => id !== threadId) : including(threads.list, threadId);
  return { ...threads, list };
}

/** Takes in the adapter's own list. */
export function listed({ list, allStopped }: Threads, reported: Dap.Thread[]): Threads {
  const known = new Map(list.map((thread) => [thread.id, thread.stopped]));
  const stateOf = (id: number): string | undefined => known.get(id) ?? (allStopped ? 'pause' : undefined);
  const current = reported.map(({ id, name }) => ({ id, name, stopped: stateOf(id) }));
  const ids = new Set(current.map(({ id }) => id));
  // The list may have been made before a thread that has now stopped was born.
  const unlisted = list.filter(({ id, stopped }) => stopped && stopped !== 'pause' && !ids.has(id));
  return { allStopped, list: [...current, ...unlisted] };
}
