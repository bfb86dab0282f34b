import type { Inspector } from '../inspector/inspector.ts';

const BINDING = '__stillpointExiting';
const WATCH = `process[Symbol.for('stillpoint.exit')]`;
/** Only a debugger that has vanished takes this long. */
const PATIENCE_MS = 5000;

const INSTALL = `(() => {
  const tell = globalThis.${BINDING};
  delete globalThis.${BINDING};
  const done = new Int32Array(new SharedArrayBuffer(4));
  const threads = new Set();
  const hold = () => { tell([...threads].join()); Atomics.wait(done, 0, 0, ${PATIENCE_MS}); };
  const arm = () => void process.off('exit', hold).on('exit', hold);
  const note = ({ worker }) => {
    if (worker.constructor.name === 'InternalWorker') return;
    const id = worker.threadId;
    threads.add(id);
    worker.once('exit', () => threads.delete(id));
    arm();
  };
  const channel = process.getBuiltinModule?.('diagnostics_channel').channel('worker_threads');
  channel?.subscribe(note);
  ${WATCH} = { arm, end() {
    channel?.unsubscribe(note);
    process.off('exit', hold);
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  } };
})()`;

export interface ExitWatch {
  /** A thread that the main one starts from now on does this itself. */
  arm(): void;
}

/**
 * Holds a process that has threads at its exit, until `onExit` is done. That is the last moment at which they can be
 * reached: their messages pass through the main thread, which then only waits for them to end, even for one that is
 * paused or waits for a debugger. `onExit` gets the ids of the main thread's own, which may not have been announced yet.
 */
export function watchExit(inspector: Inspector, onExit: (threadIds: string[]) => Promise<void>): ExitWatch {
  const evaluate = (code: string): void =>
    inspector.post('Runtime.evaluate', {
      expression: `${code}\n//# sourceURL=node:stillpoint/exit`,
      disableBreaks: true,
      silent: true,
    });
  const end = (): void => evaluate(`${WATCH}.end()`);
  inspector.on('Runtime.bindingCalled', ({ name, payload }) => {
    if (name === BINDING) void onExit(payload.split(',').filter(Boolean)).then(end);
  });
  inspector.on('closing', end);
  inspector.post('Runtime.addBinding', { name: BINDING });
  evaluate(INSTALL);
  return { arm: () => evaluate(`${WATCH}.arm()`) };
}
