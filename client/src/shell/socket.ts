// How every socket of the page is opened, watched and opened again.
import { effect, type ReadonlySignal, untracked } from '@preact/signals';
import { ATTEMPT_PARAMETER, BEAT, BEAT_MS, LINK_PARAMETER } from '#shared/heartbeat.ts';
import { socketAddress } from './api.ts';
import { newId } from './new-id.ts';

/** The beats that a socket may miss before it counts as stalled. They are counted, since a sleeping page misses none. */
const PATIENCE = { usual: 3, most: 48 };
/** A socket that has lasted this many beats is past whatever was slow. */
const SETTLED = 100;
const RETRY_MS = { first: 200, longest: 2000 };

/** By route. One large message on a slow link looks like a stall too, so the next try is given longer. */
const patience = new Map<string, number>();
/** A hub may have been upgraded while a workspace runs on, whose gateway has no heartbeat. */
let gatewayBeats = false;
let attempts = 0;

export interface Listeners {
  onOpen?(): void;
  onMessage(text: string): void;
  /** `stalled` tells that it fell silent without closing. */
  onLost?(stalled: boolean): void;
}

export interface Socket {
  isOpen(): boolean;
  /** Tells whether the text is on its way. Nothing is kept for a socket that isn't open. */
  send(text: string): boolean;
  /** No listener is called after this. */
  close(): void;
}

/** Opens a socket once. The gateway drops an earlier one of the same `name`, with all that it has yet to deliver. */
export function openSocket(route: string, listeners: Listeners, name = newId()): Socket {
  const address = socketAddress(route);
  address.searchParams.set(LINK_PARAMETER, name);
  address.searchParams.set(ATTEMPT_PARAMETER, `${++attempts}`);
  const socket = new WebSocket(address);
  const isOpen = (): boolean => socket.readyState === WebSocket.OPEN;
  let [beats, missed] = [0, 0];

  const watch = setInterval(() => {
    if (++beats === SETTLED) patience.delete(address.pathname);
    const allowed = (isOpen() && patience.get(address.pathname)) || PATIENCE.usual;
    if (++missed <= allowed || (isOpen() && !gatewayBeats)) return;
    if (isOpen()) patience.set(address.pathname, Math.min(2 * allowed, PATIENCE.most));
    lose(true);
  }, BEAT_MS);

  function close(): void {
    clearInterval(watch);
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
  }

  function lose(stalled: boolean): void {
    close();
    listeners.onLost?.(stalled);
  }

  socket.onopen = () => {
    missed = 0;
    listeners.onOpen?.();
  };
  socket.onmessage = ({ data }) => {
    missed = 0;
    if (data === BEAT) gatewayBeats = true;
    else listeners.onMessage(data);
  };
  socket.onclose = () => lose(false);
  return {
    isOpen,
    send(text) {
      if (isOpen()) socket.send(text);
      return isOpen();
    },
    close,
  };
}

/** Keeps a socket open while `wanted` has a value that is true, and opens another when that value changes. */
export function keepOpen(route: string, wanted: ReadonlySignal<unknown>, listeners: Listeners): Socket {
  const name = newId();
  let current: Socket | undefined;
  let retry: number | undefined;
  let wait = RETRY_MS.first;

  const open = (): void => {
    const onOpen = (): void => {
      wait = RETRY_MS.first;
      listeners.onOpen?.();
    };
    const onLost = (stalled: boolean): void => {
      current = undefined;
      retry = setTimeout(open, wait);
      wait = Math.min(2 * wait, RETRY_MS.longest);
      listeners.onLost?.(stalled);
    };
    current = openSocket(route, { onOpen, onMessage: listeners.onMessage, onLost }, name);
  };

  const close = effect(() => {
    if (!wanted.value) return undefined;
    untracked(open);
    return () => {
      clearTimeout(retry);
      if (!current) return;
      current.close();
      current = undefined;
      listeners.onLost?.(false);
    };
  });
  return { isOpen: () => current?.isOpen() ?? false, send: (text) => current?.send(text) ?? false, close };
}
