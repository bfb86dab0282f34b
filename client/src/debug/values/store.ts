import { computed, signal } from '@preact/signals';
import type { Answers } from '#shared/debug/snapshot.ts';
import {
  changedPaths,
  type Expansion,
  scopeNodes,
  type ValueNode,
  type ValueRow,
  valueRows,
  watchNodes,
} from '#shared/debug/value-tree.ts';
import { history, recording, shownMoment } from '../../history/store.ts';
import { connected } from '../../shell/link.ts';
import { remembered } from '../../shell/remembered.ts';
import { askGateway } from '../socket.ts';
import { shownStop } from '../stop.ts';

export interface Values {
  rows: ValueRow[];
  /** The paths of rows that differ from the stop before. */
  changed: ReadonlySet<string>;
}

export const watches = signal<string[]>([]);
export const expansion = remembered<Expansion>('tab', 'expansion', {});

/** The gateway is told too, so that it sends these rows along with the next stop. */
export function setExpanded(path: string, open: boolean): void {
  expansion.value = { ...expansion.peek(), [path]: open };
  // Joining sends it too.
  if (!connected.peek()) return;
  askGateway('stillpoint/expand', { expansion: expansion.peek() }).catch(() => {});
}

export async function setWatches(next: string[]): Promise<void> {
  await askGateway('stillpoint/setWatches', { watches: next });
}

// Each part by itself, so that rows aren't made again when only the session's phase changes, as on every step.
const answers = computed(() => shownStop.value?.snapshot.answers);
const frameId = computed(() => shownStop.value?.frame?.id);
const earlierAnswers = computed(() => shownStop.value?.earlier?.answers);
const earlierFrameId = computed(() => shownStop.value?.earlier?.frameId);

function valuesOf(roots: (answers: Answers, frameId: number | undefined) => ValueNode[]): Values {
  const rowsAt = (known: Answers = {}, frame?: number): ValueRow[] =>
    valueRows(known, roots(known, frame), expansion.value);
  const rows = rowsAt(answers.value, frameId.value);
  const earlier = earlierFrameId.value === undefined ? [] : rowsAt(earlierAnswers.value, earlierFrameId.value);
  return { rows, changed: changedPaths(rows, earlier) };
}

/** The workspace's watches, and after them any others that the shown moment had. A recording has only its own. */
const shownWatches = computed(() => {
  const moment = shownMoment.value;
  const then = moment ? history.peek().past.contextOf(moment).watches : [];
  return recording.value ? then : [...watches.value, ...then.filter((one) => !watches.value.includes(one))];
});

export const variableValues = computed(() =>
  valuesOf((answers, frameId) => (frameId === undefined ? [] : scopeNodes(answers, frameId))),
);
export const watchValues = computed(() =>
  valuesOf((answers, frameId) => watchNodes(answers, frameId, shownWatches.value)),
);
