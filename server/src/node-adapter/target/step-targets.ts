import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { positionOf } from '../sources/script.ts';
import type { Target } from './target.ts';

/** The calls that may yet be made on the line where the program is paused. */
export async function stepInTargets(
  { inspector, execution, scripts, client: { first } }: Target,
  { frameId }: Dap.StepInTargetsArguments,
): Promise<Dap.StepInTargetsResponse['body']> {
  const stop = execution.currentStop;
  const { call, place } = stop.frame(frameId);
  const script = call && scripts.get(call.location.scriptId);
  if (!script || !place || place.skipped || call !== stop.calls[0]) return { targets: [] };
  const { locations } = await inspector.send('Debugger.getPossibleBreakpoints', {
    start: call.location,
    restrictToFunction: true,
  });
  const targets = new Map<number, Dap.StepInTarget>();
  for (const location of locations) {
    const { source, line, column } = scripts.place(location);
    if (source !== place.source || line !== place.line || targets.has(column)) continue;
    const label = await script.calleeAt(positionOf(location), location.type === 'call');
    if (!label) continue;
    const id = stop.stepTargets.push(location);
    targets.set(column, { id, label, line: line + first.line, column: column + first.column });
  }
  return { targets: [...targets.values()] };
}
