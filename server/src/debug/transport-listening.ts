// An adapter that is started, and then listens on a port.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { Failure, messageOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import type { Reach } from '#shared/presets.ts';
import { type Command, describeExit, type Exit, startChild } from '../process/child.ts';
import { within } from '../process/deadline.ts';
import type { Run } from './job.ts';
import type { Listener, Transport } from './transport.ts';
import { type Address, dial, freePort, LOOPBACK, PORT } from './transport-tcp.ts';

/** How long an adapter in a terminal has to end by itself. */
const GRACE_MS = 1500;
/** Enough of its output to hold the line with the port, and to show why it failed. */
const TAIL_CHARACTERS = 4000;

/** The adapter's process, on pipes or in a terminal. */
interface Server {
  exited: Promise<Exit>;
  stop(ask?: () => Promise<unknown>): Promise<Exit>;
}

function wantsPort({ args = [], env = {} }: Reach): boolean {
  return [...args, ...Object.values(env)].some((text) => text?.includes(PORT));
}

export function listens(reach: Reach): boolean {
  return reach.port !== undefined || reach.portPattern !== undefined || wantsPort(reach);
}

function withPort({ command, args = [], env = {}, cwd }: Command, port: number | undefined): Command {
  const fill = (text: string): string => text.replaceAll(PORT, `${port}`);
  const filled = Object.entries(env).map(([name, value]) => [name, value && fill(value)]);
  return { command, cwd, args: args.map(fill), env: Object.fromEntries(filled) };
}

async function inTerminal(title: string, command: Command, run: Run, hear: (text: string) => void): Promise<Server> {
  const terminal = await run.openTerminal({ title, command });
  terminal.onOutput(hear);
  return {
    exited: terminal.exited,
    stop: async (ask) => {
      if (ask) await within(GRACE_MS, Promise.race([ask().catch(() => {}), terminal.exited]));
      return terminal.stop();
    },
  };
}

/** What it prints goes to the console, since some adapters share their output with the program. */
async function onPipes(
  command: Command,
  run: Run,
  hear: (text: string) => boolean,
  onStderr: Listener,
): Promise<Server> {
  const child = await startChild(command);
  child.stderr.on('data', onStderr);
  child.stdin.end();
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text: string) => hear(text) && run.log(name, text));
  return child;
}

export async function startListening(
  name: string,
  reach: Reach & Command,
  run: Run,
  onStderr: Listener,
): Promise<Transport> {
  const given = reach.port ?? (wantsPort(reach) ? await freePort() : undefined);
  const pattern = reach.portPattern === undefined ? undefined : new RegExp(reach.portPattern, 'm');
  const announcement = new EventTarget();
  let port = pattern ? undefined : given;
  let tail = '';
  /** Tells whether the text is for the user, which that up to the port's announcement isn't. */
  const hear = (text: string): boolean => {
    const heard = tail + text;
    tail = heard.slice(-TAIL_CHARACTERS);
    if (port !== undefined) return true;
    // Whole lines only, or half a number could be taken for the port.
    port = Number(pattern?.exec(heard.slice(0, heard.lastIndexOf('\n') + 1))?.[1]) || undefined;
    if (port !== undefined) announcement.dispatchEvent(new Event('port'));
    return false;
  };

  const command = withPort(reach, given);
  const server = await (reach.terminal ? inTerminal(name, command, run, hear) : onPipes(command, run, hear, onStderr));
  const failure = (what: string): Failure =>
    new Failure('tool-failed', `${name} ${what}.`, { detail: tail.trim(), remedy: 'stillpoint doctor' });
  const gone = new AbortController();
  void server.exited.then(() => gone.abort());
  const late = AbortSignal.timeout(limits.adapterStartMs);
  const signal = AbortSignal.any([run.signal, gone.signal, late]);

  let address: Address;
  let socket: Socket;
  try {
    while (port === undefined) await once(announcement, 'port', { signal });
    address = { host: reach.host ?? LOOPBACK, port };
    socket = await dial(address, signal);
  } catch (error) {
    const exitedItself = gone.signal.aborted;
    const exit = await server.stop();
    run.signal.throwIfAborted();
    if (exitedItself) throw failure(`${describeExit(exit)} before it listened on a port`);
    if (late.aborted) throw failure(`did not listen on a port within ${limits.adapterStartMs / 1000} seconds`);
    throw failure(`could not be reached: ${messageOf(error)}`);
  }

  return {
    input: socket,
    output: socket,
    address,
    errorTail: () => tail.trim(),
    stop: async (farewell) => {
      await server.stop(farewell);
      socket.destroy();
    },
    crash: async () => {
      const exit = await within(GRACE_MS, server.exited);
      return failure(`${exit ? describeExit(exit) : 'closed the connection'} in the middle of the session`);
    },
  };
}
