// Ways of moving that need a place or a target.
import { Failure } from '#shared/errors.ts';
import { type MenuItem, showChoices } from '../shell/menu.tsx';
import { offers } from './sessions.ts';
import { adapterOf, askGateway } from './socket.ts';
import { referenceOf, sourceOf } from './sources.ts';
import { move } from './stepping.ts';
import { shownStop } from './stop.ts';

/** By path: where a line of the editor is in the file on disk, and in the code that runs. */
export const earlierLines = new Map<string, (line: number) => { saved: number; running: number }>();

export const isPaused = (): boolean => shownStop.value?.current === true;

/** Where a choice among targets opens: at the paused line, if that is on screen. */
function nearStop(): Element {
  return document.querySelector('.paused-line') ?? document.querySelector('.debug-toolbar') ?? document.body;
}

export async function runToLine(path: string, line: number): Promise<void> {
  const stop = shownStop.peek();
  if (!stop) return;
  // The gateway takes it from there to the code that runs.
  const saved = earlierLines.get(path)?.(line).saved ?? line;
  await askGateway(
    'stillpoint/runTo',
    { threadId: stop.threadId, path, line: saved, sourceReference: referenceOf(path)?.sourceReference },
    stop.session.id,
  );
}

/** Makes a line the next to run, and runs nothing on the way. */
export async function jumpToLine(path: string, line: number): Promise<void> {
  const stop = shownStop.peek();
  if (!stop) return;
  const send = adapterOf(stop.session.id);
  const running = earlierLines.get(path)?.(line).running ?? line;
  const { targets } = await send('gotoTargets', { source: sourceOf(path), line: running });
  const jump = ({ id }: { id: number }): Promise<unknown> => send('goto', { threadId: stop.threadId, targetId: id });
  if (!targets[0]) throw new Failure('unsupported', `The debugger cannot jump to line ${line}.`);
  if (targets.length === 1) await jump(targets[0]);
  else showChoices(nearStop(), targets, ({ label }) => label, jump);
}

/** Offers the calls on the paused line, and steps into the chosen one. */
export async function stepIntoTarget(): Promise<void> {
  const stop = shownStop.peek();
  if (!stop?.frame) return;
  const { targets } = await adapterOf(stop.session.id)('stepInTargets', { frameId: stop.frame.id });
  if (targets.length === 0) throw new Failure('unsupported', 'There is no call left to step into on this line.');
  showChoices(
    nearStop(),
    targets,
    ({ label }) => label,
    ({ id }) => move({ command: 'stepIn', targetId: id }, false),
  );
}

export function lineMenu(path: string, line: number): MenuItem[] {
  return [
    { title: 'Run to Line', enabled: isPaused, run: () => runToLine(path, line) },
    {
      title: 'Jump to Line',
      enabled: () => isPaused() && offers('supportsGotoTargetsRequest'),
      run: () => jumpToLine(path, line),
    },
  ];
}
