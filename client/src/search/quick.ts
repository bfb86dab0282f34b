// The state of the quick-input box, which shows one list at a time.
import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { messageOf } from '#shared/errors.ts';
import { attempt } from '../shell/commands.ts';

export interface QuickItem {
  /** Tells it from the others, so that it stays chosen when the list is renewed. */
  key: string;
  label: string;
  detail?: string | undefined;
  /** The places of the matched letters. */
  labelMarks?: number[];
  detailMarks?: number[];
  /** A codicon's name. */
  icon?: string | undefined;
  /** A word at the right, such as "recently used". */
  note?: string | undefined;
  keys?: string[];
  checked?: boolean | undefined;
  disabled?: boolean;
  /** Called once the box has closed and the focus is back where it was. */
  run(): unknown;
}

export interface Answer {
  items: QuickItem[];
  /** Shown under the items, or in their place. */
  message?: string | undefined;
  /** A better answer is on its way. */
  busy?: boolean;
}

export interface Provider {
  placeholder: string;
  /** Gets the text after the prefix. It is called again when a signal changes that it read before its first `await`. */
  list(text: string, outdated: AbortSignal): Answer | Promise<Answer>;
  /** Called when the box turns to this provider. What it gives is called when the box turns away. */
  enter?(): (() => void) | undefined;
}

const providers = new Map<string, Provider>();

/** Lets `provider` answer text that begins with `prefix`. The longest prefix wins. */
export function registerProvider(prefix: string, provider: Provider): void {
  providers.set(prefix, provider);
}

/** With `only`, prefixes mean nothing. */
export const session = signal<{ only?: Provider; onCancel?(): void } | undefined>(undefined);
export const typed = signal('');
/** `to` is the text that it answers. */
export const answer = signal<Answer & { to?: string }>({ items: [] });
/** The key of the item that the user moved to. */
export const movedTo = signal<string | undefined>(undefined);

const prefix = computed(() => {
  if (!session.value || session.value.only) return '';
  const fitting = [...providers.keys()].filter((one) => typed.value.startsWith(one));
  return fitting.sort((a, b) => b.length - a.length)[0] ?? '';
});
export const provider = computed(() => session.value && (session.value.only ?? providers.get(prefix.value)));

/** The index of the item that Enter takes. */
export const chosen = computed(() => {
  const { items } = answer.value;
  const moved = items.findIndex(({ key }) => key === movedTo.value);
  if (moved >= 0) return moved;
  const checked = typed.value === '' ? items.findIndex((item) => item.checked) : -1;
  return Math.max(checked, 0);
});

/** The shown answer is to an earlier text. */
let stale = false;
/** Enter came before the answer to what was typed. */
let accepting = false;

/** Set by the box: shows or hides it at once, so that no key and no focus goes astray before the next render. */
export const box = { show: (): void => {}, hide: (): void => {} };

export function openQuick(text: string, how: NonNullable<typeof session.value> = {}): void {
  session.peek()?.onCancel?.();
  accepting = false;
  batch(() => {
    answer.value = { items: [] };
    movedTo.value = undefined;
    typed.value = text;
    session.value = how;
  });
  box.show();
}

export function type(text: string): void {
  accepting = false;
  batch(() => {
    movedTo.value = undefined;
    typed.value = text;
  });
}

function close(): void {
  accepting = false;
  session.value = undefined;
  box.hide();
}

export function cancel(): void {
  session.peek()?.onCancel?.();
  close();
}

export function take(item: QuickItem): void {
  if (item.disabled) return;
  close();
  void attempt(item.run);
}

/** Takes the chosen item, as soon as there is an answer to the whole text. */
export function accept(): void {
  const { items, busy } = answer.peek();
  accepting = stale || (Boolean(busy) && movedTo.peek() === undefined);
  const item = items[chosen.peek()];
  if (item && !accepting) take(item);
}

effect(() => {
  const entered = provider.value;
  return untracked(() => entered?.enter?.());
});

effect(() => {
  const asked = provider.value;
  if (!session.value || !asked) return undefined;
  const outdated = new AbortController();
  const text = typed.value.slice(prefix.value.length);
  const show = (given: Answer): void => {
    if (outdated.signal.aborted) return;
    stale = false;
    answer.value = { ...given, to: typed.peek() };
    if (accepting) accept();
  };
  stale = true;
  const list = async (): Promise<Answer> => asked.list(text, outdated.signal);
  list().then(show, (error: unknown) => show({ items: [], message: messageOf(error) }));
  return () => outdated.abort();
});
