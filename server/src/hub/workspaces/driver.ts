import { Failure, messageOf, problemOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { newSecret } from '../../gateway/secrets.ts';
import { clone } from './gateway-calls.ts';
import { Lease } from './lease.ts';
import type { Parts } from './parts.ts';
import { ASK_STOP, labelOf, type Row } from './rows.ts';

const RELEASED = 'lease = NULL, lease_until = 0';
/** Steps are written no faster than this, since a workspace may send them as fast as it likes. */
const STEP_MS = 100;

/** Carries out the starts and stops that rows ask for. Every replica has one, and leases keep them apart. */
export class Driver {
  readonly #parts: Parts;
  readonly #closing = new AbortController();
  readonly #work = new Set<Promise<void>>();
  /** For each workspace that this replica is starting, what makes it look at its row now. */
  readonly #checks = new Map<string, () => void>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Call this after changing a row's phase. If another replica holds the row, it sees the change by itself. */
  wake(id: string): void {
    if (this.#closing.signal.aborted) return;
    this.#checks.get(id)?.();
    const work = this.#drive(id)
      .catch((error) => this.#warn(id, error))
      .finally(() => this.#work.delete(work));
    this.#work.add(work);
  }

  /** Gives up the starts under way, for another replica or the next hub to take up. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all(this.#work);
  }

  #warn(id: string, error: unknown): void {
    this.#parts.log.warn({ workspace: id, cause: messageOf(error) }, 'A workspace could not be started or stopped');
  }

  async #drive(id: string): Promise<void> {
    const { database, pace } = this.#parts;
    const lease = new Lease(database, id, pace.leaseMs);
    if (!(await lease.take())) return;
    const renewal = setInterval(() => {
      lease.renew().catch((error) => this.#warn(id, error));
      this.#checks.get(id)?.();
    }, pace.leaseMs / 10);
    let restMs = 0;
    try {
      while (!lease.lost.aborted && !this.#closing.signal.aborted) {
        const row = await lease.row();
        if (!row) break;
        await (row.phase === 'starting' ? this.#start(row, lease) : this.#stop(row, lease));
      }
    } catch (error) {
      restMs = pace.sweepMs;
      throw error;
    } finally {
      clearInterval(renewal);
      await lease.release(restMs);
    }
  }

  async #start(row: Row, lease: Lease): Promise<void> {
    const { id } = row;
    const { log, counters, audit } = this.#parts;
    const unwanted = new AbortController();
    const check = (): void =>
      void lease.row().then(
        (now) => now?.phase === 'starting' || unwanted.abort(),
        (error) => this.#warn(id, error),
      );
    const late = new AbortController();
    const deadline = setTimeout(() => late.abort(), this.#parts.pace.startMs);
    const givenUp = AbortSignal.any([unwanted.signal, lease.lost, this.#closing.signal]);
    const began = performance.now();
    this.#checks.set(id, check);
    try {
      const token = await this.#launch(row, lease, AbortSignal.any([givenUp, late.signal]));
      const settle = `UPDATE workspaces SET phase = 'running', token = ?, step = NULL, last_active = ?, ${RELEASED}`;
      if (!(await lease.change(`${settle} WHERE phase = 'starting'`, token, Date.now()))) return;
      const ms = Math.round(performance.now() - began);
      counters.startSeconds.observe(ms / 1000);
      log.info({ workspace: id, ms }, 'A workspace is running');
    } catch (error) {
      if (givenUp.aborted) return;
      const tooLate = new Failure('tool-failed', `It had not started after ${limits.startMinutes} minutes.`);
      const problem = problemOf(late.signal.aborted ? tooLate : error);
      if (!(await lease.change(`${ASK_STOP} WHERE phase = 'starting'`, 'stopped', JSON.stringify(problem)))) return;
      counters.stops.inc({ reason: 'failed' });
      log.warn({ workspace: id, cause: problem.message }, 'A workspace did not start');
      await audit(null, 'workspace.failed', labelOf(row));
    } finally {
      clearTimeout(deadline);
      if (this.#checks.get(id) === check) this.#checks.delete(id);
    }
  }

  /** Gives the token of the new run. */
  async #launch({ id, step, clone_url: url }: Row, lease: Lease, signal: AbortSignal): Promise<string> {
    const { spawner, caps } = this.#parts;
    const write = (text: string): Promise<boolean> =>
      lease.change("UPDATE workspaces SET step = ? WHERE phase = 'starting'", text);
    // A step is written before the spawner is called, so one that is there already marks an unfinished start.
    if (step !== null) await spawner.stop(id);
    if (!(await write('Starting'))) throw new Error('The start is no longer wanted.');

    let latest = '';
    let pending: NodeJS.Timeout | undefined;
    const report = (text: string): void => {
      latest = text;
      pending ??= setTimeout(() => {
        pending = undefined;
        write(latest).catch((error) => this.#warn(id, error));
      }, STEP_MS);
    };
    try {
      const token = newSecret();
      signal.throwIfAborted();
      await spawner.start({ id, token, caps }, report, signal);
      if (url === null) return token;
      report('Cloning the repository');
      await clone({ connect: () => spawner.connect(id), token }, { url, network: caps.network }, report, signal);
      await lease.change('UPDATE workspaces SET clone_url = NULL WHERE clone_url = ?', url);
      await this.#parts.scrub();
      return token;
    } finally {
      clearTimeout(pending);
    }
  }

  async #stop({ id, wanted }: Row, lease: Lease): Promise<void> {
    const { spawner } = this.#parts;
    try {
      await (wanted === 'deleted' ? spawner.remove(id) : spawner.stop(id));
    } catch (error) {
      const step = `Could not stop it, and will try again: ${messageOf(error)}`;
      await lease.change("UPDATE workspaces SET step = ? WHERE phase = 'stopping'", step);
      throw error;
    }
    // What is wanted may have changed meanwhile. Then nothing matches here, and the caller looks again.
    const next = wanted === 'running' ? "'starting'" : `'stopped', ${RELEASED}`;
    if (wanted === 'deleted') await lease.change('DELETE FROM workspaces WHERE wanted = ?', wanted);
    else await lease.change(`UPDATE workspaces SET step = NULL, phase = ${next} WHERE wanted = ?`, wanted);
  }
}
