// What a session knows of its threads, as pure functions of the adapter's events.
import type { Dap, DapEvents } from '#shared/debug/dap.ts';
import type { ThreadInfo } from '#shared/debug/messages.ts';

export interface Threads {
  list: ThreadInfo[];
  /** Whether the last stop took all threads, and none has gone on since. */
  allStopped: boolean;
  /** Whether threads that aren't listed yet are stopped. */
  restStopped: boolean;
}

export const noThreads: Threads = { list: [], allStopped: false, restStopped: false };

function including(list: ThreadInfo[], id: number | undefined): ThreadInfo[] {
  return id === undefined || list.some((thread) => thread.id === id) ? list : [...list, { id, name: `Thread ${id}` }];
}

export function stopped(threads: Threads, { threadId, reason, allThreadsStopped }: DapEvents['stopped']): Threads {
  const allStopped = allThreadsStopped === true || threadId === undefined;
  const mark = (thread: ThreadInfo): string | undefined =>
    thread.id === threadId ? reason : (thread.stopped ?? (allStopped ? 'pause' : undefined));
  const list = including(threads.list, threadId).map((thread) => ({ ...thread, stopped: mark(thread) }));
  return { list, allStopped, restStopped: allStopped || threads.restStopped };
}

/** Resumes one thread, or all. */
export function resumed({ list, restStopped }: Threads, threadId?: number): Threads {
  const resume = (thread: ThreadInfo): ThreadInfo => ({ ...thread, stopped: undefined });
  return {
    allStopped: false,
    restStopped: restStopped && threadId !== undefined,
    list: (restStopped ? including(list, threadId) : list).map((thread) =>
      thread.id === (threadId ?? thread.id) ? resume(thread) : thread,
    ),
  };
}

/** Stops again the threads of a request that was refused, each for its earlier reason. */
export function restored(threads: Threads, reasons: Map<number, string | undefined>): Threads {
  return { ...threads, list: threads.list.map((one) => ({ ...one, stopped: one.stopped ?? reasons.get(one.id) })) };
}

export function changed(threads: Threads, { reason, threadId }: DapEvents['thread']): Threads {
  const list =
    reason === 'exited' ? threads.list.filter(({ id }) => id !== threadId) : including(threads.list, threadId);
  return { ...threads, list };
}

/** Takes in the adapter's own list. */
export function listed({ list, allStopped, restStopped }: Threads, reported: Dap.Thread[]): Threads {
  const known = new Map(list.map((thread) => [thread.id, thread.stopped]));
  const stateOf = (id: number): string | undefined =>
    known.get(id) ?? (allStopped || (restStopped && !known.has(id)) ? 'pause' : undefined);
  const current = reported.map(({ id, name }) => ({ id, name, stopped: stateOf(id) }));
  const ids = new Set(current.map(({ id }) => id));
  // The list may have been made before a thread that has now stopped was born.
  const unlisted = list.filter(({ id, stopped }) => stopped && stopped !== 'pause' && !ids.has(id));
  return { allStopped, restStopped: false, list: [...current, ...unlisted] };
}
