import type { Quota, User } from '#shared/hub/accounts.ts';
import { asKey } from '../../gateway/keys.ts';
import { digestOf, newSecret } from '../../gateway/secrets.ts';
import type { Queries } from '../database/database.ts';
import { type UserRow, userFrom } from './users.ts';

export interface Login {
  /** The digest of the cookie. */
  id: string;
  user: User;
}

/** Writing at every request would cost more than knowing the second is worth. */
const SEEN_MS = 60_000;
/** A query's text is fixed, so that it is prepared once. */
const BATCH = 50;
const HOLDING = `SELECT users.*, logins.id AS login FROM logins JOIN users ON users.id = logins.user_id
  WHERE logins.expires > ? AND users.disabled = 0 AND logins.id`;

/** Gives the cookie's value. `former` is the login whose cookie it takes the place of. */
export async function addLogin(queries: Queries, userId: string, lifeMs: number, former?: Login): Promise<string> {
  if (former) await queries.run('DELETE FROM logins WHERE id = ?', former.id);
  const secret = asKey(newSecret());
  const values = [digestOf(secret), userId, Date.now() + lifeMs];
  await queries.run('INSERT INTO logins (id, user_id, expires) VALUES (?, ?, ?)', ...values);
  return secret;
}

/** Asks the database each time, so what one replica ends has ended in all. */
export class Logins {
  readonly #queries: Queries;
  readonly #quota: Quota;

  constructor(queries: Queries, quota: Quota) {
    this.#queries = queries;
    this.#quota = quota;
  }

  async find(secret: string): Promise<Login | undefined> {
    const id = digestOf(secret);
    const now = Date.now();
    const row = await this.#queries.one<UserRow>(`${HOLDING} = ?`, now, id);
    if (!row) return undefined;
    if ((row.last_seen ?? 0) < now - SEEN_MS)
      // A full disk shouldn't keep out the person who could free it.
      await this.#queries.run('UPDATE users SET last_seen = ? WHERE id = ?', now, row.id).catch(() => {});
    return { id, user: userFrom(row, this.#quota) };
  }

  /** Those of these logins that still hold, each with its user. */
  async live(ids: Iterable<string>): Promise<Map<string, User>> {
    const found = new Map<string, User>();
    const left = [...new Set(ids)];
    while (left.length > 0) {
      const batch = Array.from({ length: BATCH }, () => left.pop() ?? '');
      const sql = `${HOLDING} IN (${batch.map(() => '?')})`;
      for (const row of await this.#queries.all<UserRow & { login: string }>(sql, Date.now(), ...batch))
        found.set(row.login, userFrom(row, this.#quota));
    }
    return found;
  }
}
