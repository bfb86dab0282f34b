import type { z } from 'zod';
import { type GatewayArguments, type GatewayCommand, gatewayRequests } from '#shared/debug/messages.ts';
import { Failure } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Link } from '../gateway/link.ts';
import type { Debugger } from './debugger.ts';
import { type Outcome, Peer, type PeerRequest } from './peer.ts';
import type { Session } from './session.ts';
import { Viewer } from './viewer.ts';

interface Caller {
  debug: Debugger;
  viewer: Viewer;
  /** The session that the request names. */
  session(): Session;
}

const handlers: { [C in GatewayCommand]: (args: GatewayArguments<C>, caller: Caller) => unknown } = {
  'stillpoint/join': ({ expansion = {} }, { debug, viewer }) => {
    viewer.expansion = expansion;
    debug.join(viewer);
    viewer.catchUp();
  },
  'stillpoint/ping': () => {},
  'stillpoint/start': async ({ file }, { debug }) => ({ sessionId: (await debug.start(file)).id }),
  'stillpoint/restart': (_, { debug, session }) => ({ sessionId: debug.restart(session()).id }),
  'stillpoint/stop': (_, { session }) => session().stop(),
  'stillpoint/load': ({ snapshotId, queries }, { session }) => session().execution.stops.load(snapshotId, queries),
  'stillpoint/expand': ({ expansion }, { viewer }) => {
    viewer.expansion = expansion;
  },
  'stillpoint/editBreakpoints': ({ put = [], remove = [] }, { debug }) => debug.editBreakpoints(put, remove),
  'stillpoint/setExceptionFilter': ({ type, filter, enabled }, { debug }) =>
    debug.setExceptionFilter(type, filter, enabled),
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

/** Serves the `dap` socket: the gateway's own requests here, and all others by the session's adapter. */
export function serveDebugSocket(link: Link, debug: Debugger): void {
  const handle = async ({ command, arguments: args, sessionId }: PeerRequest): Promise<Outcome> => {
    const session = (): Session => debug.session(sessionId);
    if (isGatewayCommand(command)) return { success: true, body: await run(command, args, { debug, viewer, session }) };
    if (command.startsWith('stillpoint/')) throw new Failure('unsupported', `This gateway has no request ${command}.`);
    return session().request(command, args ?? undefined);
  };
  const viewer = new Viewer(new Peer(link, handle), debug);
  link.onClose(() => {
    viewer.dispose();
    debug.leave(viewer);
  });
}
