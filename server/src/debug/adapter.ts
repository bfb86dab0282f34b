import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { supports } from '#shared/debug/capabilities.ts';
import { type Dap, errorText, type Send } from '#shared/debug/dap.ts';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { within } from '../process/deadline.ts';
import { type AdapterListener, Connection } from './connection.ts';
import type { Plan } from './job.ts';
import type { Transport } from './transport.ts';

export type Arguments = Record<string, unknown> | undefined;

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
  supportsRunInTerminalRequest: true,
  supportsArgsCanBeInterpretedByShell: true,
  supportsStartDebuggingRequest: true,
  supportsMemoryReferences: true,
  supportsMemoryEvent: true,
  supportsProgressReporting: true,
  supportsInvalidatedEvent: true,
};

/** Where each response names sources that the user may then open. */
const sourcesIn: Record<string, ((body: Record<string, never[] | undefined>) => unknown[] | undefined) | undefined> = {
  stackTrace: ({ stackFrames }) => stackFrames?.map((frame: Dap.StackFrame) => frame?.source),
  disassemble: ({ instructions }) => instructions?.map((one: Dap.DisassembledInstruction) => one?.location),
  loadedSources: ({ sources }) => sources,
  locations: ({ source }) => [source],
};

const keyOf = ({ sourceReference, path }: Dap.Source): unknown => sourceReference || path;

/** One connection to an adapter. This is the one place where a request is checked against its capabilities. */
export class AdapterClient {
  readonly transport: Transport;
  /** Whether values are asked for in hexadecimal. */
  hex = false;
  readonly entry: Plan['adapter'];
  readonly #connection: Connection;
  readonly #admit: (path: string) => string;
  /** What the adapter has put in its sources for itself, and must get back with them. */
  readonly #sourceData = new Map<unknown, unknown>();
  #capabilities: Dap.Capabilities = {};
  #lastScopesFrame: unknown;

  constructor(
    entry: Plan['adapter'],
    transport: Transport,
    listener: AdapterListener,
    admit: (path: string) => string,
  ) {
    this.transport = transport;
    this.entry = entry;
    this.#admit = admit;
    this.#connection = new Connection(transport.input, transport.output, listener);
  }

  get capabilities(): Dap.Capabilities {
    return this.#capabilities;
  }

  /** Takes in capabilities. The preset has the last word, since some adapters offer what they can't do. */
  offer(capabilities: Dap.Capabilities | undefined): void {
    this.#capabilities = { ...this.#capabilities, ...capabilities, ...this.entry.capabilities };
  }

  async initialize(type: string, overrides?: Arguments): Promise<void> {
    const answered = this.send('initialize', { ...client, ...overrides, adapterID: type }).then(
      (offered) => offered ?? {},
    );
    const offered = await within(limits.adapterStartMs, answered);
    if (!offered) {
      const message = `${this.entry.name} did not answer within ${limits.adapterStartMs / 1000} seconds.`;
      throw new Failure('tool-failed', message, { detail: this.transport.errorTail(), remedy: 'stillpoint doctor' });
    }
    this.offer(offered);
  }

  /** Lets a source be opened, and gives it its true path. One with no file here, such as libc's, is played down. */
  admit(source: Dap.Source | undefined): void {
    if (typeof source?.path === 'string' && !source.sourceReference) {
      source.path = this.#admit(source.path);
      if (!isAbsolute(source.path) || !existsSync(source.path)) source.presentationHint = 'deemphasize';
    }
    if (source?.adapterData !== undefined) this.#sourceData.set(keyOf(source), source.adapterData);
  }

  /** Gives the response as it came, error or not. `onSent` is told the request's number, which `cancel` needs. */
  async exchange(command: string, args: Arguments, onSent?: (seq: number) => void): Promise<Dap.Response> {
    if (!supports(this.#capabilities, command))
      throw new Failure('unsupported', `${this.entry.name} does not support ${command}.`);
    const { seq, response } = this.#connection.request(command, this.#adjust(command, args));
    onSent?.(seq);
    const answer = await response;
    const sources = answer.success && Object.hasOwn(sourcesIn, command) ? sourcesIn[command]?.(answer.body) : undefined;
    for (const source of sources ?? []) this.admit(source as Dap.Source | undefined);
    // Panels colour a value by themselves.
    if (command === 'variables' && answer.success && this.#capabilities.supportsANSIStyling)
      for (const one of answer.body.variables) one.value = stripVTControlCharacters(one.value);
    return answer;
  }

  readonly send: Send = async (command, args) => {
    const response = await this.exchange(command, args as Arguments);
    if (!response.success) throw new Failure('request-failed', errorText(response));
    return response.body;
  };

  #adjust(command: string, args: Arguments): Arguments {
    if (command === 'scopes') this.#lastScopesFrame = args?.frameId;
    const source = args?.source as Dap.Source | undefined;
    const adapterData = source ? this.#sourceData.get(keyOf(source)) : undefined;
    if (adapterData !== undefined) return { ...args, source: { adapterData, ...source } };
    const formatted =
      this.hex && /^(variables|evaluate|setVariable|setExpression)$/.test(command)
        ? { format: { hex: true }, ...args }
        : args;
    if (!formatted || !/^(variables|setVariable|dataBreakpointInfo)$/.test(command)) return formatted;
    const { frameId, ...rest } = formatted;
    if (this.entry.scopesShareReferences && frameId !== undefined && frameId !== this.#lastScopesFrame) {
      // Such an adapter answers in order, so the request that follows needn't wait.
      this.exchange('scopes', { frameId }).catch(() => {});
    }
    return command === 'dataBreakpointInfo' ? formatted : rest;
  }
}
