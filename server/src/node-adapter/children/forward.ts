import { once } from 'node:events';
import { connect } from 'node:net';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { FrameReader, frame } from '../../process/framing.ts';
import type { Client } from '../client.ts';
import type { Ticket } from './tree.ts';

/** Numbers for the two requests that we repeat, which no client's can have. */
const [INITIALIZE, START] = [-1, -2];

/**
 * Most clients start a new adapter for each child session. This joins such an adapter's client to the adapter that
 * has the child, and resolves when that one has answered `launch` or `attach`.
 */
export async function forward(
  client: Client,
  { port }: Ticket,
  start: Pick<Dap.Request, 'command' | 'arguments'>,
  onEnd: () => void,
): Promise<void> {
  const socket = connect(port, '127.0.0.1').setNoDelay();
  const gone = new Failure('disconnected', 'The session that this one belongs to has ended.');
  await once(socket, 'connect').catch(() => Promise.reject(gone));
  const send = (message: object): void => void socket.write(frame(JSON.stringify(message)));
  const unanswered = new Map<number, Dap.Request>();
  let terminated = false;

  await new Promise<void>((resolve, reject) => {
    const onResponse = (response: Dap.Response): void => {
      if (unanswered.delete(response.request_seq)) client.sendResponse({ ...response, seq: 0 });
      if (response.command === 'disconnect') onEnd();
      if (response.request_seq !== START) return;
      if (response.success) resolve();
      else reject(new Failure('request-failed', response.message ?? gone.message));
    };
    const receive = (text: string): void => {
      const message = JSON.parse(text);
      terminated ||= message.event === 'terminated';
      if (message.type === 'event') client.sendEvent(message);
      else if (message.type === 'response') onResponse(message);
      else
        client.sendRequest(message.command, message.arguments, limits.adapterStartMs, (response) =>
          send({ ...response, request_seq: message.seq }),
        );
    };
    const reader = new FrameReader(receive, () => {});
    socket.on('data', (chunk) => reader.push(chunk)).on('error', () => {});
    socket.on('close', () => {
      reject(gone);
      client.forward = undefined;
      if (!terminated) client.tell('terminated', undefined);
      for (const request of unanswered.values()) client.handleMessage(request);
    });
    client.forward = (request) => {
      unanswered.set(request.seq, request);
      send(request);
    };
    send({ type: 'request', seq: INITIALIZE, command: 'initialize', arguments: client.about });
    send({ type: 'request', seq: START, ...start });
  });
}
