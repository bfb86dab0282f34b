import type { FastifyInstance } from 'fastify';
import { Failure, problemOf } from '#shared/errors.ts';
import {
  type ShowReason,
  type TerminalEvent,
  type TerminalRequest,
  terminalRequestSchema,
} from '#shared/terminal/messages.ts';
import { validate } from '#shared/validate.ts';
import { Link } from '../gateway/link.ts';
import type { Terminals } from './terminals.ts';
import { TerminalViewer } from './viewer.ts';

function readRequest(text: string): TerminalRequest {
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    throw new Failure('bad-request', 'A terminal message must be JSON.');
  }
  return validate(terminalRequestSchema, message, 'The terminal message');
}

function serveTerminalSocket(link: Link, terminals: Terminals): void {
  const send = (event: TerminalEvent): void => link.send(JSON.stringify(event));
  const viewer = new TerminalViewer(send);
  const list = (): void => {
    viewer.flush();
    send({ type: 'list', terminals: terminals.all.map(({ info }) => info) });
  };
  const show = (id: number, reason: ShowReason): void => send({ type: 'show', id, reason });

  // A terminal that isn't found was closed from elsewhere, as the next list tells.
  const handle = async (request: TerminalRequest): Promise<void> => {
    switch (request.type) {
      case 'open':
        return show((await terminals.openShell(request.cwd)).id, 'asked');
      case 'watch':
        return viewer.watch(request.id === undefined ? undefined : terminals.find(request.id), request.brief);
      case 'input':
        return terminals.find(request.id)?.type(request.text);
      case 'resize':
        terminals.size = { cols: request.cols, rows: request.rows };
        return terminals.find(request.id)?.resize(terminals.size);
      case 'close':
        return terminals.remove(request.id);
      case 'drawn':
        return viewer.drawn(request.characters);
      case 'ping':
        return send({ type: 'pong' });
    }
  };

  link.onMessage(async (text) => {
    try {
      await handle(readRequest(text));
    } catch (error) {
      send({ type: 'problem', problem: problemOf(error) });
    }
  });
  terminals.on('changed', list).on('show', show);
  link.onClose(() => {
    terminals.off('changed', list).off('show', show);
    viewer.watch(undefined);
  });
  list();
}

export function terminalRoutes(app: FastifyInstance, terminals: Terminals): void {
  app.get('/terminal', { websocket: true }, (socket) => serveTerminalSocket(new Link(socket), terminals));
}
