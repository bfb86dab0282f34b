import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../../..', import.meta.url));
export const stillpoint = [process.execPath, `${checkout}dist/server/stillpoint.js`];

function table() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), command: args.join(' ') }));
}

export function descendants(pid, all = table()) {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendants(child.pid, all)]);
}

/** Those of `processes` that are still running. */
export function survivors(processes) {
  const running = new Set(table().map(({ pid }) => pid));
  return processes.filter(({ pid }) => running.has(pid));
}

/** Runs the real command, and resolves when it has printed its address. */
export async function runGateway(args, { command = stillpoint, env = {}, cwd = undefined } = {}) {
  const [program, ...before] = command;
  const child = spawn(program, [...before, ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  let errors = '';
  child.stderr.on('data', (text) => {
    errors += text;
  });
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal);
    await exited;
  };
  for await (const line of createInterface(child.stdout)) {
    const address = /http:\S+token=\S+/.exec(line);
    if (address) return { url: new URL(address[0]), pid: child.pid, stop, errors: () => errors };
  }
  await exited;
  throw new Error(`The gateway did not start: ${errors}`);
}
