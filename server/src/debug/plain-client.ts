import { z } from 'zod';
import type { Dap } from '#shared/debug/dap.ts';
import { describeProblem, Failure, type Problem } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Arguments } from './adapter.ts';
import type { Debugger } from './debugger.ts';
import type { Driver } from './host.ts';
import type { Outcome, Peer } from './peer.ts';
import type { Session } from './session.ts';

// Pages show the same session, so every client must count and name things as they do.
const initializeSchema = z.looseObject({
  adapterID: z.string(),
  linesStartAt1: z.literal(true).optional(),
  columnsStartAt1: z.literal(true).optional(),
  pathFormat: z.literal('path').optional(),
});

/** Events that a client gets only if it has said that it can take them. The adapter sends them for the pages' sake. */
const OPTIONAL_EVENTS = new Map([
  ['progressStart', 'supportsProgressReporting'],
  ['progressUpdate', 'supportsProgressReporting'],
  ['progressEnd', 'supportsProgressReporting'],
  ['invalidated', 'supportsInvalidatedEvent'],
  ['memory', 'supportsMemoryEvent'],
]);

/** A socket that sent `initialize`. To it the gateway is an ordinary adapter, of the type that `adapterID` names. */
export class PlainClient implements Driver {
  session: Session | undefined;
  readonly #peer: Peer;
  readonly #debug: Debugger;
  #type: string | undefined;
  #about: Record<string, unknown> = {};
  #toldTerminated = false;

  constructor(peer: Peer, debug: Debugger) {
    this.#peer = peer;
    this.#debug = debug;
    peer.link.onClose(() => void this.session?.stop());
  }

  /** Answers the requests that begin and end its session, and gives `undefined` for any other. */
  handle(command: string, args: Arguments): Promise<Outcome> | undefined {
    if (command === 'initialize') return this.#initialize(args);
    const { session } = this;
    const type = this.#type;
    if (!session || !type) return undefined;
    if (command === 'launch' || command === 'attach') {
      const name = typeof args?.name === 'string' && args.name ? args.name : type;
      return this.#debug.launcher.jobFor({ ...args, type, request: command, name }).then((job) => session.launch(job));
    }
    if (command !== 'disconnect') return undefined;
    const terminate = typeof args?.terminateDebuggee === 'boolean' ? args.terminateDebuggee : undefined;
    const how = { terminate, restarting: args?.restart === true, suspend: args?.suspendDebuggee === true };
    return session.stop({ ...how, finished: this.#toldTerminated }).then(() => ({ success: true }));
  }

  event(event: Dap.Event): void {
    const flag = OPTIONAL_EVENTS.get(event.event);
    if (flag && !this.#about[flag]) return;
    this.#toldTerminated ||= event.event === 'terminated';
    this.#peer.event(event);
    // Its events can't be skipped, so a slow client holds back the adapter.
    const input = this.session?.live?.adapter.transport.input;
    if (input) this.#peer.link.throttle(input);
  }

  request(command: string, args: unknown): Promise<unknown> {
    return this.#peer.request(command, args);
  }

  ended(problem: Problem | undefined): void {
    if (problem)
      this.#peer.event({ event: 'output', body: { category: 'important', output: `${describeProblem(problem)}\n` } });
    if (!this.#toldTerminated) this.#peer.event({ event: 'terminated' });
  }

  async #initialize(args: Arguments): Promise<Outcome> {
    const { adapterID, ...client } = validate(initializeSchema, args, 'The request initialize');
    if (this.#type)
      throw new Failure('wrong-state', 'This socket has sent initialize already. Open another for another session.');
    const job = await this.#debug.launcher.adapterJob(adapterID);
    if (!this.#peer.link.open) throw new Failure('disconnected', 'The socket has closed.');
    this.#type = adapterID;
    this.#about = client;
    this.session = this.#debug.add(job, { driver: this });
    try {
      // The gateway answers the reverse requests, whatever the client can do.
      await this.session.open(undefined, {
        ...client,
        supportsRunInTerminalRequest: true,
        supportsStartDebuggingRequest: true,
      });
    } catch (error) {
      void this.session.fail(error);
      throw error;
    }
    return { success: true, body: this.session.info.capabilities };
  }
}
