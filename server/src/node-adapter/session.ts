import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure, problemOf } from '#shared/errors.ts';
import { capabilities } from './capabilities.ts';
import { forward } from './children/forward.ts';
import { join } from './children/join.ts';
import { type Child, type Heritage, Tree, ticketIn } from './children/tree.ts';
import { Client } from './client.ts';
import { attach } from './launch/attach.ts';
import { launch } from './launch/launch.ts';
import type { Leave, Start, Subject } from './launch/start.ts';
import { Paths } from './sources/paths.ts';
import { answer, answerWithoutTarget } from './target/requests.ts';
import { Target } from './target/target.ts';
import { followWorkers } from './target/workers.ts';

/** A process may end at any moment of its session's set-up, which is no fault of these requests. */
const CONFIGURING = new Set(['setBreakpoints', 'setExceptionBreakpoints', 'stillpoint/trace', 'configurationDone']);

/** Given to a session that came in over the tree's port, and that can only be a child's. */
interface Parent {
  tree: Tree;
  trust(): void;
}

/** One client's session: it starts or finds the program, ends or leaves it, and leaves the debugging to a target. */
export class Session {
  /** Resolves once the client has left and no process of a launched program remains. */
  readonly closed: Promise<void>;
  readonly #client: Client;
  readonly #parent: Parent | undefined;
  #onClosed = (): void => {};
  readonly #leaving = new AbortController();
  #letGo: Leave | undefined;
  #begun: Promise<unknown> | undefined;
  #target: Target | undefined;
  #tree: Tree | undefined;

  constructor(client: Client, parent?: Parent) {
    this.#client = client;
    this.#parent = parent;
    this.closed = new Promise((resolve) => {
      this.#onClosed = resolve;
    });
    client.serve(
      (command, args) => this.#handle(command, args),
      () => void this.close(),
    );
  }

  /** A launched program always ends. A child, or one that we attached to, runs on unless `terminate` is set. */
  async close(terminate = false): Promise<void> {
    await this.#leave(terminate);
    await this.#tree?.close();
    // The response to `disconnect` goes out first.
    setImmediate(this.#onClosed);
  }

  async #handle(command: string, args: object): Promise<unknown> {
    switch (command) {
      case 'initialize':
        return this.#initialize(args as Dap.InitializeRequestArguments);
      case 'launch':
      case 'attach': {
        if (this.#begun) throw new Failure('wrong-state', 'This session has a program already.');
        const begun = this.#begin(command, args);
        this.#begun = begun.catch(() => {});
        return begun;
      }
      case 'terminate':
        return this.#leave(true);
      case 'disconnect':
        return this.close((args as Dap.DisconnectArguments).terminateDebuggee);
      default:
        await this.#begun;
        return this.#answer(command, args);
    }
  }

  async #answer(command: string, args: object): Promise<unknown> {
    try {
      if (this.#target) return await answer(this.#target, command, args);
    } catch (error) {
      if (problemOf(error).code !== 'disconnected' || !CONFIGURING.has(command)) throw error;
    }
    if (!this.#tree || command !== 'setBreakpoints') return answerWithoutTarget(command, args);
    const { breakpoints = [] } = args as Dap.SetBreakpointsArguments;
    return {
      breakpoints: breakpoints.map(() => ({ verified: false, message: 'No process has loaded this file yet.' })),
    };
  }

  #initialize(args: Dap.InitializeRequestArguments): Dap.Capabilities {
    const { linesStartAt1, columnsStartAt1, pathFormat } = args;
    if (pathFormat === 'uri') throw new Failure('unsupported', 'The Node adapter takes paths, not URIs.');
    this.#client.first.line = linesStartAt1 === false ? 0 : 1;
    this.#client.first.column = columnsStartAt1 === false ? 0 : 1;
    this.#client.about = args;
    return capabilities;
  }

  #begin(command: 'launch' | 'attach', args: object): Promise<void> {
    const start: Start = {
      client: this.#client,
      leaving: this.#leaving.signal,
      hold: (leave) => {
        this.#letGo = leave;
      },
      debug: (subject, heritage, tree) => this.#debug(subject, heritage, tree),
      plant: (heritage) => this.#plant(heritage),
    };
    if (this.#parent) return join(start, args, this.#parent.tree, this.#parent.trust);
    const ticket = ticketIn(args);
    if (ticket) return forward(this.#client, ticket, { command, arguments: args }, () => void this.close());
    return command === 'launch' ? launch(start, args) : attach(start, args);
  }

  async #debug(
    { inspector, entry, waits, held, isThread }: Subject,
    { known, configuration }: Heritage,
    tree?: Tree,
  ): Promise<Target> {
    const client = this.#client;
    const target = await Target.open(inspector, client, { paths: new Paths(known), entry, waits, held, configuration });
    if (!isThread) await followWorkers(inspector, tree && ((worker: Child) => void tree.offer(worker, client)));
    this.#target = target;
    return target;
  }

  #plant(heritage: Heritage): Tree | undefined {
    if (!this.#client.about.supportsStartDebuggingRequest) return undefined;
    this.#tree = new Tree(heritage, (socket, trust, tree) => {
      void new Session(new Client(socket, socket), { tree, trust }).closed.then(() => socket.destroySoon());
    });
    return this.#tree;
  }

  async #leave(terminate: boolean): Promise<void> {
    this.#leaving.abort();
    await this.#letGo?.(terminate);
  }
}
