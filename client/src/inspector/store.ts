import { batch, computed, signal } from '@preact/signals';
import type { Channel, OwnRequest, TrafficUpdate } from '#shared/inspector.ts';
import { api } from '../shell/api.ts';
import { saveAs } from '../shell/download.ts';
import { connected } from '../shell/link.ts';
import { keepOpen } from '../shell/socket.ts';
import { TreeCursor } from '../shell/tree-cursor.ts';
import { asJsonLines, type Exchange, Exchanges, matcher } from './exchanges.ts';

/** The request that the user is writing. */
export interface Draft {
  channel: number | undefined;
  method: string;
  params: string;
  notification: boolean;
}

export const channels = signal<Channel[]>([]);
export const exchanges = signal<Exchange[]>([]);
/** Whether older messages have been let go. */
export const dropped = signal(false);
export const filter = signal('');
/** The id of the one channel that is shown, or 0 for all. */
export const onlyChannel = signal(0);
export const cursor = new TreeCursor();
export const draft = signal<Draft>({ channel: undefined, method: '', params: '', notification: false });
export const composing = signal(false);

export const shown = computed(() => {
  const [only, matches] = [onlyChannel.value, matcher(filter.value)];
  return exchanges.value.filter((exchange) => (!only || exchange.first.channel === only) && matches(exchange));
});

/** The user's own request, which is selected when it comes by. */
let awaited: (OwnRequest & { after: number }) | undefined;

/** Whether the panel has all that the gateway keeps, which may take several updates. */
let caughtUp = false;
let exportWanted = false;

function receive(kept: Exchanges, update: TrafficUpdate): void {
  const protocols = new Map(update.channels.map(({ id, protocol }) => [id, protocol]));
  for (const passage of update.passages) kept.add(passage, protocols.get(passage.channel) ?? 'lsp');
  kept.keepFrom(update.oldest);
  const { channel, method, after = 0 } = awaited ?? {};
  const own =
    awaited &&
    kept.all.find(
      ({ first, name }) => first.id > after && first.channel === channel && first.direction === 'to' && name === method,
    );
  batch(() => {
    channels.value = update.channels;
    exchanges.value = kept.all;
    dropped.value = update.oldest > 1;
    if (!protocols.has(onlyChannel.peek())) onlyChannel.value = 0;
    if (!own) return;
    awaited = undefined;
    composing.value = false;
    if (!shown.peek().includes(own)) [filter.value, onlyChannel.value] = ['', 0];
    cursor.moveTo(shown.peek(), shown.peek().indexOf(own));
  });
  caughtUp = !update.more;
  if (exportWanted) exportOnceHeard();
}

/** Listens for as long as the panel is open, and gives the function that ends that. */
export function listen(): () => void {
  let kept = new Exchanges();
  return keepOpen('inspector', connected, {
    onMessage: (text) => receive(kept, JSON.parse(text)),
    onLost() {
      kept = new Exchanges();
      exchanges.value = [];
      caughtUp = exportWanted = false;
    },
  }).close;
}

export async function sendOwn(request: OwnRequest): Promise<void> {
  awaited = { ...request, after: exchanges.peek().at(-1)?.first.id ?? 0 };
  await api('inspector/request', {}, request, 'POST').catch((error: unknown) => {
    awaited = undefined;
    throw error;
  });
}

export function exportShown(): void {
  saveAs('protocol.jsonl', new Blob([asJsonLines(shown.peek(), channels.peek())], { type: 'application/jsonl' }));
}

/** For a panel that may only now be opening. */
export function exportOnceHeard(): void {
  exportWanted = !caughtUp;
  if (caughtUp) exportShown();
}
