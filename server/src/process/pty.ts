import { accessSync, constants as files, statSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, resolve } from 'node:path';
import type { IPty } from '@lydell/node-pty';
import { type Command, type Exit, startFailure } from './child.ts';
import { childEnvironment } from './environment.ts';
import { Leader } from './leader.ts';
import { PtyStream } from './pty-stream.ts';

export interface Size {
  cols: number;
  rows: number;
}

/** Takes away what describes the terminal that Stillpoint itself was started in. */
const TERMINAL_VARIABLES = {
  TERM: 'xterm-256color',
  COLORTERM: 'truecolor',
  TERM_PROGRAM: 'stillpoint',
  TERM_PROGRAM_VERSION: null,
  TMUX: null,
  TMUX_PANE: null,
  STY: null,
  COLUMNS: null,
  LINES: null,
};

function signalName(number: number | undefined): NodeJS.Signals | null {
  const names = Object.keys(constants.signals) as NodeJS.Signals[];
  return names.find((name) => constants.signals[name] === number) ?? null;
}

/** A running process on a pseudo-terminal. When it ends, whatever it started ends too. */
export class PtyChild {
  readonly pid: number;
  /** Resolves when the process and its family are gone and its output has been read. */
  readonly exited: Promise<Exit>;
  readonly #pty: IPty;
  readonly #stream: PtyStream;
  readonly #leader: Leader;

  constructor(pty: IPty, onOutput: (text: string) => void) {
    this.pid = pty.pid;
    this.#pty = pty;
    this.#stream = new PtyStream(pty, (text) => text && onOutput(text));
    const exit = new Promise<Exit>((resolve) => {
      pty.onExit(({ exitCode, signal }) => resolve({ code: signal ? null : exitCode, signal: signalName(signal) }));
    });
    this.#leader = new Leader(pty.pid, exit);
    this.exited = this.#leader.gone.then(() => exit);
  }

  /** Throws if too much input is unread already. */
  write(text: string): void {
    this.#stream.write(text);
  }

  resize({ cols, rows }: Size): void {
    if (this.#stream.open) this.#pty.resize(cols, rows);
  }

  /** While held, the process blocks as soon as the terminal's buffer is full. */
  hold(held: boolean): void {
    if (held) this.#pty.pause();
    else this.#pty.resume();
  }

  async stop(): Promise<Exit> {
    await this.#leader.end();
    return this.exited;
  }

  /** Ends it as closing a terminal's window does. An interactive shell ignores SIGTERM. */
  async hangUp(): Promise<Exit> {
    await this.#leader.end(async () => this.#stream.open && this.#pty.kill());
    return this.exited;
  }
}

/** node-pty would report a bad folder or program only as text on the terminal. */
function checkStart(command: string, cwd: string, path = '/usr/bin:/bin'): void {
  if (!statSync(cwd).isDirectory()) throw new Error(`${cwd} is not a folder`);
  if (process.platform === 'win32') return;
  let refusal: unknown = Object.assign(new Error(), { code: 'ENOENT' });
  for (const folder of command.includes('/') ? [''] : path.split(delimiter)) {
    const file = resolve(cwd, folder, command);
    try {
      if (!statSync(file).isFile()) continue;
    } catch {
      continue;
    }
    try {
      accessSync(file, files.X_OK);
      return;
    } catch {
      refusal = new Error(`${file} is not executable`);
    }
  }
  throw refusal;
}

/** Starts a process on a pseudo-terminal of its own, without a shell. */
export async function startOnPty(
  { command, args = [], cwd = process.cwd(), env }: Command,
  size: Size,
  onOutput: (text: string) => void,
): Promise<PtyChild> {
  try {
    const { spawn } = await import('@lydell/node-pty');
    const variables = childEnvironment({ ...TERMINAL_VARIABLES, ...env });
    checkStart(command, cwd, variables.PATH);
    if ([...args, ...Object.entries(variables).flat()].some((text) => text.includes('\0'))) {
      throw new Error('an argument or a variable holds a null character');
    }
    return new PtyChild(spawn(command, args, { ...size, cwd, env: variables }), onOutput);
  } catch (error) {
    throw startFailure({ command, cwd }, error);
  }
}
