import { constants } from 'node:os';
import { resolve } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { type Child, startChild } from '../process/child.ts';
import { type Terminal, type TerminalOptions, Terminals } from '../terminal/terminals.ts';

/** Runs what asks for a terminal on this process's own streams, so that its bytes pass as they are. */
export class PipedTerminals extends Terminals {
  /** Set once the tasks are over: the next process is the program's, and gets standard input. */
  programIsNext = false;
  /** Set while listeners hear of output that has been passed on already. */
  echoing = false;
  /** Of the program's process, as a shell would give it. */
  exitCode: number | undefined;
  readonly #children: Child[] = [];

  override async open({ command }: TerminalOptions): Promise<Terminal> {
    const isProgram = this.programIsNext;
    this.programIsNext = false;
    // On a pipe Python holds its output back, which would then be recorded at the wrong stop.
    const env = { PYTHONUNBUFFERED: '1', ...command.env };
    const child = await startChild({ ...command, env, cwd: resolve(this.root, command.cwd ?? '') });
    const listeners: ((text: string) => void)[] = [];
    for (const name of ['stdout', 'stderr'] as const) {
      const decoder = new StringDecoder();
      child[name].on('data', (bytes: Buffer) => {
        process[name].write(bytes);
        const text = decoder.write(bytes);
        this.echoing = true;
        for (const listener of listeners) listener(text);
        this.echoing = false;
      });
    }
    if (isProgram) process.stdin.on('error', () => child.stdin.end()).pipe(child.stdin);
    else child.stdin.end();
    const exited = child.exited.then((exit) => {
      if (isProgram) this.exitCode = exit.code ?? 128 + (exit.signal ? constants.signals[exit.signal] : 0);
      return exit;
    });
    return {
      id: this.#children.push(child),
      pid: child.pid,
      exited,
      onOutput: (listener) => void listeners.push(listener),
      // Unlike a terminal, a pipe has no delay: what was written before a stop is read along with it.
      drain: () => {},
      stop: () => child.stop().then(() => exited),
    };
  }

  override async close(): Promise<void> {
    await Promise.all(this.#children.map((child) => child.stop()));
  }
}
