import { constants } from 'node:os';
import { type Command, startChild } from '../../process/child.ts';
import type { RuntimeProcess } from './runtime.ts';

export type Print = (category: 'stdout' | 'stderr', text: string) => void;

/** Runs a command whose output goes to the client's debug console. */
export async function startPiped(command: Command, print: Print): Promise<RuntimeProcess> {
  const child = await startChild(command);
  // Nothing can type into the program, so one that reads its input sees the end instead of waiting forever.
  child.stdin.end();
  child.stdout.setEncoding('utf8').on('data', (text: string) => print('stdout', text));
  return {
    pid: child.pid,
    stderr: child.stderr,
    printError: (text) => print('stderr', text),
    exitCode: child.exited.then(({ code, signal }) => code ?? 128 + (signal ? constants.signals[signal] : 0)),
    stop: () => child.stop(),
  };
}
