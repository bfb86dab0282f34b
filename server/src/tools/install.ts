// Installing and removing, for the gateway and the command line alike.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Failure, problemOf } from '#shared/errors.ts';
import { type Claim, claim, isClaimed, tryClaim } from '../state/claims.ts';
import { build } from './builders.ts';
import { Job, LOG } from './job.ts';
import type { Recipe } from './recipe.ts';
import { digestOf, type Progress, type Shelf } from './shelf.ts';
import { sweep } from './versions.ts';

export interface Order {
  name: string;
  shelf: Shelf;
  recipe: Recipe;
  /** Look for a git ref's newest commit, even if the tool is installed. */
  update: boolean;
  signal: AbortSignal;
  /** Hears the log as it is written. */
  echo?(text: string): void;
}

/** The latest install on a shelf. One whose process was killed has failed. */
export function progressOf(shelf: Shelf): Progress | undefined {
  const claimed = isClaimed(shelf);
  const progress = shelf.progress();
  // Asked twice, since an install may have begun or ended in between.
  return progress?.phase === 'running' && !claimed && !isClaimed(shelf) ? interrupted(shelf, progress) : progress;
}

function interrupted({ name }: Shelf, { run }: Progress): Progress {
  const message = `The install of ${name} was interrupted.`;
  return { run, phase: 'failed', step: message, problem: { code: 'tool-failed', message } };
}

export function isInstalling(shelf: Shelf): boolean {
  return progressOf(shelf)?.phase === 'running';
}

async function buildAndSwap({ name, shelf, recipe, update }: Order, job: Job, held: Claim): Promise<string> {
  const working = shelf.working();
  const current = working?.recipe === digestOf(recipe) ? working.release : undefined;
  if (current !== undefined && !update) return `${name} ${current} is installed already.`;
  await sweep(shelf);
  await Promise.all([mkdir(job.folder), mkdir(job.scratch)]);
  const built = await build(recipe, job, current);
  if (!built) return `${name} ${current} is up to date.`;
  if (!existsSync(join(job.folder, built.file)))
    throw new Failure('tool-failed', `It ended without making the file ${built.file}.`);
  if (!held.holds()) throw new Failure('wrong-state', 'Another install took its place.');
  job.signal.throwIfAborted();
  shelf.swapIn({ folder: basename(job.folder), ...built, recipe: digestOf(recipe) });
  return `${name} ${built.release} is installed.`;
}

function failure({ name, shelf }: Order, job: Job, error: unknown): Progress {
  const kept = shelf.working()?.release;
  const stays = kept ? ` Version ${kept} stays in use.` : '';
  if (job.signal.aborted)
    return { run: job.id, phase: 'cancelled', step: `The install of ${name} was cancelled.${stays}` };
  const cause = problemOf(error);
  const message = `${name} could not be installed. ${cause.message}${stays}`;
  return { run: job.id, phase: 'failed', step: message, problem: { ...cause, message } };
}

/** Runs an install on a shelf that the caller has claimed, and releases it. It has reported before its first wait. */
export async function install(order: Order, held: Claim): Promise<Progress> {
  try {
    const job = new Job(order.shelf, order.signal, order.echo);
    const outcome = await buildAndSwap(order, job, held).then(
      (step): Progress => ({ run: job.id, phase: 'done', step }),
      (error: unknown) => failure(order, job, error),
    );
    if (held.holds()) await sweep(order.shelf);
    job.end(outcome);
    return outcome;
  } finally {
    held.release();
  }
}

/** Asks whichever process is installing to stop. */
export function cancel(shelf: Shelf): void {
  const progress = progressOf(shelf);
  if (progress?.phase === 'running') writeFileSync(shelf.path(`cancel.${progress.run}`), '');
}

export async function remove(name: string, shelf: Shelf): Promise<void> {
  shelf.refuseIfNewer();
  const refuseIfInstalling = (): void => {
    if (isInstalling(shelf))
      throw new Failure('wrong-state', `${name} is being installed. Cancel that, or wait for it.`);
  };
  refuseIfInstalling();
  if (!shelf.record()) throw new Failure('not-found', `${name} was not installed by Stillpoint.`);
  const held = await claim(shelf, refuseIfInstalling);
  try {
    for (const file of ['installed.json', 'progress.json', LOG]) rmSync(shelf.path(file), { force: true });
    shelf.announce();
    await sweep(shelf);
  } finally {
    held.release();
  }
}

/** Clears away what a killed install left, and old versions whose last user has ended. */
export async function tidy(shelf: Shelf): Promise<void> {
  const held = tryClaim(shelf);
  if (!held) return;
  try {
    const progress = shelf.progress();
    if (progress?.phase === 'running') shelf.report(interrupted(shelf, progress));
    await sweep(shelf);
  } finally {
    held.release();
  }
}
