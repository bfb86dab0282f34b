import { type Dap, type DapEvents, type EventOf, errorText, type Send } from '#shared/debug/dap.ts';
import type { GatewayArguments, GatewayCommand, GatewayEvents } from '#shared/debug/messages.ts';
import { Failure, type Problem } from '#shared/errors.ts';
import { connected, keepLink, linkDown, linkExpected } from '../shell/link.ts';
import type { Socket } from '../shell/socket.ts';
import { sessions } from './sessions.ts';

export type SocketEvent = EventOf<GatewayEvents> | (EventOf<DapEvents> & { sessionId: number });

/** Requests that are meant for the stop on screen, and would do something else at the next. */
const LEAVING = /^(continue|next|step(In|Out|Back)|reverseContinue|goto|restartFrame|stillpoint\/runTo)$/;

let socket: Socket | undefined;
let seq = 0;
const pending = new Map<number, { resolve(body: unknown): void; reject(error: Failure): void }>();
/** Requests made while the page is still opening its first link. */
let early: string[] = [];

/** Nothing is sent again after a lost link, so no command can run twice. */
function request(command: string, args: unknown, sessionId: number | undefined): Promise<unknown> {
  if (!linkExpected.peek()) return Promise.reject(linkDown());
  const known = LEAVING.test(command) ? sessions.peek().find(({ session }) => session.id === sessionId) : undefined;
  const stop = known?.session.phase === 'paused' ? known.snapshot?.stop : undefined;
  const text = JSON.stringify({ seq: ++seq, type: 'request', command, arguments: args, sessionId, stop });
  if (connected.peek()) socket?.send(text);
  else early.push(text);
  return new Promise((resolve, reject) => pending.set(seq, { resolve, reject }));
}

export function askGateway<C extends GatewayCommand>(
  command: C,
  args: GatewayArguments<C>,
  sessionId?: number,
): Promise<unknown> {
  return request(command, args, sessionId);
}

/** Sends plain DAP to a session's adapter. */
export function adapterOf(sessionId: number): Send {
  return ((command, args) => request(command, args, sessionId)) as Send;
}

function settle(response: Dap.Response): void {
  const asked = pending.get(response.request_seq);
  pending.delete(response.request_seq);
  const problem: Problem | undefined = response.body?.problem;
  if (response.success) asked?.resolve(response.body);
  else asked?.reject(new Failure(problem?.code ?? 'request-failed', errorText(response), problem));
}

/** Keeps the debug socket open for as long as the page lives. `onOpen` runs first on each new link. */
export function keepConnected(onOpen: () => void, onEvent: (event: SocketEvent) => void): void {
  socket = keepLink({
    onOpen() {
      onOpen();
      for (const text of early.splice(0)) socket?.send(text);
    },
    onMessage(text) {
      const message: Dap.ProtocolMessage = JSON.parse(text);
      if (message.type === 'response') settle(message as Dap.Response);
      else if (message.type === 'event') onEvent(message as unknown as SocketEvent);
    },
    onLost() {
      early = [];
      for (const { reject } of pending.values()) reject(linkDown());
      pending.clear();
    },
  });
}
