import { supports } from '#shared/debug/capabilities.ts';
import { type Dap, errorText, type Send } from '#shared/debug/dap.ts';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { type Child, describeExit, startChild } from '../process/child.ts';
import { within } from '../process/deadline.ts';
import { type AdapterListener, Connection } from './connection.ts';
import type { Plan } from './plan.ts';

const client: Omit<Dap.InitializeRequestArguments, 'adapterID'> = {
  clientID: 'stillpoint',
  clientName: 'Stillpoint',
  locale: 'en',
  pathFormat: 'path',
  linesStartAt1: true,
  columnsStartAt1: true,
  supportsVariableType: true,
  supportsVariablePaging: true,
  supportsANSIStyling: true,
};

/** A running adapter. This is the one place where a request is checked against its capabilities. */
export class AdapterProcess {
  capabilities: Dap.Capabilities = {};
  readonly #name: string;
  readonly #child: Child;
  readonly #connection: Connection;

  private constructor(name: string, child: Child, listener: AdapterListener) {
    this.#name = name;
    this.#child = child;
    this.#connection = new Connection(child.stdout, child.stdin, listener);
  }

  static async start({ adapter }: Plan, listener: AdapterListener): Promise<AdapterProcess> {
    return new AdapterProcess(adapter.name, await startChild(adapter), listener);
  }

  async initialize(type: string): Promise<void> {
    const answered = this.send('initialize', { ...client, adapterID: type }).then((offered) => offered ?? {});
    const offered = await within(limits.adapterStartMs, answered);
    if (!offered) {
      const message = `${this.#name} did not answer within ${limits.adapterStartMs / 1000} seconds.`;
      throw new Failure('tool-failed', message, { detail: this.#child.errorTail, remedy: 'stillpoint doctor' });
    }
    this.capabilities = { ...this.capabilities, ...offered };
  }

  /** Gives the response as it came, error or not. */
  async exchange(command: string, args: unknown): Promise<Dap.Response> {
    if (!supports(this.capabilities, command))
      throw new Failure('unsupported', `${this.#name} does not support ${command}.`);
    return this.#connection.request(command, args).response;
  }

  readonly send: Send = async (command, args) => {
    const response = await this.exchange(command, args);
    if (!response.success) throw new Failure('request-failed', errorText(response));
    return response.body;
  };

  /** Ends the adapter and everything that it started, after `farewell` has had its time. */
  async stop(farewell?: () => Promise<unknown>): Promise<void> {
    await this.#child.stop(farewell);
  }

  /** Says why the adapter went away by itself. */
  async crash(): Promise<Failure> {
    const exit = await this.#child.stop(() => this.#child.exited);
    const message = `${this.#name} ${describeExit(exit)} in the middle of the session.`;
    return new Failure('tool-failed', message, { detail: this.#child.errorTail, remedy: 'stillpoint doctor' });
  }
}
