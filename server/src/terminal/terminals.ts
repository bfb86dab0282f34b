import type { Dap } from '#shared/debug/dap.ts';
import { Failure } from '#shared/errors.ts';
import type { Command, Exit } from '../process/child.ts';

export interface TerminalOptions {
  title: string;
  command: Command;
  /** Leaves the bottom panel as it is, for a program whose output also shows in the console. */
  quiet?: boolean | undefined;
}

/** A process on a pseudo-terminal, with the screen that pages show of it. */
export interface Terminal {
  readonly id: number;
  readonly pid: number;
  /** Resolves when the process and its family are gone and all output has been passed on. */
  readonly exited: Promise<Exit>;
  onOutput(listener: (text: string) => void): void;
  /** Ends the process and its family. The screen stays until the user closes it. */
  stop(): Promise<Exit>;
}

/** What `runInTerminal` asks to have run. */
export function terminalFor({ title, args, cwd, env }: Dap.RunInTerminalRequestArguments): TerminalOptions {
  const [command = '', ...rest] = args;
  return { title: title ?? command, command: { command, args: rest, cwd: cwd || undefined, env } };
}

/** A workspace's terminals. */
export class Terminals {
  readonly root: string;

  constructor(root: string) {
    this.root = root;
  }

  async open({ title }: TerminalOptions): Promise<Terminal> {
    throw new Failure('unsupported', `There is no terminal to run ${title} in.`);
  }

  async close(): Promise<void> {}
}
