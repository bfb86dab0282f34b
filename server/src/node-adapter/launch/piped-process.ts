import { constants } from 'node:os';
import { type Command, startChild } from '../../process/child.ts';
import type { RuntimeProcess } from './runtime.ts';

/** Gives a promise if no more should be printed until that resolves. */
export type Print = (category: 'stdout' | 'stderr', text: string) => Promise<void> | undefined;

/** Runs a command whose output goes to the client's debug console. */
export async function startPiped(command: Command, print: Print): Promise<RuntimeProcess> {
  const child = await startChild(command);
  // Nothing can type into the program, so one that reads its input sees the end instead of waiting forever.
  child.stdin.end();
  const pass = (category: 'stdout' | 'stderr', text: string): void => {
    const room = print(category, text);
    if (!room || !child.running) return;
    child[category].pause();
    void room.then(() => child[category].resume());
  };
  child.stdout.setEncoding('utf8').on('data', (text: string) => pass('stdout', text));
  return {
    pid: child.pid,
    stderr: child.stderr,
    printError: (text) => pass('stderr', text),
    exitCode: child.exited.then(({ code, signal }) => code ?? 128 + (signal ? constants.signals[signal] : 0)),
    stop: () => child.stop(),
  };
}
