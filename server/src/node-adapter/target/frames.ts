import type { Protocol } from 'devtools-protocol';
import { positionOf } from '../sources/script.ts';
import type { Place, Scripts } from '../sources/scripts.ts';

/** The script that wakes an idle program so that it has somewhere to pause. */
export const IDLE_URL = 'stillpoint:idle';

export interface Frame {
  name: string;
  place: Place | undefined;
  /** Missing for a frame known only from the text of an error's stack, or from an async stack. */
  call: Protocol.Debugger.CallFrame | undefined;
  /** The function has ended, and only copies of its scopes remain. */
  unwound: boolean;
  /** Where a frame of an async stack was in its script. */
  location?: Protocol.Debugger.Location;
}

export function framesOfPause(calls: Protocol.Debugger.CallFrame[], scripts: Scripts, unwound = false): Frame[] {
  const urls = calls.map(({ location }) => scripts.get(location.scriptId)?.url ?? '');
  if (urls[0] === IDLE_URL && urls.slice(1).every((url) => url.startsWith('node:'))) {
    return [{ name: '(idle)', place: undefined, call: calls[0], unwound }];
  }
  return calls
    .filter((_, index) => urls[index] !== IDLE_URL)
    .map((call) => ({ name: frameName(call, scripts), place: scripts.placeOf(call), call, unwound }));
}

export function isTopLevel({ location, scopeChain }: Protocol.Debugger.CallFrame, scripts: Scripts): boolean {
  const script = scripts.get(location.scriptId);
  const own = scopeChain.find(({ type }) => type === 'local');
  return !!(own ? script?.isTopLevel(own) : script?.isModule);
}

function frameName(call: Protocol.Debugger.CallFrame, scripts: Scripts): string {
  return call.functionName || (isTopLevel(call, scripts) ? '(top level)' : '(anonymous)');
}

/** A frame as the user wrote it: under its original name, and folded if it is a compiler's wrapper. */
export async function asWritten(frame: Frame, scripts: Scripts): Promise<Frame> {
  const { call, place, name } = frame;
  const location = call?.location ?? frame.location;
  const script = location && scripts.get(location.scriptId);
  if (!script || !place || place.skipped || !script.map || name === '(top level)') return frame;
  try {
    const start = call?.functionLocation ? positionOf(call.functionLocation) : undefined;
    const known = name === '(anonymous)' ? '' : name;
    const original = start
      ? await script.functionName(start, known)
      : await script.nameAround(positionOf(location), known);
    const skipped = await script.callsBody(positionOf(location));
    return { ...frame, name: original ?? name, place: { ...place, skipped } };
  } catch {
    // The program has ended, or V8 has dropped the script.
    return frame;
  }
}

/** The frames in the text of an error's stack whose scripts are known. */
export function framesOfStackText(stack: string, scripts: Scripts): Frame[] {
  const known = scripts.all();
  return [...stack.matchAll(/^[ \t]+at (?:async )?(?:([^/\n]*?) \()?(.+):(\d+):(\d+)\)?(?: \{)?$/gm)].flatMap(
    (match) => {
      const [, name = '(anonymous)', where = ''] = match;
      const [line, column] = [Number(match[3]) - 1, Number(match[4]) - 1];
      const path = scripts.origins.fileOf(where);
      const script = known.findLast((it) => (path ? it.path === path : it.url === where));
      // With source maps switched on, as under tsx, Node has written original positions already.
      const original = path && known.some((it) => !it.skipped && it.map?.has(path));
      const place = original
        ? { line, column, source: scripts.fileSource(path), skipped: scripts.skipping.has(path) }
        : script && scripts.place({ scriptId: script.id, lineNumber: line, columnNumber: column });
      return place ? [{ name, place, call: undefined, unwound: true }] : [];
    },
  );
}

/** An exception or a pause within Node or a package is shown at the user's call. */
export function fromUserCode(frames: Frame[]): Frame[] {
  const first = frames.findIndex(({ place }) => place && !place.skipped);
  return frames.slice(Math.max(0, first));
}
