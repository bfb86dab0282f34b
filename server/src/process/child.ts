import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { within } from './deadline.ts';
import { childEnvironment, type EnvironmentChanges } from './environment.ts';
import { Leader } from './leader.ts';

export interface Command {
  command: string;
  args?: string[] | undefined;
  cwd?: string | undefined;
  env?: EnvironmentChanges | undefined;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

/** How long to wait for the last output of a process whose pipes something else may hold open. */
const DRAIN_MS = 500;
/** Enough of standard error to show why a process failed. */
const TAIL_CHARACTERS = 4000;

/** A running process with piped stdio. When it ends, whatever it started ends too. */
export class Child {
  readonly pid: number;
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** Resolves when the process and its family are gone and its output has been read. */
  readonly exited: Promise<Exit>;
  readonly #leader: Leader;
  readonly #spawned: ChildProcessWithoutNullStreams;
  #tail = '';

  constructor(spawned: ChildProcessWithoutNullStreams, pid: number) {
    this.pid = pid;
    this.#spawned = spawned;
    // Writing to a process that has died is reported through `exited`.
    this.stdin = spawned.stdin.on('error', () => {});
    this.stdout = spawned.stdout;
    this.stderr = spawned.stderr.on('data', (chunk: Buffer | string) => {
      this.#tail = (this.#tail + chunk.toString()).slice(-TAIL_CHARACTERS);
    });
    this.#leader = new Leader(pid, once(spawned, 'exit'));
    const closed = once(spawned, 'close');
    this.exited = this.#leader.gone.then(async () => {
      await within(DRAIN_MS, closed);
      for (const stream of [this.stdin, this.stdout, this.stderr]) stream.destroy();
      return { code: spawned.exitCode, signal: spawned.signalCode };
    });
  }

  /** Once false, its output must be read without a pause, or the last of it is lost. */
  get running(): boolean {
    return this.#spawned.exitCode === null && this.#spawned.signalCode === null;
  }

  /** The end of what it wrote to standard error. */
  get errorTail(): string {
    return this.#tail.trim();
  }

  /** Ends the process and its family: first by `ask`, if given, for a bounded time, then by signals. */
  async stop(ask?: () => Promise<unknown>): Promise<Exit> {
    await this.#leader.end(ask);
    return this.exited;
  }
}

/** Starts a process in a session of its own, without a shell. */
export async function startChild({ command, args = [], cwd, env }: Command): Promise<Child> {
  try {
    const detached = process.platform !== 'win32';
    const spawned = spawn(command, args, { cwd, env: childEnvironment(env), detached, windowsHide: true });
    if (spawned.pid === undefined) throw (await once(spawned, 'error'))[0];
    return new Child(spawned, spawned.pid);
  } catch (error) {
    throw startFailure({ command, cwd }, error);
  }
}

/** Says why a process could not be started. */
export function startFailure({ command, cwd }: Command, error: unknown): Failure {
  if (cwd && !existsSync(cwd)) return new Failure('not-found', `The working folder ${cwd} does not exist.`);
  if (systemCode(error) === 'ENOENT') return new Failure('tool-missing', `The program ${command} was not found.`);
  return new Failure('tool-failed', `The program ${command} could not be started: ${messageOf(error)}.`);
}

/** Runs a short command to its end, or for `timeoutMs`, and gives what it printed. */
export async function runCommand(
  command: Command,
  timeoutMs: number,
): Promise<Exit & { stdout: string; stderr: string }> {
  const child = await startChild(command);
  let stdout = '';
  child.stdin.end();
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    stdout += text;
  });
  const exit = (await within(timeoutMs, child.exited)) ?? (await child.stop());
  return { ...exit, stdout, stderr: child.errorTail };
}

export function describeExit({ code, signal }: Exit): string {
  return signal ? `was killed by ${signal}` : `exited with code ${code}`;
}
