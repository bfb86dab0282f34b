// Attaching by process id: SIGUSR1 has Node open its inspector, on a port that we then look for.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { constants } from 'node:os';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, systemCode } from '#shared/errors.ts';
import { runCommand } from '../../process/child.ts';
import { askInspector, type Found, originOf, RETRY_MS } from './attachment.ts';
import { isNode } from './runtime.ts';

const TOOL_MS = 5000;
/** If no port has opened by then, the inspector may be on one that was open before. */
const OPENING_MS = 500;
const ANSWER_MS = 1000;
const LISTENING = '0A';

const linux = process.platform === 'linux';
const output = async (command: string, ...args: string[]): Promise<string> =>
  (await runCommand({ command, args }, TOOL_MS)).stdout;

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** SIGUSR1 ends a process that doesn't expect it, so there must be no doubt. */
async function checkNode(pid: number): Promise<void> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    const reason = systemCode(error) === 'EPERM' ? 'belongs to another user' : 'does not exist';
    throw new Failure('not-found', `The process ${pid} ${reason}.`);
  }
  const path = linux
    ? orEmpty(() => readlinkSync(`/proc/${pid}/exe`))
    : await output('ps', '-o', 'ucomm=', '-p', `${pid}`);
  const name = basename(path.trim().replace(/ \(deleted\)$/, ''));
  if (!isNode(name)) throw new Failure('bad-request', `The process ${pid} is ${name || 'unknown'}, not Node.`);
  const caught = linux && /^SigCgt:\s*(\w+)/m.exec(orEmpty(() => readFileSync(`/proc/${pid}/status`, 'latin1')))?.[1];
  if (caught && !((BigInt(`0x${caught}`) >> BigInt(constants.signals.SIGUSR1 - 1)) & 1n)) {
    throw new Failure('tool-failed', `The process ${pid} does not accept SIGUSR1. Start it with node --inspect.`);
  }
}

/** The ports on which a process listens, as loopback addresses. */
async function originsOf(pid: number): Promise<string[]> {
  if (!linux) {
    const rows = await output('lsof', '-a', '-p', `${pid}`, '-iTCP', '-sTCP:LISTEN', '-nP', '-Fn');
    return [...rows.matchAll(/^n(\*|127\.0\.0\.1|\[::1\]):(\d+)$/gm)].map(
      ([, host, port]) => `${host === '*' ? '127.0.0.1' : host}:${port}`,
    );
  }
  const held = new Set(
    readdirSync(`/proc/${pid}/fd`).map((fd) => orEmpty(() => readlinkSync(`/proc/${pid}/fd/${fd}`))),
  );
  // Our own table, not the process's: a port in another network namespace is not the one that we would reach.
  return Object.entries({ tcp: '127.0.0.1', tcp6: '::1' }).flatMap(([table, address]) =>
    orEmpty(() => readFileSync(`/proc/net/${table}`, 'latin1'))
      .split('\n')
      .map((row) => row.trim().split(/\s+/))
      .filter((row) => row[3] === LISTENING && held.has(`socket:[${row[9]}]`))
      .flatMap(([, local = '']) => /^(?:0+|0100007F|0{24}01000000):(\w+)$/.exec(local)?.[1] ?? [])
      .map((port) => originOf(address, Number.parseInt(port, 16))),
  );
}

export async function openInspectorOf(pid: number, timeout: number, cancelled: AbortSignal): Promise<Found> {
  if (process.platform === 'win32') throw new Failure('unsupported', 'On Windows, attach by "port".');
  await checkNode(pid);
  const before = await originsOf(pid);
  process.kill(pid, 'SIGUSR1');
  // Each port is asked once, since most are the program's own servers.
  const asked = new Set<string>();
  for (const began = Date.now(); Date.now() - began < timeout && !cancelled.aborted; await sleep(RETRY_MS)) {
    const early = Date.now() - began < OPENING_MS;
    for (const origin of await originsOf(pid).catch(() => [])) {
      if (asked.has(origin) || (early && before.includes(origin))) continue;
      asked.add(origin);
      const found = await askInspector(origin, AbortSignal.timeout(ANSWER_MS)).catch(() => {});
      if (found) return found;
    }
  }
  throw new Failure(
    'tool-failed',
    `The process ${pid} opened no inspector. Another program may have its port, which is 9229 unless it was started with --inspect-port.`,
  );
}
