import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
// The package's index would also load its logger and base session, which slow the start and aren't used.
import { Event, Response } from '@vscode/debugadapter/lib/messages.js';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol.js';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { describeProblem, Failure, problemOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';

interface Events {
  initialized: undefined;
  process: Dap.ProcessEvent['body'];
  output: Dap.OutputEvent['body'];
  breakpoint: Dap.BreakpointEvent['body'];
  loadedSource: Dap.LoadedSourceEvent['body'];
  stopped: Dap.StoppedEvent['body'];
  exited: Dap.ExitedEvent['body'];
  terminated: Dap.TerminatedEvent['body'];
}

interface ReverseRequests {
  runInTerminal: Dap.RunInTerminalRequestArguments;
  startDebugging: Dap.StartDebuggingRequestArguments;
}

/** Gives the body of the response, or throws what the user should read. */
export type RequestHandler = (command: string, args: object) => Promise<unknown>;

/** The DAP client at the other end of a pair of streams. */
export class Client extends ProtocolServer {
  /** The numbers that the client gives the first line and column. Inside the adapter both count from 0. */
  readonly first = { line: 1, column: 1 };
  /** What it said of itself in `initialize`. */
  about: Partial<Dap.InitializeRequestArguments> = {};
  /** Once set, its requests are another adapter's to answer. */
  forward: ((request: Dap.Request) => void) | undefined;
  /** Called before the client hears of a stop or an exit, so that output which is being held can go first. */
  beforeHalt = (): void => {};
  readonly #input: Readable;
  readonly #output: Writable;
  #handler: RequestHandler | undefined;
  #unsent: { key: unknown; body: Events['output'] } | undefined;

  constructor(input: Readable, output: Writable) {
    super();
    this.#input = input;
    this.#output = output;
  }

  serve(handler: RequestHandler, onGone: () => void): void {
    this.#handler = handler;
    this.#input.on('end', onGone).on('close', onGone).on('error', onGone);
    this.#output.on('error', onGone).on('drain', () => this.#sendUnsent());
    this.on('error', (event: Dap.Event) => console.error(event.body));
    this.start(this.#input, this.#output);
  }

  tell<Name extends keyof Events>(name: Name, body: Events[Name]): void {
    this.#sendUnsent();
    if (name === 'stopped' || name === 'exited') this.beforeHalt();
    this.sendEvent(new Event(name, body));
  }

  /** Output that comes while the client is behind goes as one event for each run of a `key`, so that no queue grows. */
  tellJoined(key: unknown, body: Events['output']): void {
    if (this.#unsent && this.#unsent.key === key) {
      this.#unsent.body.output += body.output;
      return;
    }
    this.#sendUnsent();
    this.#unsent = { key, body };
    if (!this.#output.writableNeedDrain) this.#sendUnsent();
  }

  #sendUnsent(): void {
    if (this.#unsent) this.sendEvent(new Event('output', this.#unsent.body));
    this.#unsent = undefined;
  }

  /** Resolves when what has been sent is out of this process. */
  async drained(): Promise<void> {
    if (this.#output.writableNeedDrain) await once(this.#output, 'drain').catch(() => {});
  }

  /** Prints a line of the debugger's own in the console. */
  note(text: string): void {
    this.tell('output', { category: 'console', output: `${text}\n` });
  }

  /** Sends a reverse request, and throws if the client refuses it. */
  async ask<Name extends keyof ReverseRequests>(command: Name, args: ReverseRequests[Name]): Promise<void> {
    const { success, message } = await new Promise<Dap.Response>((resolve) =>
      this.sendRequest(command, args, limits.adapterStartMs, resolve),
    );
    if (!success) throw new Failure('request-failed', `The request ${command} failed: ${message}`);
  }

  protected override dispatchRequest(request: Dap.Request): void {
    if (this.forward) {
      this.forward(request);
      return;
    }
    const response: Dap.Response = new Response(request);
    this.#handler?.(request.command, request.arguments ?? {}).then(
      (body) => this.sendResponse({ ...response, body }),
      (error) => this.sendResponse({ ...response, success: false, message: describeProblem(problemOf(error)) }),
    );
  }
}
