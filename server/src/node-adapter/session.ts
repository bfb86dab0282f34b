import { basename } from 'node:path';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { capabilities } from './capabilities.ts';
import type { Client } from './client.ts';
import { Attachment } from './launch/attachment.ts';
import { type LaunchOptions, readAttachOptions, readLaunchOptions } from './launch/options.ts';
import { startPiped } from './launch/piped-process.ts';
import { Program } from './launch/program.ts';
import type { Starter } from './launch/runtime.ts';
import { startInTerminal } from './launch/terminal-process.ts';
import { Paths } from './sources/paths.ts';
import { answer, answerWithoutTarget } from './target/requests.ts';
import { Target } from './target/target.ts';

/** One client's session: it starts or finds the program, ends or leaves it, and leaves the debugging to a target. */
export class Session {
  /** Resolves once the client has left and no process of a launched program remains. */
  readonly closed: Promise<void>;
  readonly #client: Client;
  #onClosed = (): void => {};
  readonly #leaving = new AbortController();
  #hasTerminal = false;
  #program: Promise<Program | Attachment> | undefined;
  #begun: Promise<unknown> | undefined;
  #target: Target | undefined;

  constructor(client: Client) {
    this.#client = client;
    this.closed = new Promise((resolve) => {
      this.#onClosed = resolve;
    });
    client.serve(
      (command, args) => this.#handle(command, args),
      () => void this.close(),
    );
  }

  /** A launched program always ends. One that we attached to runs on, unless `terminate` is set. */
  async close(terminate = false): Promise<void> {
    await this.#leave(terminate);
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
        const begun = command === 'launch' ? this.#launch(args) : this.#attach(args);
        this.#begun = begun.catch(() => {});
        return begun;
      }
      case 'terminate':
        return this.#leave(true);
      case 'disconnect':
        return this.close((args as Dap.DisconnectArguments).terminateDebuggee);
      default:
        await this.#begun;
        return this.#target ? answer(this.#target, command, args) : answerWithoutTarget(command, args);
    }
  }

  #initialize(args: Dap.InitializeRequestArguments): Dap.Capabilities {
    const { linesStartAt1, columnsStartAt1, pathFormat } = args;
    if (pathFormat === 'uri') throw new Failure('unsupported', 'The Node adapter takes paths, not URIs.');
    this.#client.first.line = linesStartAt1 === false ? 0 : 1;
    this.#client.first.column = columnsStartAt1 === false ? 0 : 1;
    this.#hasTerminal = args.supportsRunInTerminalRequest === true && process.platform !== 'win32';
    return capabilities;
  }

  #starter({ console: place, noDebug, program }: LaunchOptions): Starter {
    const client = this.#client;
    if (place === 'internalConsole' || !this.#hasTerminal) {
      return (command) => startPiped(command, (category, output) => client.tell('output', { category, output }));
    }
    const kind = place === 'externalTerminal' ? 'external' : 'integrated';
    return (command) =>
      startInTerminal(command, !noDebug, (run) =>
        client.ask('runInTerminal', { ...run, kind, title: basename(program) }),
      );
  }

  async #launch(args: object): Promise<void> {
    const client = this.#client;
    const options = readLaunchOptions(args);
    const starting = Program.start(options, this.#starter(options));
    this.#program = starting;
    const program = await starting;
    client.tell('process', {
      name: options.program,
      systemProcessId: program.pid,
      isLocalProcess: true,
      startMethod: 'launch',
    });
    if (!options.noDebug) {
      const paths = new Paths([options.cwd, options.program]);
      const entry = options.stopOnEntry ? options.program : undefined;
      this.#target = await program.connect((inspector) =>
        Target.open(inspector, client, { paths, entry, waits: true, configuration: { ...args, cwd: options.cwd } }),
      );
    }
    client.tell('initialized', undefined);
    void program.exitCode.then((exitCode) => {
      client.tell('exited', { exitCode });
      client.tell('terminated', undefined);
    });
  }

  async #attach(args: object): Promise<void> {
    const client = this.#client;
    const options = readAttachOptions(args);
    const opening = Attachment.open(options, this.#leaving.signal);
    this.#program = opening;
    const { inspector, ended } = await opening;
    const paths = new Paths(options.cwd ? [options.cwd] : []);
    this.#target = await Target.open(inspector, client, { paths, waits: false, configuration: args });
    client.tell('process', { name: `${options.address}:${options.port}`, startMethod: 'attach' });
    client.tell('initialized', undefined);
    void ended.then(() => client.tell('terminated', undefined));
  }

  async #leave(terminate: boolean): Promise<void> {
    this.#leaving.abort();
    const program = await this.#program?.catch(() => undefined);
    await (program instanceof Attachment && !terminate ? program.detach() : program?.stop());
  }
}
