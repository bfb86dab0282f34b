import { createHash } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { Run } from '../debug/job.ts';
import { type Command, describeExit, startChild } from '../process/child.ts';
import { storing } from '../state/storing.ts';
import type { Place } from './preset.ts';

/** The failure quotes the first errors, since later ones mostly follow from them. The console has them all. */
const QUOTED_LINES = 12;
const KEPT_CHARACTERS = 100_000;

/** Where what is built from `source` goes: the same folder each time, and never the user's. */
export async function buildFolder({ stateDir }: Place, source: string): Promise<string> {
  const folder = join(stateDir, 'build', createHash('sha256').update(source).digest('hex').slice(0, 16));
  await storing(folder, () => mkdir(folder, { recursive: true }));
  return folder;
}

export function executableIn(folder: string, name: string): string {
  return join(folder, process.platform === 'win32' ? `${name}.exe` : name);
}

function firstErrors(messages: string): string {
  const lines = messages.trim().split('\n');
  const first = Math.max(
    0,
    lines.findIndex((line) => /\berror\b/.test(line)),
  );
  return lines.slice(first, first + QUOTED_LINES).join('\n');
}

/** Runs a compiler, with its messages in the console, and gives its standard output. */
export async function build(what: string, command: Command, run: Run): Promise<string> {
  run.signal.throwIfAborted();
  const child = await startChild(command);
  const stop = (): void => void child.stop();
  run.signal.addEventListener('abort', stop);
  if (run.signal.aborted) stop();
  let [output, messages] = ['', ''];
  child.stdin.end();
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    output += text;
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (messages.length < KEPT_CHARACTERS) messages += text;
    run.log('console', text);
  });
  const exit = await run.showing(`Building ${what}`, child.exited);
  run.signal.removeEventListener('abort', stop);
  run.signal.throwIfAborted();
  if (exit.code === 0) return output;
  const message = `${what} could not be built: ${basename(command.command)} ${describeExit(exit)}.`;
  throw new Failure('tool-failed', message, { detail: firstErrors(messages) });
}
