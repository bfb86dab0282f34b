import { isIPv6 } from 'node:net';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { counted } from '#shared/text/counts.ts';
import { digestOf, newId } from '../../gateway/secrets.ts';
import type { Database, Queries } from '../database/database.ts';

export const GUESS_MS = limits.guessMinutes * 60_000;

/** One subscriber has a whole /64 of IPv6 addresses. */
export function networkOf(address: string): string {
  const plain = address.replace(/^::ffff:(?=\d+\.)|%.*/gi, '');
  if (!isIPv6(plain)) return plain;
  const halves = new URL(`http://[${plain}]`).hostname.slice(1, -1).split('::');
  const [head = [], tail = []] = halves.map((half) => half.split(':').filter(Boolean));
  return `${[...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail].slice(0, 4).join(':')}::/64`;
}

/** Marks an address as one that the account's owner uses, and forgets the wrong guesses made from there. */
export async function vouch(queries: Queries, ip: string, email: string): Promise<void> {
  const pair = [digestOf(email), networkOf(ip)];
  await queries.run('DELETE FROM guesses WHERE account = ? AND address = ?', ...pair);
  await queries.run(
    'INSERT INTO known_addresses (account, address, at) VALUES (?, ?, ?) ON CONFLICT (account, address) DO UPDATE SET at = excluded.at',
    ...[...pair, Date.now()],
  );
}

/**
 * Counts a guess at a password as wrong before it is tried, so that many at once can't pass the limits. A refused one
 * isn't counted, and the limit for a whole account spares its owner's addresses: a stranger can't keep the owner out.
 */
export async function countGuess(database: Database, ip: string, email: string): Promise<void> {
  const [account, address] = [digestOf(email), networkOf(ip)];
  const check = async (queries: Queries): Promise<void> => {
    const recent = await queries.all<{ account: string; address: string; at: number }>(
      'SELECT account, address, at FROM guesses WHERE (account = ? OR address = ?) AND at > ? ORDER BY at DESC',
      ...[account, address, Date.now() - GUESS_MS],
    );
    const known = await queries.one(
      'SELECT at FROM known_addresses WHERE account = ? AND address = ?',
      account,
      address,
    );
    const here = recent.filter((guess) => guess.address === address);
    const blocking = [
      here[limits.guessesByAddress - 1],
      here.filter((guess) => guess.account === account)[limits.guessesByPair - 1],
      known ? undefined : recent.filter((guess) => guess.account === account)[limits.guessesByAccount - 1],
    ];
    const minutes = Math.ceil((Math.max(...blocking.map((guess) => guess?.at ?? 0)) + GUESS_MS - Date.now()) / 60_000);
    if (minutes > 0)
      throw new Failure('too-many', `Too many wrong passwords. Try again in ${counted(minutes, 'minute')}.`);
  };
  // A flood is turned away without taking the turn that all transactions wait for.
  await check(database);
  await database.transaction(async (queries) => {
    await check(queries);
    await queries.run(
      'INSERT INTO guesses (id, address, account, at) VALUES (?, ?, ?, ?)',
      newId(),
      address,
      account,
      Date.now(),
    );
  });
}
