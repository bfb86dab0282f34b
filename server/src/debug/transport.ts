import type { Readable, Writable } from 'node:stream';
import { Failure } from '#shared/errors.ts';
import { type Command, describeExit, startChild } from '../process/child.ts';
import type { Plan, Run } from './job.ts';
import { listens, startListening } from './transport-listening.ts';
import { type Address, connectTo, LOOPBACK } from './transport-tcp.ts';

/** A byte stream to an adapter, and the process behind it if it is ours. */
export interface Transport {
  /** Emits `close` when the adapter is gone. */
  input: Readable;
  output: Writable;
  /** Where the adapter takes further connections, if it listens on a port. */
  address?: Address;
  /** The end of what the adapter wrote to standard error. */
  errorTail(): string;
  /** Ends whatever was started for this transport, after `farewell` has had a bounded time. */
  stop(farewell: () => Promise<unknown>): Promise<void>;
  /** Says why the adapter went away by itself. */
  crash(): Promise<Failure>;
}

export type Listener = (text: string) => void;

async function startOnStdio(name: string, command: Command, onStderr: Listener): Promise<Transport> {
  const child = await startChild(command);
  child.stderr.setEncoding('utf8').on('data', onStderr);
  return {
    input: child.stdout,
    output: child.stdin,
    errorTail: () => child.errorTail,
    stop: async (farewell) => void (await child.stop(farewell)),
    crash: async () => {
      const exit = await child.stop(() => child.exited);
      const message = `${name} ${describeExit(exit)} in the middle of the session.`;
      return new Failure('tool-failed', message, { detail: child.errorTail, remedy: 'stillpoint doctor' });
    },
  };
}

/** `parent` is given for a child session, which joins its parent's adapter if that one listens on a port. */
export async function openTransport(
  { adapter, launch }: Plan,
  run: Run,
  onStderr: Listener,
  parent?: Transport,
): Promise<Transport> {
  const { name } = adapter;
  const reach = (await adapter.reach?.(launch, adapter)) ?? adapter;
  const { command, host = LOOPBACK, port } = reach;
  if (command === undefined) {
    if (port === undefined) throw new Failure('bad-request', `${name} has neither a command nor a port.`);
    return connectTo(name, { host, port }, run.signal);
  }
  if (parent?.address) return connectTo(name, parent.address, run.signal);
  return listens(reach)
    ? startListening(name, { ...reach, command }, run, onStderr)
    : startOnStdio(name, { ...reach, command }, onStderr);
}
