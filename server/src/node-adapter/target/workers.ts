import type { Inspector } from '../inspector/inspector.ts';

/** Worker threads inherit `--inspect-brk` and wait for a debugger of their own. This sends each on its way. */
export async function releaseWorkers(inspector: Inspector): Promise<void> {
  const tell = (sessionId: string, method: string): void =>
    inspector.post('NodeWorker.sendMessageToWorker', { sessionId, message: JSON.stringify({ id: 1, method }) });
  inspector.on('NodeWorker.attachedToWorker', ({ sessionId }) => tell(sessionId, 'NodeRuntime.enable'));
  inspector.on('NodeWorker.receivedMessageFromWorker', ({ sessionId, message }) => {
    const { method } = JSON.parse(message) as { method?: string };
    if (method === 'NodeRuntime.waitingForDebugger') tell(sessionId, 'Runtime.runIfWaitingForDebugger');
  });
  await inspector.send('NodeWorker.enable', { waitForDebuggerOnStart: false });
}
