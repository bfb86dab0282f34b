import { effect } from '@preact/signals';
import { limits } from '#shared/limits.ts';
import type { DraftMessage, DraftReply } from '#shared/text/drafts.ts';
import { linkState } from '../../debug/socket.ts';
import { openSocket } from '../../shell/api.ts';

const RETRY_MS = 500;

let socket: WebSocket | undefined;

export function isLinked(): boolean {
  return socket?.readyState === WebSocket.OPEN;
}

/** Tells whether the message is on its way. Nothing is queued: each new link starts from whole drafts. */
export function send(message: DraftMessage): boolean {
  if (!isLinked()) return false;
  const text = JSON.stringify(message);
  if (3 * text.length > limits.messageBytes && new Blob([text]).size > limits.messageBytes) return false;
  socket?.send(text);
  return true;
}

/** Keeps the `drafts` socket open while the debug socket is, whose heartbeat finds a stalled link for both. */
export function keepLinked(onOpen: () => void, onReply: (reply: DraftReply) => void): void {
  let retry: number | undefined;
  const connect = (): void => {
    socket = Object.assign(openSocket('drafts'), {
      onopen: onOpen,
      onmessage: ({ data }: MessageEvent<string>) => onReply(JSON.parse(data)),
      onclose: () => {
        retry = setTimeout(connect, RETRY_MS);
      },
    });
  };
  effect(() => {
    if (linkState.value === 'connected') return connect();
    clearTimeout(retry);
    if (socket) Object.assign(socket, { onopen: null, onmessage: null, onclose: null }).close();
  });
}
