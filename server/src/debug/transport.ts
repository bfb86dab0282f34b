import type { Readable, Writable } from 'node:stream';
import { Failure } from '#shared/errors.ts';
import { describeExit, startChild } from '../process/child.ts';
import type { Plan, Run } from './job.ts';

/** A byte stream to an adapter, and the process behind it if it is ours. */
export interface Transport {
  /** Emits `close` when the adapter is gone. */
  input: Readable;
  output: Writable;
  /** The end of what the adapter wrote to standard error. */
  errorTail(): string;
  /** Ends whatever was started for this transport, after `farewell` has had a bounded time. */
  stop(farewell: () => Promise<unknown>): Promise<void>;
  /** Says why the adapter went away by itself. */
  crash(): Promise<Failure>;
}

/** `parent` is given for a child session, which joins its parent's adapter if that one listens on a port. */
export async function openTransport({ adapter }: Plan, _run: Run, _parent?: Transport): Promise<Transport> {
  const child = await startChild(adapter);
  return {
    input: child.stdout,
    output: child.stdin,
    errorTail: () => child.errorTail,
    stop: async (farewell) => void (await child.stop(farewell)),
    crash: async () => {
      const exit = await child.stop(() => child.exited);
      const message = `${adapter.name} ${describeExit(exit)} in the middle of the session.`;
      return new Failure('tool-failed', message, { detail: child.errorTail, remedy: 'stillpoint doctor' });
    },
  };
}
