import { messageOf, type Problem } from '#shared/errors.ts';
import { counted } from '#shared/text/counts.ts';
import { within } from '../../process/deadline.ts';
import type { Idleness } from './idle.ts';
import type { Parts } from './parts.ts';
import { ASK_STOP, labelOf, type Row } from './rows.ts';

const CAUSE_MS = 2000;

/**
 * Makes the rows and the spawner agree, when the hub starts and every few seconds after. Each replica sweeps, so each
 * change is made on condition that the row is still as it was read.
 */
export class Sweep {
  readonly #parts: Parts;
  readonly #idleness: Idleness;
  readonly #changed: (id: string) => void;
  readonly #timers: NodeJS.Timeout[];
  readonly #rounds = new Set<Promise<void>>();

  /** `changed` is told of each row that needs starting or stopping. */
  constructor(parts: Parts, idleness: Idleness, changed: (id: string) => void) {
    this.#parts = parts;
    this.#idleness = idleness;
    this.#changed = changed;
    // Each keeps its own time, so that a slow spawner or gateway holds up no other.
    this.#timers = [
      this.#repeat(() => idleness.flush()),
      this.#repeat(() => this.#resume()),
      this.#repeat(() => this.#reconcile()),
      this.#repeat(() => this.#stopIdle()),
    ];
  }

  async close(): Promise<void> {
    for (const timer of this.#timers) clearInterval(timer);
    await Promise.all(this.#rounds);
  }

  async stopDisabled(): Promise<void> {
    const rows = await this.#rows("wanted = 'running' AND owner_id IN (SELECT id FROM users WHERE disabled = 1)");
    const problem: Problem = { code: 'stopped', message: "It was stopped because its owner's account was disabled." };
    for (const row of rows) await this.#stop(row, 'disabled', problem);
  }

  #repeat(work: () => Promise<void>): NodeJS.Timeout {
    let busy = false;
    const begin = (): void => {
      if (busy) return;
      busy = true;
      const round = work()
        .catch((error) => this.#failed(error))
        .finally(() => {
          busy = false;
          this.#rounds.delete(round);
        });
      this.#rounds.add(round);
    };
    begin();
    return setInterval(begin, this.#parts.pace.sweepMs);
  }

  #failed(error: unknown): void {
    this.#parts.counters.sweepFailures.inc();
    this.#parts.log.warn({ cause: messageOf(error) }, 'Workspaces could not be checked');
  }

  #rows(condition: string): Promise<Row[]> {
    return this.#parts.database.all(`SELECT * FROM workspaces WHERE ${condition}`);
  }

  /** Stops the run that `row` shows, and no later one. */
  async #stop(row: Row, reason: 'idle' | 'died' | 'disabled', problem: Problem): Promise<void> {
    const { database, counters, log, audit } = this.#parts;
    const sql = `${ASK_STOP} WHERE id = ? AND wanted = 'running' AND COALESCE(token, '') = ?`;
    if ((await database.run(sql, 'stopped', JSON.stringify(problem), row.id, row.token ?? '')) === 0) return;
    this.#changed(row.id);
    counters.stops.inc({ reason });
    log.info({ workspace: row.id, reason }, 'A workspace is stopping');
    await audit(null, `workspace.${reason}`, labelOf(row));
  }

  /** Takes up what a replica left unfinished. */
  async #resume(): Promise<void> {
    await this.stopDisabled();
    for (const { id, lease_until } of await this.#rows("phase IN ('starting', 'stopping')"))
      if (lease_until < Date.now()) this.#changed(id);
  }

  async #reconcile(): Promise<void> {
    const { database, spawner } = this.#parts;
    // Read first: a run that began after the spawner's answer would look dead.
    const rows = await this.#rows('1 = 1');
    const runs = await database.all<{ id: string }>('SELECT id FROM embed_runs WHERE gone = 0');
    const alive = new Set(await spawner.running());
    // Embeds' runs have a sweep of their own.
    for (const { id } of runs) alive.delete(id);
    // By way of the row, since someone may be about to start it.
    const stopAgain = "UPDATE workspaces SET phase = 'stopping' WHERE id = ? AND phase = 'stopped'";
    for (const row of rows) {
      const lives = alive.delete(row.id);
      if (row.phase === 'running' && !lives) await this.#stopDead(row);
      if (row.phase === 'stopped' && lives && (await database.run(stopAgain, row.id))) this.#changed(row.id);
    }
    for (const id of alive) {
      const known = 'SELECT id FROM workspaces WHERE id = ? UNION SELECT id FROM embed_runs WHERE id = ? AND gone = 0';
      const isNew = await database.one(known, id, id);
      if (!isNew) await this.#stopOrphan(id).catch((error) => this.#failed(error));
    }
  }

  async #stopDead(row: Row): Promise<void> {
    // A spawner that knows the cause gives it when it refuses a connection.
    const refusal = this.#parts.spawner.connect(row.id).then((socket) => void socket.destroy(), messageOf);
    const detail = await within(CAUSE_MS, refusal);
    const message =
      'It ended by itself: it may have run out of memory, or its machine was restarted. Its files are kept.';
    await this.#stop(row, 'died', { code: 'disconnected', message, detail });
  }

  /**
   * The one place that decides on what runs with no row in `workspaces` or `embed_runs`. Its files stay, since the
   * database may have come from an older backup.
   */
  async #stopOrphan(id: string): Promise<void> {
    const { spawner, counters, log } = this.#parts;
    await spawner.stop(id);
    counters.stops.inc({ reason: 'orphan' });
    log.warn({ workspace: id }, 'A workspace that the database does not know was stopped');
  }

  async #stopIdle(): Promise<void> {
    const minutes = Number((this.#parts.idleMs / 60_000).toPrecision(6));
    const message = `It was stopped after ${counted(minutes, 'minute')} without activity. Its files are kept.`;
    const check = async (row: Row): Promise<void> => {
      if (await this.#idleness.isIdle(row)) await this.#stop(row, 'idle', { code: 'stopped', message });
    };
    const rows = await this.#rows("phase = 'running'");
    await Promise.all(rows.map((row) => check(row).catch((error) => this.#failed(error))));
  }
}
