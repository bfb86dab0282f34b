import { EventEmitter, once } from 'node:events';
import { within } from '../../process/deadline.ts';
import { RELAY_NAME } from '../children/contract.ts';
import { watchExit } from '../children/exit-watch.ts';
import { type Child, titleOf } from '../children/tree.ts';
import { Inspector, type WorkerInfo } from '../inspector/inspector.ts';
import { pathOfUrl } from '../sources/paths.ts';

/** The threads on which Node runs module hooks such as tsx's, and on which esbuild compiles for them. */
const HELPER = /^node:internal\/|\/node_modules\/esbuild\/lib\/main\.js$/;
const EXIT_MS = 500;
/** A thread that hasn't shown up this long after the exit was ended before it began. */
const START_MS = 2000;
const TITLE = /^\[worker (\d+)\]\s*/;
const RUN = JSON.stringify({ id: 0, method: 'Runtime.runIfWaitingForDebugger' });

function nameOf({ workerId, title, url }: WorkerInfo): string {
  const given = title.replace(TITLE, '').replace(/^WorkerThread$/, '');
  return `${given || titleOf(pathOfUrl(url) ?? 'worker')} [thread ${workerId}]`;
}

/** Gives the way to let a thread run alone. Told to run before it has begun to wait, it would wait forever. */
function releaser(inspector: Inspector, waits: boolean): () => void {
  const waiting = new Promise((resolve) => inspector.on('NodeRuntime.waitingForDebugger', resolve));
  const run = async (): Promise<void> => {
    if (!waits) return;
    await inspector.send('NodeRuntime.enable').then(
      () => waiting,
      () => {},
    );
    await inspector.send('Runtime.runIfWaitingForDebugger').catch(() => {});
  };
  return () => void run().then(() => inspector.close());
}

/**
 * Reports the worker threads of a process, nested ones too, each held at its start. Without `onWorker` they are only
 * sent on their way, which they need when they have inherited `--inspect-brk`.
 */
export async function followWorkers(parent: Inspector, onWorker?: (worker: Child) => void): Promise<void> {
  const open = new Map<string, { receive(text: string): void; close(): void }>();
  const held = new Set<Child>();
  const announced = new Set<string | undefined>();
  const announcements = new EventEmitter();
  let over = false;
  parent.on('NodeWorker.receivedMessageFromWorker', ({ sessionId, message }) => open.get(sessionId)?.receive(message));
  parent.on('NodeWorker.detachedFromWorker', ({ sessionId }) => open.get(sessionId)?.close());
  // Node keeps a thread's session when its parent's goes, and would leave the thread paused or waiting for good.
  const releaseAll = (): void => {
    over = true;
    for (const [sessionId, worker] of open) {
      parent.post('NodeWorker.sendMessageToWorker', { sessionId, message: RUN });
      worker.close();
    }
  };
  parent.on('closing', releaseAll);
  // One that is still starting would go on to wait for us after we have left, and the process would wait for it.
  const seeOff = async (threadIds: string[]): Promise<void> => {
    over = true;
    for (const worker of held) worker.release();
    while (!threadIds.every((id) => announced.has(id))) await once(announcements, 'worker');
    await Promise.all([...held].map(({ inspector }) => inspector.closed));
  };
  const exit = watchExit(parent, (threadIds) => within(START_MS, seeOff(threadIds)).then(releaseAll));
  parent.on('NodeWorker.attachedToWorker', ({ sessionId, workerInfo, waitingForDebugger: waits }) => {
    const inspector = new Inspector({
      listen: (receive, close) => void open.set(sessionId, { receive, close }),
      // Messages pass through the main thread, so a worker that waited for us while that one joins it would never end.
      send: (text) => {
        const message = text.includes('"method":"NodeRuntime.notifyWhenWaitingForDisconnect"')
          ? text.replace('true', 'false')
          : text;
        parent.post('NodeWorker.sendMessageToWorker', { sessionId, message });
      },
      close: () => {
        open.delete(sessionId);
        parent.post('NodeWorker.detach', { sessionId });
      },
    });
    const end = async (): Promise<void> => {
      inspector.post('Runtime.evaluate', { expression: 'process.exit(1)', disableBreaks: true, silent: true });
      await within(EXIT_MS, inspector.closed);
      inspector.close();
    };
    const worker = { name: nameOf(workerInfo), inspector, waits, release: releaser(inspector, waits), end };
    held.add(worker);
    void inspector.closed.then(() => held.delete(worker));
    announced.add(TITLE.exec(workerInfo.title)?.[1]);
    announcements.emit('worker');
    if (!onWorker || over || HELPER.test(workerInfo.url) || workerInfo.title.endsWith(RELAY_NAME))
      return worker.release();
    exit.arm();
    onWorker(worker);
  });
  await parent.send('NodeWorker.enable', { waitForDebuggerOnStart: true });
}
