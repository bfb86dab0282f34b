// Part of the preload: a thread that carries the inspector's messages between its process and the adapter. Node's own
// socket would open a port, and print notices on a standard error that the process's parent may be reading.
import { parentPort } from 'node:worker_threads';
import type { Greeting } from './contract.ts';

/** The places, in shared memory, of what the main thread waits for. */
export const Stage = { started: 0, running: 1, left: 2 } as const;
/** The key of the symbol under which `process` keeps the exception that it is dying of. */
export const FATAL = 'stillpoint.fatal';

export interface RelayData {
  port: number;
  greeting: Greeting;
  stages: Int32Array;
}

export function relay({ port, greeting, stages }: RelayData): void {
  const reach = (stage: number): void => {
    Atomics.store(stages, stage, 1);
    Atomics.notify(stages, stage);
  };
  const letGo = (): void => Object.values(Stage).forEach(reach);
  process.on('exit', letGo);
  reach(Stage.started);

  // Loaded here, so that no other thread pays for them.
  const { Session }: typeof import('node:inspector') = require('node:inspector');
  const { connect }: typeof import('node:net') = require('node:net');
  const { createInterface }: typeof import('node:readline') = require('node:readline');

  const session = new Session();
  session.connectToMainThread();
  const socket = connect(port, '127.0.0.1').setNoDelay();
  const send = (message: object): void => void socket.write(`${JSON.stringify(message)}\n`);
  // The thread stays: Node aborts if it ends while the main thread is disposing of its session.
  socket.on('close', () => {
    session.disconnect();
    letGo();
  });
  socket.on('error', () => {});
  session.on('inspectorNotification', send);
  send(greeting);

  // Node does the following for its own socket only, or announces it on standard error.
  let crashed = false;
  parentPort?.on('message', (fatally: boolean) => {
    crashed = fatally;
    send({ method: 'NodeRuntime.waitingForDisconnect' });
  });
  const reportCrash = (): void =>
    session.post('Runtime.evaluate', { expression: `process[Symbol.for('${FATAL}')]` }, (_error, found) =>
      send({ method: 'Runtime.exceptionThrown', params: { exceptionDetails: { exception: found?.result } } }),
    );

  createInterface(socket)
    .on('error', () => {})
    .on('line', (line) => {
      if (socket.destroyed || socket.readableEnded) return;
      const { id, method, params } = JSON.parse(line);
      if (method === 'NodeRuntime.enable') send({ method: 'NodeRuntime.waitingForDebugger' });
      if (method === 'Runtime.enable' && crashed) reportCrash();
      session.post(method, params, (error, result) => {
        send(
          error ? { id, error: { message: error.message.replace(/^Inspector error -?\d+: /, '') } } : { id, result },
        );
        if (method === 'Runtime.runIfWaitingForDebugger') reach(Stage.running);
      });
    });
}
