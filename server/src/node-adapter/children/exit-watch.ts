import type { Inspector } from '../inspector/inspector.ts';

const BINDING = '__stillpointExiting';
const DONE = `process[Symbol.for('stillpoint.exit')]`;
/** Only a debugger that has vanished takes this long. */
const PATIENCE_MS = 5000;

const INSTALL = `(() => {
  const tell = globalThis.${BINDING};
  delete globalThis.${BINDING};
  const done = new Int32Array(new SharedArrayBuffer(4));
  const hold = () => { tell(''); Atomics.wait(done, 0, 0, ${PATIENCE_MS}); };
  process.on('exit', hold);
  ${DONE} = () => { process.off('exit', hold); Atomics.store(done, 0, 1); Atomics.notify(done, 0); };
})()`;

/**
 * Calls `onLast` at the last moment at which a process's threads can be reached: when it exits, or when we leave it.
 * Their messages pass through the main thread, which after `exit` only waits for them to end, even for a paused one.
 */
export function watchExit(inspector: Inspector, onLast: () => void): void {
  const evaluate = (code: string): void =>
    inspector.post('Runtime.evaluate', {
      expression: `${code}\n//# sourceURL=node:stillpoint/exit`,
      disableBreaks: true,
      silent: true,
    });
  const finish = (): void => {
    onLast();
    evaluate(`${DONE}()`);
  };
  inspector.on('Runtime.bindingCalled', ({ name }) => name === BINDING && finish());
  inspector.on('closing', finish);
  inspector.post('Runtime.addBinding', { name: BINDING });
  evaluate(INSTALL);
}
