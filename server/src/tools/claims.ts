// Who may change a shelf, and which of its versions are still running. Both are told by files that name a process, so
// that a killed one holds nothing.
import { existsSync, mkdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '#shared/errors.ts';
import { BUILD, type Shelf, uniqueName } from './shelf.ts';

const RENEW_MS = 2000;
/** A claim that hasn't been renewed for this long names a process id that has since been given to another. */
const STALE_MS = 60_000;
const RETRY_MS = 100;

export interface Claim {
  /** False if this process stood still for so long that another took over. */
  holds(): boolean;
  release(): void;
}

function ownerLives(name: string): boolean {
  try {
    return process.kill(Number(name.split('.')[1]), 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

function liveClaims(shelf: Shelf): string[] {
  return shelf.names().filter((name) => {
    if (!name.startsWith('claim.') || !ownerLives(name)) return false;
    return Date.now() - (statSync(shelf.path(name), { throwIfNoEntry: false })?.mtimeMs ?? 0) < STALE_MS;
  });
}

export function isClaimed(shelf: Shelf): boolean {
  return liveClaims(shelf).length > 0;
}

/** Each writes its claim before it looks for others, so of two at once at most one goes on. */
export function tryClaim(shelf: Shelf): Claim | undefined {
  if (isClaimed(shelf)) return undefined;
  const name = `claim.${process.pid}.${uniqueName()}`;
  const path = shelf.path(name);
  mkdirSync(shelf.folder, { recursive: true, mode: 0o700 });
  writeFileSync(path, '');
  const renewal = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // `holds` tells that it is gone.
    }
  }, RENEW_MS).unref();
  const release = (): void => {
    clearInterval(renewal);
    rmSync(path, { force: true });
  };
  if (liveClaims(shelf).every((other) => other === name)) return { holds: () => existsSync(path), release };
  release();
  return undefined;
}

/** Waits for the shelf. `whileBusy` is called before each wait, and may throw to give up. */
export async function claim(shelf: Shelf, whileBusy: () => void): Promise<Claim> {
  for (;;) {
    const held = tryClaim(shelf);
    if (held) return held;
    whileBusy();
    await sleep(RETRY_MS * (0.5 + Math.random()));
  }
}

/** Gives the path of the version in use, and keeps its files for as long as this process, and so its children, live. */
export function borrow(shelf: Shelf): string | undefined {
  for (let working = shelf.working(); working; working = shelf.working()) {
    try {
      writeFileSync(shelf.path(`use.${process.pid}.${working.folder}`), '');
    } catch {
      // A shelf that can't be written can't be swept either.
    }
    if (shelf.record()?.folder === working.folder) return working.path;
  }
  return undefined;
}

/** Deletes the versions that nothing uses, and whatever killed processes left. The caller has claimed the shelf. */
export async function sweep(shelf: Shelf): Promise<void> {
  const names = shelf.names();
  const record = shelf.record();
  // A record that can't be read may name any of them.
  if (!record && names.includes('installed.json')) return;
  const uses = names.filter((name) => name.startsWith('use.') && ownerLives(name));
  const kept = [record?.folder, ...uses, ...uses.map((name) => name.split('.')[2]), ...liveClaims(shelf)];
  const ours = (name: string): boolean => BUILD.test(name) || /^(use|claim|cancel)\.|\.(json|log)\.\d+$/.test(name);
  const debris = names.filter((name) => ours(name) && !kept.includes(name));
  // What can't be deleted now is tried again next time.
  await Promise.allSettled(debris.map((name) => rm(shelf.path(name), { recursive: true, force: true, maxRetries: 2 })));
}
