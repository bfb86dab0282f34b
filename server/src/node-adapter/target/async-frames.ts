import type { Protocol } from 'devtools-protocol';
import type { Scripts } from '../sources/scripts.ts';
import type { Frame } from './frames.ts';

/** V8 sends the whole chain with every pause, so its length is paid for at each step. */
export const ASYNC_DEPTH = 16;

/** The hooks through which Node tells V8 of a timer or a request. */
const HOOKS = /^node:internal\/(inspector_)?async_hooks?$/;

/** The calls that led to this one across `await`, timers and callbacks, each part under a label. */
export function asyncFrames(trace: Protocol.Runtime.StackTrace | undefined, scripts: Scripts): Frame[] {
  const frames: Frame[] = [];
  for (let part = trace; part; part = part.parent) {
    const calls = part.callFrames
      .filter(({ url }) => !HOOKS.test(url))
      .map(({ functionName, scriptId, lineNumber, columnNumber }): Frame => {
        const location = { scriptId, lineNumber, columnNumber };
        const name = functionName || '(anonymous)';
        return { name, place: scripts.place(location), call: undefined, unwound: true, location };
      });
    if (calls.every(({ place }) => place?.skipped)) continue;
    frames.push({ name: part.description || 'async', place: undefined, call: undefined, unwound: true }, ...calls);
  }
  return frames;
}
