import type { EventOf } from '#shared/debug/dap.ts';
import type { BreakpointState, GatewayEvents, SessionInfo } from '#shared/debug/messages.ts';
import type { SharedSources } from './sources.ts';

type Event = EventOf<GatewayEvents>;

/** With no capabilities, a page offers nothing that would need the adapter. */
function sessionFor({ id, parentId, name, type, phase, threads, request, noDebug, hex }: SessionInfo): SessionInfo {
  return { id, parentId, name, type, phase, threads, request, noDebug, hex, capabilities: {}, progress: [] };
}

/** What one viewer is told of the gateway's events. An event or a field that isn't named here is withheld. */
export class Screen {
  readonly #sources: SharedSources;
  #all: BreakpointState['breakpoints'] = [];
  #told = '';

  constructor(sources: SharedSources) {
    this.#sources = sources;
  }

  pass({ event, body }: Event): Event[] {
    switch (event) {
      case 'stillpoint/state': {
        this.#all = body.breakpoints;
        const sessions = body.sessions.map(({ session, snapshot, previous }) => ({
          session: sessionFor(session),
          snapshot,
          previous,
        }));
        return [{ event, body: { ...this.#breakpoints(), sessions, watches: body.watches, edited: {} } }];
      }
      case 'stillpoint/session':
        return [{ event, body: { session: sessionFor(body.session) } }];
      case 'stillpoint/snapshot':
        // The stop may be in a file that wasn't shared before.
        return [{ event, body: { session: sessionFor(body.session), snapshot: body.snapshot } }, ...this.#news()];
      case 'stillpoint/breakpoints':
        this.#all = body.breakpoints;
        return this.#news();
      case 'stillpoint/answers':
      case 'stillpoint/watches':
        return [{ event, body } as Event];
      case 'stillpoint/output': {
        // A logged value's reference belongs to no stop, so nothing tells what opening it would run.
        const entries = body.entries.map(({ variable: _, origin: __, ...entry }) => entry);
        return [{ event, body: { ...body, entries } }];
      }
      default:
        return [];
    }
  }

  #breakpoints(): BreakpointState {
    const paths = this.#sources.paths;
    const breakpoints = this.#all.filter((one) => one.kind === 'source' && paths.has(one.path));
    this.#told = JSON.stringify(breakpoints);
    return { breakpoints, exceptionFilters: [] };
  }

  #news(): Event[] {
    const before = this.#told;
    const body = this.#breakpoints();
    return before === this.#told ? [] : [{ event: 'stillpoint/breakpoints', body }];
  }
}
