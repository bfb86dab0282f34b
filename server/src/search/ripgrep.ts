import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { Failure, messageOf } from '#shared/errors.ts';
import { isInside } from '../files/roots.ts';
import type { Workspace } from '../files/workspace.ts';
import { describeExit, startChild } from '../process/child.ts';

export interface Run {
  args: string[];
  cwd: string;
  /** What ends each record of its output. */
  separator: '\n' | '\0';
  input?: string;
  /** Ends the process. No record follows. */
  signal: AbortSignal;
  onRecord(record: string): void;
}

async function program(): Promise<string> {
  try {
    return (await import('@vscode/ripgrep')).rgPath;
  } catch (error) {
    throw new Failure('tool-missing', 'The copy of ripgrep that comes with Stillpoint is missing.', {
      detail: messageOf(error),
      remedy: 'npm install --include=optional',
    });
  }
}

/** Runs ripgrep to its end, and gives its complaints. It goes on past a file that it can't read. */
export async function ripgrep({ args, cwd, separator, input, signal, onRecord }: Run): Promise<string> {
  const command = await program();
  if (signal.aborted) return '';
  const child = await startChild({ command, args: ['--no-config', ...args], cwd });
  const stop = (): void => void child.stop();
  signal.addEventListener('abort', stop);
  if (signal.aborted) stop();
  let rest = '';
  let failure: unknown;
  child.stdin.end(input);
  child.stdout.setEncoding('utf8').on('data', (chunk: string) => {
    const records = chunk.split(separator);
    records[0] = rest + records[0];
    rest = records.pop() ?? '';
    try {
      for (const record of records) if (!signal.aborted && !failure) onRecord(record);
    } catch (error) {
      failure = error;
      stop();
    }
    // One chunk a turn, so that a flood doesn't hold up a debugger's steps.
    child.stdout.pause();
    setImmediate(() => child.stdout.resume());
  });
  const exit = await child.exited;
  signal.removeEventListener('abort', stop);
  if (failure) throw failure;
  if (signal.aborted) return '';
  if (exit.signal) throw new Failure('tool-failed', `ripgrep ${describeExit(exit)}.`, { detail: child.errorTail });
  // It also complains when every file was ignored, which is an ordinary outcome.
  return exit.code === 2 ? child.errorTail.replace(/(rg: )?No files were searched.*/s, '').trim() : '';
}

function inRepository(folder: string): boolean {
  return existsSync(join(folder, '.git')) || (dirname(folder) !== folder && inRepository(dirname(folder)));
}

/** The arguments that choose a root's files, for a run in that root. A root within it is left to its own run. */
export function walkArguments(workspace: Workspace, root: string, useIgnore: boolean): string[] {
  const inner = workspace.roots.filter(({ path }) => path !== root && isInside(root, path));
  const literal = (path: string): string => path.replaceAll(sep, '/').replace(/[\\*?[\]{} ]/g, '\\$&');
  const skipped = ['.git', '.DS_Store', ...inner.map(({ path }) => `/${literal(path.slice(join(root, sep).length))}`)];
  // Outside a repository nothing bounds the way up, and a stray .gitignore far above would hide files.
  const ignoring = inRepository(root) ? [] : ['--no-require-git', '--no-ignore-parent'];
  return ['--hidden', ...(useIgnore ? ignoring : ['--no-ignore']), ...skipped.map((glob) => `--glob=!${glob}`)];
}
