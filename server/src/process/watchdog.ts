import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { builtProgram } from '../installation.ts';

// A shell costs next to no memory while it waits. Its input closes however this process dies, SIGKILL included;
// only then, and only if the last list of leaders wasn't empty, does it become the reaper.
const SCRIPT = 'while read -r line; do leaders=$line; done; [ -z "$leaders" ] || exec "$0" "$1" $leaders';

const leaders = new Set<number>();
let pipe: Socket | undefined;

function startShell(held: number[], onGone = (): void => {}): Socket {
  const shell = spawn('/bin/sh', ['-c', SCRIPT, process.execPath, builtProgram('reaper')], {
    cwd: '/',
    env: {},
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore', ...held],
  });
  shell.on('error', onGone).on('exit', onGone).unref();
  return (shell.stdin as Socket).on('error', onGone).unref();
}

function publish(): void {
  // Windows ends children by itself, through the job object that Node puts them in.
  if (process.platform === 'win32') return;
  pipe ??= startShell([], () => {
    pipe = undefined;
  });
  pipe.write(`${[...leaders].join(' ')}\n`);
}

/**
 * A terminal gets a watchdog of its own, which holds it open. Otherwise our death would hang it up, and its processes
 * would be gone before the reaper could trace those that they had detached.
 */
function guardTerminal(leader: number, terminal: number): () => void {
  const own = startShell([terminal]);
  own.write(`${leader}\n`);
  return () => own.end('\n');
}

/** Has the family of `leader` ended if this process dies first. Call the result once that family is gone. */
export function guard(leader: number, terminal?: number): () => void {
  if (terminal !== undefined) return guardTerminal(leader, terminal);
  leaders.add(leader);
  publish();
  return () => {
    if (leaders.delete(leader)) publish();
  };
}
