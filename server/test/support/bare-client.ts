// A minimal DAP client straight on a JavaScript adapter, with no gateway between: for comparing and timing the two.
import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { type Dap, errorText, type Send } from '#shared/debug/dap.ts';
import { Connection } from '../../src/debug/connection.ts';
import { nodeAdapter } from '../../src/installation.ts';
import { type Child, startChild } from '../../src/process/child.ts';
import './toolchains.ts';

export type AdapterName = 'node' | 'js-debug';

export interface Program {
  launch: Record<string, unknown> & { cwd: string };
  /** By path. */
  breakpoints?: Record<string, Dap.SourceBreakpoint[]>;
  filters?: string[];
}

export interface Stop {
  send: Send;
  threadId: number;
  reason: string;
}

export class BareClient {
  output = '';
  readonly #adapter: AdapterName;
  readonly #program: Program;
  readonly #children: Child[] = [];
  /** Stops not yet taken. `undefined` is the end. */
  readonly #stops: (Stop | undefined)[] = [];
  readonly #arrivals = new EventEmitter();
  #port = 0;

  constructor(adapter: AdapterName, program: Program) {
    this.#adapter = adapter;
    this.#program = program;
  }

  async start(): Promise<void> {
    const { launch } = this.#program;
    if (this.#adapter === 'js-debug') {
      const server = await this.#run(process.env.STILLPOINT_JS_DEBUG ?? '', '0', '127.0.0.1');
      this.#port = Number(/:(\d+)\s*$/.exec(`${await once(server.stdout, 'data')}`)?.[1]);
    }
    const own = this.#adapter === 'node' ? { type: 'node' } : { type: 'pwa-node', __workspaceFolder: launch.cwd };
    await this.#session('launch', { ...own, name: 'test', request: 'launch', ...launch }, true);
  }

  /** The next stop in any session, or `undefined` once the program has ended. */
  async nextStop(): Promise<Stop | undefined> {
    while (this.#stops.length === 0) await once(this.#arrivals, 'stop');
    return this.#stops.shift();
  }

  async close(): Promise<void> {
    await Promise.all(this.#children.map((child) => child.stop()));
  }

  async #run(...args: string[]): Promise<Child> {
    const child = await startChild({ command: process.execPath, args });
    this.#children.push(child);
    return child;
  }

  async #streams(): Promise<[Readable, Writable]> {
    if (this.#adapter === 'node') {
      const { stdout, stdin } = await this.#run(nodeAdapter);
      return [stdout, stdin];
    }
    const socket = connect(this.#port, '127.0.0.1').setNoDelay(true);
    await once(socket, 'connect');
    return [socket, socket];
  }

  #arrive(stop: Stop | undefined): void {
    this.#stops.push(stop);
    this.#arrivals.emit('stop');
  }

  async #configure(send: Send): Promise<void> {
    const { breakpoints = {}, filters = [] } = this.#program;
    for (const [path, list] of Object.entries(breakpoints))
      await send('setBreakpoints', { source: { path }, breakpoints: list });
    await send('setExceptionBreakpoints', { filters });
    await send('configurationDone', {});
  }

  async #session(request: 'launch' | 'attach', configuration: object, isRoot = false): Promise<void> {
    const send: Send = async (command, args) => {
      const response = await connection.request(command, args).response;
      if (!response.success) throw new Error(`${command}: ${errorText(response)}`);
      return response.body;
    };
    let configured = false;
    const connection = new Connection(...(await this.#streams()), {
      event: ({ event, body }) => {
        // A session that ends early can't be configured, and its end is reported by itself.
        if (event === 'initialized' && !configured) this.#configure(send).catch(() => {});
        configured ||= event === 'initialized';
        if (event === 'stopped') this.#arrive({ send, threadId: body.threadId, reason: body.reason });
        if (event === 'output' && body.category !== 'telemetry') this.output += body.output;
        if (event === 'terminated' && isRoot) this.#arrive(undefined);
      },
      request: async ({ arguments: args }) => void this.#session(args.request, args.configuration).catch(() => {}),
      stray: () => {},
      misbehaved: () => {},
      closed: () => isRoot && this.#arrive(undefined),
    });
    const client = {
      linesStartAt1: true,
      columnsStartAt1: true,
      pathFormat: 'path',
      supportsStartDebuggingRequest: true,
    };
    await send('initialize', { ...client, adapterID: this.#adapter });
    await send(request, configuration);
  }
}

/** What a page fetches at a stop: the top frame, and the variables of its scopes up to the function's own. */
export async function inspect({
  send,
  threadId,
}: Stop): Promise<{ frames: Dap.StackFrame[]; variables: Dap.Variable[] }> {
  const { stackFrames: frames } = await send('stackTrace', { threadId, levels: 20 });
  const { scopes } = await send('scopes', { frameId: frames[0]?.id ?? 0 });
  const own = scopes.slice(0, scopes.findIndex(({ name }) => !/^(Block|Catch)/.test(name)) + 1);
  const lists = await Promise.all(own.map(({ variablesReference }) => send('variables', { variablesReference })));
  return { frames, variables: lists.flatMap(({ variables }) => variables) };
}
