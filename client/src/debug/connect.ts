import { batch, effect, untracked } from '@preact/signals';
import type { ConsoleEntry } from '#shared/debug/messages.ts';
import { standInsEdited } from '../history/sources.ts';
import { inHistory } from '../history/store.ts';
import { goesTo, receiveAction } from '../sharing/following.ts';
import { receivePeople } from '../sharing/people.ts';
import { embedded } from '../shell/embedded.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { receiveBreakpoints } from './breakpoints/store.ts';
import { noteChange } from './changes.ts';
import { receiveOutput } from './console/store.ts';
import { editedBySession } from './older-code.tsx';
import {
  activeSession,
  addAnswers,
  midStep,
  receiveSession,
  receiveSessions,
  receiveSnapshot,
  sessions,
} from './sessions.ts';
import { askGateway, keepConnected, type SocketEvent } from './socket.ts';
import { revealFrame } from './sources.ts';
import { expectsStop } from './stepping.ts';
import { shownStop } from './stop.ts';
import { expansion, watches } from './values/store.ts';

/** An adapter marks as important what the user must see even with the console closed. */
function announce(entries: ConsoleEntry[]): void {
  const important = entries.findLast(({ category }) => category === 'important');
  if (important) notify({ topic: 'important', message: important.text, informs: true });
}

function receive(message: SocketEvent): void {
  const { event, body } = message;
  if (event === 'stillpoint/state') {
    if (sessions.peek().length > 0 && body.sessions.length === 0 && !embedded)
      notify({ topic: 'session', message: 'The debug session ended while the link was down.', informs: true });
    receiveSessions(body.sessions);
    receiveBreakpoints(body);
    watches.value = body.watches;
    editedBySession.value = body.edited;
  } else if (event === 'stillpoint/session') {
    const known = sessions.peek().length > 0;
    receiveSession(body.session, expectsStop(body.session.id));
    const { phase, problem } = body.session;
    if (phase === 'starting' && !known) dismiss('session');
    if (phase === 'ended' && problem) notify({ ...problem, topic: 'session' });
  } else if (event === 'stillpoint/snapshot') receiveSnapshot(body.session, body.snapshot);
  else if (event === 'stillpoint/answers') addAnswers(body.snapshotId, body.answers);
  else if (event === 'stillpoint/breakpoints') receiveBreakpoints(body);
  else if (event === 'stillpoint/watches') watches.value = body.watches;
  else if (event === 'stillpoint/edited') editedBySession.value = body.edited;
  else if (event === 'stillpoint/people') receivePeople(body);
  else if (event === 'stillpoint/acted') receiveAction(body);
  else if (event === 'stillpoint/output') receiveOutput(body);
  else if (message.event === 'module' || message.event === 'loadedSource' || message.event === 'memory')
    noteChange(message.event);
  if (event !== 'stillpoint/output') return;
  if (!body.reset) announce(body.entries);
  if (body.receipt) askGateway('stillpoint/receipt', {}).catch(() => {});
}

interface Joining {
  /** Whether to go to a stop that the program is at already. */
  revealStop: boolean;
  /** Hears each event once the stores have it. */
  onEvent?(event: SocketEvent): void;
}

/** Joins the workspace's debugging. */
export function connectDebugger({ revealStop, onEvent }: Joining): void {
  let reveals = revealStop;
  let revealed = '';
  effect(() => {
    const stop = shownStop.value;
    // Another gateway counts its sessions from the start again.
    if (!stop && sessions.peek().length === 0) revealed = '';
    if (!stop?.frame) return;
    const { session, snapshot, frame } = stop;
    const place = `${session.id} ${snapshot.stop} ${frame.source?.path} ${frame.line} ${stop.recorded && standInsEdited.value}`;
    if (place !== revealed && reveals) untracked(() => goesTo(stop) && revealFrame(session.id, frame));
    revealed = place;
  });
  keepConnected(
    () => {
      dismiss('connection');
      askGateway('stillpoint/join', { expansion: expansion.peek(), receipts: true }).catch(() => {});
    },
    (event) => {
      batch(() => receive(event));
      reveals = true;
      onEvent?.(event);
    },
  );
  effect(() => {
    const shown = activeSession.value?.session;
    const phase = (midStep.value?.id === shown?.id ? midStep.value : shown)?.phase ?? 'idle';
    const live = phase === 'stopping' || phase === 'ended' ? 'running' : phase;
    document.body.dataset.debugState = inHistory.value ? 'history' : live;
    // Styles read this one, which no step changes. A frame begun for the running state would hold up the stop's.
    document.body.dataset.debugView = inHistory.value ? 'history' : shown ? 'live' : 'idle';
  });
}
