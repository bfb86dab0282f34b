// The `dap` socket as a viewer has it. It shares no handler with the full one, so a new request is closed here.
import { gatewayRequests } from '#shared/debug/messages.ts';
import { type Answer, type Answers, queryKey } from '#shared/debug/snapshot.ts';
import { Failure } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Debugger } from '../debug/debugger.ts';
import { type Outcome, Peer, type PeerRequest } from '../debug/peer.ts';
import { Viewer } from '../debug/viewer.ts';
import type { Identity } from '../gateway/identity.ts';
import type { Link } from '../gateway/link.ts';
import { type Reader, readerOf } from './reader.ts';
import { Screen } from './screen.ts';
import type { Sharing } from './sharing.ts';

const CLOSED = 'Only someone in control can open this.';
const loadSchema = gatewayRequests['stillpoint/load'];

async function outcomeOf(answer: Promise<Answer> | undefined): Promise<Outcome> {
  if (!answer) throw new Failure('forbidden', CLOSED);
  const { body, error } = await answer;
  if (error !== undefined) throw new Failure('request-failed', error);
  return { success: true, body };
}

export function serveViewingSocket(link: Link, debug: Debugger, sharing: Sharing, identity: Identity): void {
  let joined = false;

  const readerFor = ({ sessionId }: PeerRequest): Reader => {
    const reader = readerOf(debug.session(sessionId));
    if (!reader) throw new Failure('wrong-state', 'The program is not paused.');
    return reader;
  };

  const load = async (request: PeerRequest): Promise<void> => {
    const { snapshotId, queries } = validate(loadSchema, request.arguments, 'The request stillpoint/load');
    const reader = readerOf(debug.session(request.sessionId));
    if (reader?.snapshot.id !== snapshotId) return;
    const lacking = queries.filter((query) => !reader.snapshot.answers[queryKey(query)]);
    const coming = reader.answer(lacking);
    const found = await Promise.all(coming);
    const answers: Answers = {};
    for (const [index, query] of lacking.entries()) {
      const key = queryKey(query);
      answers[key] = reader.snapshot.answers[key] ?? found[index] ?? { error: CLOSED };
    }
    if (lacking.length > 0 && readerOf(debug.session(request.sessionId)) === reader)
      viewer.publish({ event: 'stillpoint/answers', body: { snapshotId, answers } });
    if (coming.includes(undefined)) throw new Failure('forbidden', CLOSED);
  };

  const read = async (request: PeerRequest): Promise<Outcome> => {
    const { command, arguments: args } = request;
    const reader = readerFor(request);
    const query = validate(loadSchema.shape.queries.element, { command, arguments: args }, `The request ${command}`);
    return outcomeOf(reader.answer([query])[0]);
  };

  const handle = async (request: PeerRequest): Promise<Outcome | undefined> => {
    switch (request.command) {
      case 'stillpoint/join':
        if (joined) return;
        joined = true;
        viewer.receipts = request.arguments?.receipts === true;
        debug.join(viewer);
        viewer.catchUp();
        return;
      case 'stillpoint/receipt':
        viewer.takeReceipt();
        return;
      // A viewer's open rows are fetched when it asks for them, after the stop has been sent to everyone.
      case 'stillpoint/expand':
      case 'stillpoint/ping':
        return;
      case 'stillpoint/presence':
        member.update(request.arguments);
        return;
      case 'stillpoint/load':
        await load(request);
        return;
      case 'threads': {
        const threads = debug.session(request.sessionId).info.threads.map(({ id, name }) => ({ id, name }));
        return { success: true, body: { threads } };
      }
      case 'stackTrace':
      case 'scopes':
      case 'variables':
        return read(request);
      case 'source':
        return outcomeOf(readerFor(request).source(request.arguments?.sourceReference));
      default:
        throw new Failure('forbidden', `You are viewing, which does not allow ${request.command}.`);
    }
  };

  const peer = new Peer(link, async (request) => {
    const outcome = await handle(request);
    // Until then an answer is a reference to what the reader holds anyway, and not one more copy of it.
    while (link.congested) await new Promise<void>((resolve) => link.whenDrained(resolve));
    return outcome ?? { success: true };
  });
  const viewer = new Viewer(peer, debug, new Screen(sharing.sources));
  const member = sharing.presence.enter(peer, identity);
  link.onClose(() => {
    viewer.dispose();
    debug.leave(viewer);
  });
}
