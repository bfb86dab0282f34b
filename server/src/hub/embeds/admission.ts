// Who may have a run now. The count and the new row are one transaction, so the limits hold for all replicas together.

import { Failure } from '#shared/errors.ts';
import type { EmbedCaps } from '#shared/hub/embeds.ts';
import { limits } from '#shared/limits.ts';
import { counted } from '#shared/text/counts.ts';
import { digestOf, newId, newSecret } from '../../gateway/secrets.ts';
import type { Database, Queries } from '../database/database.ts';
import { OFF, type Row } from './rows.ts';
import { readSettings } from './settings.ts';

export const RATE_MS = 3_600_000;
/** Readers leave at any moment, so a place is usually free long before a run expires. */
const RETRY_SECONDS = 15;

async function check(queries: Queries, client: string): Promise<EmbedCaps> {
  const { enabled, caps } = await readSettings(queries);
  if (!enabled) throw new Failure('forbidden', OFF);
  const now = Date.now();
  const blocking = await queries.one<Pick<Row, 'created'>>(
    'SELECT created FROM embed_runs WHERE client = ? AND created > ? ORDER BY created DESC LIMIT 1 OFFSET ?',
    ...[client, now - RATE_MS, caps.startsPerHour - 1],
  );
  if (blocking) {
    const retrySeconds = Math.ceil((blocking.created + RATE_MS - now) / 1000);
    const minutes = Math.ceil(retrySeconds / 60);
    const message = `Too many runs were started from your address. Try again in ${counted(minutes, 'minute')}.`;
    throw new Failure('too-many', message, { retrySeconds });
  }
  const held = await queries.all<Pick<Row, 'client'>>('SELECT client FROM embed_runs WHERE gone = 0');
  const soon = { retrySeconds: RETRY_SECONDS };
  if (held.filter((row) => row.client === client).length >= caps.runsPerClient)
    throw new Failure('too-many', 'Too many examples are running from your address. Close one, or wait a while.', soon);
  if (held.length >= caps.runs)
    throw new Failure('full', 'Too many people are running examples right now. Try again in a moment.', soon);
  return caps;
}

/** Makes the row of a run that the caller is to start, or throws the refusal. */
export async function admit(database: Database, client: string, secret: string): Promise<[Row, EmbedCaps]> {
  // A flood is turned away without taking the turn that users' transactions wait for.
  await check(database, client);
  return database.transaction(async (queries) => {
    const caps = await check(queries, client);
    const now = Date.now();
    const row: Row = {
      id: newId(),
      digest: digestOf(secret),
      token: newSecret(),
      client,
      created: now,
      expires: now + caps.lifeSeconds * 1000,
      idle_ms: caps.idleSeconds * 1000,
      most_bytes: caps.trafficMiB * 2 ** 20,
      last_used: now,
      held_until: now + limits.embedStartMs + limits.embedHoldMs,
      bytes: 0,
      started: 0,
      ended: null,
      gone: 0,
    };
    const names = Object.keys(row);
    await queries.run(`INSERT INTO embed_runs (${names}) VALUES (${names.map(() => '?')})`, ...Object.values(row));
    return [row, caps];
  });
}
