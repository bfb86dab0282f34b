import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Inspector } from '../inspector/inspector.ts';
import { followWorkers } from './workers.ts';

// Scripted, since the moment at which Node hangs, between a thread's start and its wait, can't be hit at will.
test('a process is held at its exit until a thread that is still starting has been let run', async () => {
  const seen = [];
  let deliver = null;
  const tell = (method, params) => deliver(JSON.stringify({ method, params }));
  const fromThread = (message) =>
    tell('NodeWorker.receivedMessageFromWorker', { sessionId: 's', message: JSON.stringify(message) });
  const parent = new Inspector({
    listen: (onMessage) => {
      deliver = onMessage;
    },
    send(text) {
      const { id, method, params } = JSON.parse(text);
      const inner = method === 'NodeWorker.sendMessageToWorker' && JSON.parse(params.message);
      if (inner.method === 'Runtime.runIfWaitingForDebugger') seen.push('thread runs');
      if (params.expression?.includes('.end()')) seen.push('process exits');
      queueMicrotask(() => {
        deliver(JSON.stringify({ id, result: {} }));
        if (inner) fromThread({ id: inner.id, result: {} });
      });
    },
    close() {},
  });
  await followWorkers(parent, () => seen.push('offered'));

  tell('Runtime.bindingCalled', { name: '__stillpointExiting', payload: '3' });
  await turn();
  const workerInfo = { workerId: '1', title: '[worker 3]', url: 'file:///idle.js' };
  tell('NodeWorker.attachedToWorker', { sessionId: 's', workerInfo, waitingForDebugger: true });
  await turn();
  expect(seen).toEqual([]);
  fromThread({ method: 'NodeRuntime.waitingForDebugger' });
  await turn();
  expect(seen).toEqual(['thread runs', 'process exits']);
});
