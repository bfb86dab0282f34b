import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { capabilities } from './capabilities.ts';
import type { Client } from './client.ts';
import { readLaunchOptions } from './launch/options.ts';
import { Program } from './launch/program.ts';
import { Paths } from './sources/paths.ts';
import { answer, answerWithoutTarget } from './target/requests.ts';
import { Target } from './target/target.ts';

/** One client's session: it starts and ends the program, and leaves the debugging to a target. */
export class Session {
  /** Resolves once the client has left and no process of the program remains. */
  readonly closed: Promise<void>;
  readonly #client: Client;
  #onClosed = (): void => {};
  #program: Promise<Program> | undefined;
  #launched: Promise<unknown> | undefined;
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

  async close(): Promise<void> {
    await this.#endProgram();
    // The response to `disconnect` goes out first.
    setImmediate(this.#onClosed);
  }

  async #handle(command: string, args: object): Promise<unknown> {
    switch (command) {
      case 'initialize':
        return this.#initialize(args as Dap.InitializeRequestArguments);
      case 'launch': {
        if (this.#launched) throw new Failure('wrong-state', 'This session has launched a program already.');
        const launched = this.#launch(args);
        this.#launched = launched.catch(() => {});
        return launched;
      }
      case 'terminate':
        return this.#endProgram();
      case 'disconnect':
        return this.close();
      default:
        await this.#launched;
        return this.#target ? answer(this.#target, command, args) : answerWithoutTarget(command, args);
    }
  }

  #initialize({ linesStartAt1, columnsStartAt1, pathFormat }: Dap.InitializeRequestArguments): Dap.Capabilities {
    if (pathFormat === 'uri') throw new Failure('unsupported', 'The Node adapter takes paths, not URIs.');
    this.#client.first.line = linesStartAt1 === false ? 0 : 1;
    this.#client.first.column = columnsStartAt1 === false ? 0 : 1;
    return capabilities;
  }

  async #launch(args: object): Promise<void> {
    const client = this.#client;
    const options = readLaunchOptions(args);
    this.#program = Program.start(options, (category, output) => client.tell('output', { category, output }));
    const program = await this.#program;
    client.tell('process', {
      name: options.program,
      systemProcessId: program.pid,
      isLocalProcess: true,
      startMethod: 'launch',
    });
    if (!options.noDebug) {
      const paths = new Paths([options.cwd, options.program]);
      const entry = options.stopOnEntry ? options.program : undefined;
      this.#target = await program.connect((inspector) => Target.open(inspector, client, { paths, entry }));
    }
    client.tell('initialized', undefined);
    void program.exitCode.then((exitCode) => {
      client.tell('exited', { exitCode });
      client.tell('terminated', undefined);
    });
  }

  async #endProgram(): Promise<void> {
    const program = await this.#program?.catch(() => undefined);
    await program?.stop();
  }
}
