import { limits } from '#shared/limits.ts';
import type { DraftMessage, DraftReply } from '#shared/text/drafts.ts';
import { connected } from '../../shell/link.ts';
import { keepOpen, type Socket } from '../../shell/socket.ts';

let socket: Socket | undefined;

export function isLinked(): boolean {
  return socket?.isOpen() ?? false;
}

/** Tells whether the message is on its way. Nothing is queued: each new link starts from whole drafts. */
export function send(message: DraftMessage): boolean {
  if (!isLinked()) return false;
  const text = JSON.stringify(message);
  if (3 * text.length > limits.messageBytes && new Blob([text]).size > limits.messageBytes) return false;
  socket?.send(text);
  return true;
}

export function keepLinked(onOpen: () => void, onReply: (reply: DraftReply) => void): void {
  socket = keepOpen('drafts', connected, { onOpen, onMessage: (text) => onReply(JSON.parse(text)) });
}
