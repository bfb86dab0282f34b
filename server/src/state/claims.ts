// How processes that share a state directory keep out of each other's way. A claim is a file that names a process, so
// a killed one holds nothing.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '#shared/errors.ts';

const RENEW_MS = 2000;
/** A claim that hasn't been renewed for this long names a process id that has since been given to another. */
const STALE_MS = 60_000;
const RETRY_MS = 100;

/** What is claimed: a folder, or something in it that has a `subject` with no dot in it. */
export interface Claimable {
  folder: string;
  subject?: string;
}

export interface Claim {
  /** False if this process stood still for so long that another took over. */
  holds(): boolean;
  release(): void;
}

/** In a container each start has the same process id, so that alone doesn't make a claim this process's own. */
const own = new Set<string>();

/** Takes a name such as `claim.PID.…`. */
export function ownerLives(name: string): boolean {
  try {
    return process.kill(Number(name.split('.')[1]), 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

function claimsOn({ folder, subject = 'claim' }: Claimable): string[] {
  try {
    return readdirSync(folder).filter((name) => name.startsWith(`${subject}.`));
  } catch {
    return [];
  }
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // It lapses by itself.
  }
}

/** It removes those that killed processes left. */
export function liveClaims(what: Claimable): string[] {
  return claimsOn(what).filter((name) => {
    const path = join(what.folder, name);
    if (name.includes(`.${process.pid}.`) ? own.has(name) : ownerLives(name))
      return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < STALE_MS;
    remove(path);
    return false;
  });
}

export function isClaimed(what: Claimable): boolean {
  return liveClaims(what).length > 0;
}

/** Each writes its claim before it looks for others, so of two at once at most one goes on. */
export function tryClaim(what: Claimable): Claim | undefined {
  if (isClaimed(what)) return undefined;
  const name = `${what.subject ?? 'claim'}.${process.pid}.${randomBytes(6).toString('hex')}`;
  const path = join(what.folder, name);
  mkdirSync(what.folder, { recursive: true, mode: 0o700 });
  writeFileSync(path, '');
  own.add(name);
  const renewal = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // `holds` tells that it is gone.
    }
  }, RENEW_MS).unref();
  const release = (): void => {
    clearInterval(renewal);
    own.delete(name);
    remove(path);
  };
  if (liveClaims(what).every((other) => other === name)) return { holds: () => existsSync(path), release };
  release();
  return undefined;
}

/** Waits for its turn. `whileBusy` is called before each wait, and may throw to give up. */
export async function claim(what: Claimable, whileBusy = (): void => {}): Promise<Claim> {
  for (;;) {
    const held = tryClaim(what);
    if (held) return held;
    whileBusy();
    await sleep(RETRY_MS * (0.5 + Math.random()));
  }
}
