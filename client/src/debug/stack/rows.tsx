import { signal } from '@preact/signals';
import type { Dap } from '#shared/debug/dap.ts';
import { isOwnFrame, type Query, type Snapshot, stackOf } from '#shared/debug/snapshot.ts';
import { IconButton } from '../../shell/button.tsx';
import { copyText } from '../../shell/clipboard.ts';
import type { TreeRow } from '../../shell/tree.tsx';
import type { KnownSession } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { sourceName } from '../source-name.ts';
import { chooseFrame, loadInto, shownStop } from '../stop.ts';
import { surroundings } from '../surroundings.ts';

/** Rows of the call stack that the user has opened or closed, by key. */
export const opened = signal<Record<string, boolean>>({});

export function setOpen(key: string, open: boolean): void {
  opened.value = { ...opened.peek(), [key]: open };
}

/** One stopped thread, and where its rows go. */
export interface StackPlace {
  known: KnownSession;
  snapshot: Snapshot;
  threadId: number;
  depth: number;
}

function plainRow(key: string, depth: number, text: string, activate?: () => void): TreeRow {
  return { key, depth, class: 'aside', activate, content: () => <span class="label">{text}</span> };
}

function placeOf({ source, line }: Dap.StackFrame): string {
  return source && line > 0 ? `${sourceName(source)}:${line}` : '';
}

export function copyStack(frames: Dap.StackFrame[]): Promise<void> {
  return copyText(frames.map((one) => `${one.name} ${placeOf(one)}`.trim()).join('\n'));
}

function frameRow(
  { known: { session }, snapshot, threadId, depth }: StackPlace,
  frames: Dap.StackFrame[],
  index: number,
): TreeRow {
  const frame = frames[index] as Dap.StackFrame;
  const key = `${session.id} ${threadId} ${index}`;
  if (frame.presentationHint === 'label') return plainRow(key, depth, frame.name);
  const shown = shownStop.value;
  const { supportsRestartFrame, supportsDisassembleRequest } = session.capabilities;
  const choose = (): void => {
    chooseFrame({ sessionId: session.id, stop: snapshot.stop, threadId, index });
    surroundings.openSource(session.id, frame.source, { line: frame.line, column: frame.column });
  };
  const restart =
    supportsRestartFrame && frame.canRestart !== false
      ? () => adapterOf(session.id)('restartFrame', { frameId: frame.id })
      : undefined;
  const disassemble = (): void => {
    choose();
    surroundings.showDisassembly?.();
  };
  return {
    key,
    depth,
    class: isOwnFrame(frame) ? 'frame' : 'frame subtle',
    selected: shown?.session.id === session.id && shown.frame === frame,
    attributes: { title: `${frame.name}\n${frame.source?.path ?? placeOf(frame)}` },
    activate: choose,
    menu: () => [
      restart && { title: 'Restart Frame', run: restart },
      Boolean(surroundings.showDisassembly && supportsDisassembleRequest && frame.instructionPointerReference) && {
        title: 'Open Disassembly',
        run: disassemble,
      },
      {
        title: 'Copy Call Stack',
        run: () => copyStack(frames),
      },
    ],
    content: () => (
      <>
        <span class="label">{frame.name}</span>
        <span class="detail place">{placeOf(frame)}</span>
        {restart && <IconButton inRow icon="debug-restart-frame" title="Restart Frame" onClick={restart} />}
      </>
    ),
  };
}

/** A thread's frames, with runs of library frames folded. What must be fetched first is added to `needs`. */
export function stackRows(place: StackPlace, needs: Query[]): TreeRow[] {
  const { known, snapshot, threadId, depth } = place;
  const { frames, more, error } = stackOf(snapshot.answers, threadId);
  const prefix = `${known.session.id} ${threadId}`;
  const foldable = (frame: Dap.StackFrame | undefined): boolean =>
    frame !== undefined && !isOwnFrame(frame) && frame.presentationHint !== 'label' && frame !== shownStop.value?.frame;
  const rows: TreeRow[] = [];
  for (let start = 0, end = 0; start < frames.length; start = end) {
    for (end = start; foldable(frames[end]); ) end++;
    const fold = `${prefix} fold ${frames.length - end}`;
    if (end - start > 1 && !opened.value[fold]) {
      rows.push(plainRow(fold, depth, `Show ${end - start} library frames`, () => setOpen(fold, true)));
      continue;
    }
    end = Math.max(end, start + 1);
    for (let index = start; index < end; index++) rows.push(frameRow(place, frames, index));
  }
  if (more && known.recorded)
    rows.push(plainRow(`${prefix} more`, depth, `${frames.length > 0 ? 'Further' : 'Its'} frames were not captured`));
  else if (more && frames.length === 0) needs.push(more);
  else if (more) rows.push(plainRow(`${prefix} more`, depth, 'Load more frames', () => loadInto(known, [more])));
  if (error) rows.push(plainRow(`${prefix} error`, depth, error));
  return rows;
}
