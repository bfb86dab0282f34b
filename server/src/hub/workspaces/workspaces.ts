import type { Duplex } from 'node:stream';
import { Failure } from '#shared/errors.ts';
import type { User } from '#shared/hub/accounts.ts';
import type { HubWorkspace, Phase, Share } from '#shared/hub/workspaces.ts';
import type { Role } from '#shared/sharing.ts';
import { counted } from '#shared/text/counts.ts';
import { newId } from '../../gateway/secrets.ts';
import { userById, userFrom } from '../accounts/users.ts';
import type { Spawner } from '../spawners/spawner.ts';
import { Driver } from './driver.ts';
import { Idleness } from './idle.ts';
import { list } from './listing.ts';
import type { Parts } from './parts.ts';
import { shownUrl } from './requests.ts';
import { type Asker, permitted } from './rights.ts';
import { ASK_STOP, labelOf } from './rows.ts';
import { Sweep } from './sweep.ts';

export interface Access {
  workspace: { id: string; name: string };
  role: Role;
  phase: Phase;
  /** New for each run, and `null` unless it is running. */
  token: string | null;
}

/** Writes what was done to the audit log. A request that changes nothing is not written. */
export type Note = (action: string, target: string) => Promise<void>;

/** What people do with workspaces. It changes rows, and leaves the spawner to the `Driver`. */
export class Workspaces {
  readonly #parts: Parts;
  readonly #driver: Driver;
  readonly #idleness: Idleness;
  readonly #sweep: Sweep;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.#driver = new Driver(parts);
    this.#idleness = new Idleness(parts);
    this.#sweep = new Sweep(parts, this.#idleness, (id) => this.#moved(id));
  }

  /** Rejects with `not-found` unless the user may go in. */
  async access(user: { id: string }, id: string): Promise<Access> {
    const { name, role, phase, token } = await permitted(this.#parts.database, { id: user.id }, 'enter', id);
    return { workspace: { id, name }, role: role as Role, phase, token };
  }

  /** Embeds' runs use it too. */
  get spawner(): Spawner {
    return this.#parts.spawner;
  }

  connect(id: string): Promise<Duplex> {
    return this.#parts.spawner.connect(id);
  }

  /** A browser has sent the workspace something. */
  used(id: string): void {
    this.#idleness.used(id);
  }

  /** The asker's own, and those shared with them. */
  list({ id }: Asker): Promise<HubWorkspace[]> {
    const condition = 'w.owner_id = ? OR w.id IN (SELECT workspace_id FROM shares WHERE user_id = ?)';
    return list(this.#parts.database, id, condition, id, id);
  }

  listAll(admin: Asker): Promise<HubWorkspace[]> {
    return list(this.#parts.database, admin.id, '1 = 1');
  }

  async get(asker: Asker, id: string): Promise<HubWorkspace> {
    await permitted(this.#parts.database, asker, 'see', id);
    const [workspace] = await list(this.#parts.database, asker.id, 'w.id = ?', id);
    if (!workspace) throw new Failure('not-found', 'The workspace has just been deleted.');
    return workspace;
  }

  async create(owner: User, name: string, gitUrl: string | null, note: Note): Promise<string> {
    const shown = gitUrl === null ? null : shownUrl(gitUrl);
    if (shown !== null && !this.#parts.caps.network)
      throw new Failure('unsupported', "This hub's workspaces have no network, so they can't clone a repository.");
    const id = newId();
    await this.#parts.database.transaction(async (queries) => {
      const held = await queries.all("SELECT id FROM workspaces WHERE owner_id = ? AND wanted <> 'deleted'", owner.id);
      const most = owner.quota.workspaces;
      if (held.length >= most)
        throw new Failure(
          'too-many',
          `You may have ${counted(most, 'workspace')}. Delete one, or ask an administrator for more.`,
        );
      const sql = `INSERT INTO workspaces (id, owner_id, name, git_url, clone_url, created, phase, wanted)
        VALUES (?, ?, ?, ?, ?, ?, 'stopped', 'stopped')`;
      await queries.run(sql, id, owner.id, name, shown, gitUrl, Date.now());
    });
    await note('workspace.create', `${labelOf({ id, name })}${shown ? ` from ${shown}` : ''}`);
    return id;
  }

  async rename(asker: Asker, id: string, name: string, note: Note): Promise<void> {
    const row = await permitted(this.#parts.database, asker, 'rename', id);
    if (name === row.name) return;
    await this.#parts.database.run('UPDATE workspaces SET name = ? WHERE id = ?', name, id);
    await note('workspace.rename', `${labelOf(row)} to ${name}`);
  }

  /** Resolves once the start has been asked for. It counts against the owner's quota, whoever asks. */
  async start(asker: Asker, id: string, note: Note): Promise<void> {
    const row = await this.#parts.database.transaction(async (queries) => {
      const row = await permitted(queries, asker, 'start', id);
      if (row.wanted === 'running') return undefined;
      const owner = userFrom(await userById(queries, row.owner_id), this.#parts.quota);
      if (owner.disabled) throw new Failure('forbidden', "Its owner's account is disabled.");
      const running = await queries.all(
        "SELECT id FROM workspaces WHERE owner_id = ? AND wanted = 'running'",
        owner.id,
      );
      if (running.length >= owner.quota.running) {
        const rule = `${owner.id === asker.id ? 'You' : owner.name} may run ${counted(owner.quota.running, 'workspace')} at once.`;
        throw new Failure('too-many', `${rule} Stop one, or ask an administrator for more.`);
      }
      const phase = "CASE phase WHEN 'stopped' THEN 'starting' ELSE phase END";
      await queries.run(`UPDATE workspaces SET wanted = 'running', problem = NULL, phase = ${phase} WHERE id = ?`, id);
      return row;
    });
    if (!row) return;
    this.#driver.wake(id);
    await note('workspace.start', labelOf(row));
  }

  async stop(asker: Asker, id: string, note: Note): Promise<void> {
    const { database, counters } = this.#parts;
    const row = await permitted(database, asker, 'stop', id);
    // Its owner would wonder why it had stopped.
    const message = `It was stopped by ${row.role === 'control' ? 'a teammate' : 'an administrator'}. Its files are kept.`;
    const problem = row.role === 'owner' ? null : JSON.stringify({ code: 'stopped', message });
    if ((await database.run(`${ASK_STOP} WHERE id = ? AND wanted = 'running'`, 'stopped', problem, id)) === 0) return;
    this.#moved(id);
    counters.stops.inc({ reason: 'asked' });
    await note('workspace.stop', labelOf(row));
  }

  /** It is gone for everyone at once. The row stays until the spawner has removed its files. */
  async delete(asker: Asker, id: string, note: Note): Promise<void> {
    // A transaction, so that a start that has read the row can't bring it back.
    const row = await this.#parts.database.transaction(async (queries) => {
      const row = await permitted(queries, asker, 'delete', id);
      await queries.run(`${ASK_STOP}, clone_url = NULL WHERE id = ?`, 'deleted', null, id);
      await queries.run('DELETE FROM shares WHERE workspace_id = ?', id);
      return row;
    });
    this.#moved(id);
    await note('workspace.delete', labelOf(row));
    if (row.clone_url) await this.#parts.scrub();
  }

  /** `null` ends the share, which a teammate may also do for themselves. */
  async share(asker: Asker, id: string, userId: string, role: Share['role'] | null, note: Note): Promise<void> {
    const target = await this.#parts.database.transaction(async (queries) => {
      const row = await permitted(queries, asker, role === null && userId === asker.id ? 'see' : 'share', id);
      const user = await userById(queries, userId);
      if (role && user.disabled) throw new Failure('wrong-state', `The account of ${user.name} is disabled.`);
      if (user.id === row.owner_id) throw new Failure('bad-request', "The owner's own access can't be changed.");
      const put = `INSERT INTO shares (workspace_id, user_id, role) VALUES (?, ?, ?)
        ON CONFLICT (workspace_id, user_id) DO UPDATE SET role = excluded.role WHERE shares.role <> excluded.role`;
      const changed = role
        ? await queries.run(put, id, userId, role)
        : await queries.run('DELETE FROM shares WHERE workspace_id = ? AND user_id = ?', id, userId);
      return changed > 0 && `${labelOf(row)} with ${user.email}${role ? ` to ${role}` : ''}`;
    });
    if (!target) return;
    this.#parts.accessChanged();
    await note(role ? 'workspace.share' : 'workspace.unshare', target);
  }

  /** Call this after disabling a user. Without it, their workspaces stop at the next sweep. */
  stopDisabled(): Promise<void> {
    return this.#sweep.stopDisabled();
  }

  /** Workspaces go on running. */
  async close(): Promise<void> {
    await Promise.all([this.#sweep.close(), this.#driver.close()]);
    await this.#idleness.flush().finally(() => this.#parts.spawner.close());
  }

  #moved(id: string): void {
    this.#parts.accessChanged();
    this.#driver.wake(id);
  }
}
