import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Dap } from '#shared/debug/dap.ts';
import type { ThreadInfo } from '#shared/debug/messages.ts';
import { isOwnFrame, type Query, type Snapshot, stackOf } from '#shared/debug/snapshot.ts';
import { Hint, type Section } from '../shell/sections.tsx';
import { Tree, type TreeRow } from '../shell/tree.tsx';
import { activeSession, type KnownSession } from './sessions.ts';
import { revealFrame, sourceName } from './sources.ts';
import { chooseFrame, loadInto, shownStop } from './stop.ts';

/** Threads and runs of library frames that the user has opened or closed, by their row's key. */
const opened = signal<Record<string, boolean>>({});

function setOpen(key: string, open: boolean): void {
  opened.value = { ...opened.peek(), [key]: open };
}

function plainRow(key: string, depth: number, text: string, activate?: () => void): TreeRow {
  return { key, depth, class: 'aside', activate, content: () => <span class="label">{text}</span> };
}

function frameRow(
  { session }: KnownSession,
  { stop }: Snapshot,
  threadId: number,
  frame: Dap.StackFrame,
  index: number,
  depth: number,
): TreeRow {
  const key = `${session.id} ${threadId} ${index}`;
  if (frame.presentationHint === 'label') return plainRow(key, depth, frame.name);
  const shown = shownStop.value;
  const place = frame.source ? `${sourceName(frame.source)}:${frame.line}` : '';
  return {
    key,
    depth,
    class: isOwnFrame(frame) ? 'frame' : 'frame subtle',
    selected: shown?.session.id === session.id && shown.frame === frame,
    attributes: { title: `${frame.name}\n${frame.source?.path ?? place}` },
    activate: () => {
      chooseFrame({ sessionId: session.id, stop, threadId, index });
      revealFrame(session.id, frame);
    },
    content: () => (
      <>
        <span class="label">{frame.name}</span>
        <span class="detail place">{place}</span>
      </>
    ),
  };
}

function stackRows(
  known: KnownSession,
  snapshot: Snapshot,
  threadId: number,
  depth: number,
  needs: Query[],
): TreeRow[] {
  const { frames, more, error } = stackOf(snapshot.answers, threadId);
  const prefix = `${known.session.id} ${threadId}`;
  const foldable = (frame: Dap.StackFrame): boolean => !isOwnFrame(frame) && frame !== shownStop.value?.frame;
  const rows: TreeRow[] = [];
  for (let start = 0, end = 0; start < frames.length; start = end) {
    for (end = start; end < frames.length && foldable(frames[end] as Dap.StackFrame); ) end++;
    const fold = `${prefix} fold ${frames.length - end}`;
    if (end - start > 1 && !opened.value[fold]) {
      rows.push(plainRow(fold, depth, `Show ${end - start} library frames`, () => setOpen(fold, true)));
      continue;
    }
    end = Math.max(end, start + 1);
    rows.push(
      ...frames
        .slice(start, end)
        .map((frame, offset) => frameRow(known, snapshot, threadId, frame, start + offset, depth)),
    );
  }
  if (more && frames.length === 0) needs.push(more);
  else if (more) rows.push(plainRow(`${prefix} more`, depth, 'Load more frames', () => loadInto(known, [more])));
  if (error) rows.push(plainRow(`${prefix} error`, depth, error));
  return rows;
}

function threadRows(known: KnownSession, thread: ThreadInfo, needs: Query[]): TreeRow[] {
  const snapshot = known.showing ? known.snapshot : undefined;
  const key = `${known.session.id} ${thread.id}`;
  const inFocus = snapshot?.threadId === thread.id;
  const open = snapshot && (thread.stopped || inFocus) ? (opened.value[key] ?? inFocus) : undefined;
  const row: TreeRow = {
    key,
    depth: 0,
    open,
    class: 'thread',
    toggle: () => setOpen(key, !open),
    content: () => (
      <>
        <span class="label">{thread.name}</span>
        <span class="detail place">{inFocus ? snapshot.reason : open === undefined ? 'running' : 'paused'}</span>
      </>
    ),
  };
  return open && snapshot ? [row, ...stackRows(known, snapshot, thread.id, 1, needs)] : [row];
}

function CallStack(): JSX.Element {
  const known = activeSession.value;
  const needs: Query[] = [];
  useLayoutEffect(() => known && loadInto(known, needs));
  if (!known) return <Hint>Shows how the program got to where it paused.</Hint>;
  const { session, snapshot, showing } = known;
  if (session.threads.length > 1)
    return <Tree label="Call Stack" rows={session.threads.flatMap((thread) => threadRows(known, thread, needs))} />;
  if (showing && snapshot)
    return <Tree flat label="Call Stack" rows={stackRows(known, snapshot, snapshot.threadId, 0, needs)} />;
  return (
    <Hint>
      The program is running. Pause it with <kbd>F6</kbd>.
    </Hint>
  );
}

export const callStackSection: Section = { title: 'Call Stack', weight: 2.2, Body: CallStack };
