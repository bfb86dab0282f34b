import { computed, effect, untracked } from '@preact/signals';
import type { RecordingInfo, RecordRequest } from '#shared/history/record.ts';
import { counted } from '#shared/text/counts.ts';
import { activeSession, sessions } from '../debug/sessions.ts';
import { askGateway } from '../debug/socket.ts';
import { start } from '../launch/start.ts';
import type { Command } from '../shell/commands.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { goTo, inHistory } from './store.ts';

/** The sessions that have used Record. A child has its parent's recording. */
const recorded = computed(() =>
  sessions.value.map(({ session }) => session).filter(({ parentId, recording }) => parentId === undefined && recording),
);

/** A session that is being recorded. */
export const underWay = computed(() => recorded.value.find(({ recording }) => !recording?.ended));

const phase = (): string => activeSession.value?.session.phase ?? 'stopping';

function recorder(mode: RecordRequest['mode']): Pick<Command, 'enabled' | 'run'> {
  return {
    enabled: () => !underWay.value && (phase() === 'stopping' || phase() === 'paused'),
    run({ held }) {
      if (held) return undefined;
      if (phase() !== 'paused') return start(false, { mode });
      goTo(undefined);
      return askGateway('stillpoint/record', { mode }, activeSession.peek()?.session.id);
    },
  };
}

export const recordCommands = {
  record: { title: 'Record', keys: ['Ctrl+Alt+Shift+R'], ...recorder('steps') },
  recordBreakpoints: { title: 'Record Breakpoints Only', ...recorder('breakpoints') },
  stopRecording: {
    title: 'Stop Recording',
    keys: ['Ctrl+Alt+Shift+R'],
    enabled: () => underWay.value !== undefined,
    run: ({ held }) => held || askGateway('stillpoint/stopRecording', {}, underWay.peek()?.id),
  },
} satisfies Record<string, Command>;

function outcome({ mode, stops, ended }: RecordingInfo): string | undefined {
  const taken = counted(stops, 'stop');
  if (ended === 'limit')
    return `Recorded ${taken}, which is the limit. The program is paused, and Record goes on from here.`;
  if (ended === 'exception') return `Recorded ${taken}, up to an uncaught exception.`;
  // Whoever cancels knows, and a failure has its own message.
  if (ended !== 'finished') return undefined;
  if (stops > 0) return `Recorded ${taken}, to the program's end.`;
  return `The program ended without reaching ${mode === 'steps' ? 'a line of your own code' : 'a breakpoint'}.`;
}

/** Tells how each recording ended that this page saw under way. */
export function announceRecordings(): void {
  const watched = new Set<number>();
  effect(() => {
    for (const { id, recording } of recorded.value) {
      if (!recording?.ended) {
        if (!watched.has(id)) dismiss('record');
        watched.add(id);
      } else if (watched.delete(id)) {
        const message = outcome(recording);
        const actions = recording.stops > 0 ? [{ title: 'Go to First Stop', run: () => goTo(0) }] : [];
        if (message) untracked(() => notify({ topic: 'record', message, informs: true, actions }));
      }
    }
  });
  // Whoever has gone back has found the history.
  effect(() => void (inHistory.value && dismiss('record')));
}
