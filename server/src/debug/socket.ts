import type { z } from 'zod';
import { errorText } from '#shared/debug/dap.ts';
import { type GatewayArguments, type GatewayCommand, gatewayRequests } from '#shared/debug/messages.ts';
import { Failure } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Identity } from '../gateway/identity.ts';
import type { Link } from '../gateway/link.ts';
import { deedOf } from '../sharing/deeds.ts';
import type { Member } from '../sharing/presence.ts';
import type { Sharing } from '../sharing/sharing.ts';
import type { Arguments } from './adapter.ts';
import type { Debugger } from './debugger.ts';
import { type Outcome, Peer, type PeerRequest } from './peer.ts';
import { PlainClient } from './plain-client.ts';
import type { Session } from './session.ts';
import { Viewer } from './viewer.ts';

interface Caller {
  debug: Debugger;
  viewer: Viewer;
  member: Member;
  /** The session that the request names. */
  session(): Session;
}

const handlers: { [C in GatewayCommand]: (args: GatewayArguments<C>, caller: Caller) => unknown } = {
  'stillpoint/join': ({ expansion = {}, receipts = false }, { debug, viewer }) => {
    viewer.expansion = expansion;
    viewer.receipts = receipts;
    debug.join(viewer);
    viewer.catchUp();
  },
  'stillpoint/receipt': (_, { viewer }) => viewer.takeReceipt(),
  'stillpoint/ping': () => {},
  'stillpoint/presence': (args, { member }) => member.update(args),
  'stillpoint/start': async (request, { debug }) => {
    const sessionIds = (await debug.start(request)).map(({ id }) => id);
    return { sessionId: sessionIds[0], sessionIds };
  },
  'stillpoint/restart': async (_, { debug, session }) => ({ sessionId: (await debug.restart(session())).id }),
  'stillpoint/stop': ({ terminate }, { session }) => session().stop({ terminate }),
  'stillpoint/runTo': async (place, { debug, session }) => {
    const response = await session().debuggee.runTo(debug.runningPlace(session(), place));
    if (!response.success) throw new Failure('request-failed', errorText(response));
  },
  'stillpoint/record': (request, { session }) => session().record(request),
  'stillpoint/stopRecording': (_, { session }) => session().stopRecording(),
  'stillpoint/setFormat': ({ hex }, { session }) => session().debuggee.setHex(hex),
  'stillpoint/load': ({ snapshotId, queries }, { session }) =>
    session().debuggee.execution.stops.load(snapshotId, queries),
  'stillpoint/expand': ({ expansion }, { viewer }) => {
    viewer.expansion = expansion;
  },
  'stillpoint/editBreakpoints': ({ put = [], remove = [], statements }, { debug }) =>
    debug.changeBreakpoints((all) => all.edit(put, remove, statements)),
  'stillpoint/setExceptionFilter': (choice, { debug }) => debug.changeBreakpoints((all) => all.setFilter(choice)),
  'stillpoint/setWatches': ({ watches }, { debug }) => debug.setWatches(watches),
  'stillpoint/clearConsole': (_, { debug }) => debug.clearConsole(),
};

function isGatewayCommand(command: string): command is GatewayCommand {
  return Object.hasOwn(gatewayRequests, command);
}

function run<C extends GatewayCommand>(command: C, args: unknown, caller: Caller): unknown {
  const schema = gatewayRequests[command] as z.ZodType as z.ZodType<GatewayArguments<C>>;
  return handlers[command](validate(schema, args ?? {}, `The request ${command}`), caller);
}

function stopOf({ state }: Session): number | undefined {
  return state.session.phase === 'paused' ? state.snapshot?.stop : undefined;
}

/** Serves the `dap` socket to those in control: the gateway's own requests here, and all others by the session's adapter. */
export function serveDebugSocket(link: Link, debug: Debugger, sharing: Sharing, identity: Identity): void {
  /** The adapter's number for each of this socket's requests that is under way. */
  const sent = new Map<unknown, number>();

  const forward = async ({ seq, command }: PeerRequest, args: Arguments, session: Session): Promise<Outcome> => {
    const cancels = command === 'cancel' && args?.requestId !== undefined;
    // One that has been answered needs no cancelling, and its number may be another viewer's.
    if (cancels && !sent.has(args.requestId)) return { success: true };
    try {
      const renumbered = cancels ? { ...args, requestId: sent.get(args.requestId) } : args;
      return await session.debuggee.request(command, renumbered, (number) => sent.set(seq, number));
    } finally {
      sent.delete(seq);
    }
  };

  const peer = new Peer(link, async (request) => {
    const { command, sessionId } = request;
    const args = request.arguments ?? undefined;
    const session = (): Session => (sessionId === undefined && plain.session) || debug.session(sessionId);
    // Nothing is awaited between this check and the step, so of two sent for one stop only the first passes.
    if (request.stop !== undefined && request.stop !== stopOf(session()))
      throw new Failure('wrong-state', 'The program has already left that stop.');
    const deed = deedOf(request);
    if (deed && (!deed.moves || debug.sessions.some(({ info }) => info.threads.some(({ stopped }) => stopped))))
      member.acted(deed);
    if (isGatewayCommand(command))
      return { success: true, body: await run(command, args, { debug, viewer, member, session }) };
    if (command.startsWith('stillpoint/')) throw new Failure('unsupported', `This gateway has no request ${command}.`);
    return (sessionId === undefined && plain.handle(command, args)) || forward(request, args, session());
  });
  const viewer = new Viewer(peer, debug);
  const member = sharing.presence.enter(peer, identity);
  const plain = new PlainClient(peer, debug);
  link.onClose(() => {
    viewer.dispose();
    debug.leave(viewer);
  });
}
