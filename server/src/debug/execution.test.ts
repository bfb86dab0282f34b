import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Execution } from './execution.ts';

afterEach(() => void vi.useRealTimers());

/** A program with threads, behind an adapter whose answers wait until they are let go, in any order. */
function setUp() {
  const stopped = new Map([[1, false]]);
  const [unanswered, shown] = [[], []];
  let lastThread = 1;
  const later = (answer) => new Promise((resolve) => unanswered.push(() => resolve(answer())));
  const bodies = {
    threads: () => ({ threads: [...stopped.keys()].map((id) => ({ id, name: `t${id}` })) }),
    stackTrace: () => ({ stackFrames: [] }),
  };
  const execution = new Execution({
    adapter: { entry: {}, send: (command) => later(bodies[command]) },
    interest: () => ({ watches: [], expansions: [] }),
    snapshotReady: ({ stop }) => shown.push(stop),
    ...Object.fromEntries(
      ['changed', 'record', 'keep', 'answersReady', 'opensObjects'].map((name) => [name, () => {}]),
    ),
  });
  const mark = (threadId, value) => {
    for (const id of stopped.keys()) if (id === (threadId ?? id)) stopped.set(id, value);
  };
  const acts = {
    stopOne(threadId, preserveFocusHint) {
      mark(threadId, true);
      void execution.stopped({ reason: 'breakpoint', threadId, preserveFocusHint });
    },
    stopAll(threadId, named) {
      mark(undefined, true);
      void execution.stopped({ reason: 'step', threadId: named ? threadId : undefined, allThreadsStopped: true });
    },
    goOn(threadId, allThreadsContinued) {
      mark(allThreadsContinued ? undefined : threadId, false);
      execution.continued({ threadId, allThreadsContinued });
    },
    // A thread can't start or end while all are stopped.
    start() {
      if ([...stopped.values()].every(Boolean)) return;
      stopped.set(++lastThread, false);
      execution.thread({ reason: 'started', threadId: lastThread });
    },
    exit(threadId) {
      if (stopped.size > 1 && stopped.delete(threadId)) execution.thread({ reason: 'exited', threadId });
    },
    step(threadId, success) {
      const request = () => {
        if (success) mark(threadId, false);
        return later(() => ({ success }));
      };
      execution
        .resume('next', { threadId, singleThread: true }, request)
        .catch(({ message }) => expect(message).toBe('The program is not paused.'));
    },
    restart() {
      mark(undefined, false);
      execution.reset();
    },
    refresh: (_, stacks) => execution.stops.refresh({ stacks }),
    answer: (_, newest) => (newest ? unanswered.pop() : unanswered.shift())?.(),
    wait: () => vi.advanceTimersByTimeAsync(350),
  };
  return { execution, stopped, unanswered, shown, acts };
}

test('whatever the order of events and answers, what is shown as paused is what is paused', async () => {
  vi.useFakeTimers();
  const action = fc.tuple(fc.constantFrom(...Object.keys(setUp().acts)), fc.nat(2), fc.boolean());
  const check = async (actions) => {
    const { execution, stopped, unanswered, shown, acts } = setUp();
    for (const [name, pick, flag] of actions) {
      await acts[name]([...stopped.keys()][pick % stopped.size], flag);
      for (let turn = 0; turn < 20; turn++) await null;
    }
    do {
      for (const answer of unanswered.splice(0)) answer();
      await acts.wait();
    } while (unanswered.length > 0);
    const paused = [...stopped.keys()].filter((id) => stopped.get(id));
    expect(execution.threads.flatMap(({ id, stopped }) => (stopped ? id : [])).sort()).toEqual(paused.sort());
    expect(execution.stops.paused).toBe(paused.length > 0);
    if (paused.length > 0) expect(paused).toContain(execution.stops.threadId);
    expect(shown).toEqual(shown.toSorted((a, b) => a - b));
    execution.reset();
  };
  await fc.assert(fc.asyncProperty(fc.array(action, { maxLength: 14, size: 'max' }), check), {
    seed: 1,
    numRuns: 1500,
  });
});
