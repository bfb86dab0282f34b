import { appendFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'libsql';
import { Turns } from '#shared/turns.ts';
import type { Database, Queries, Value } from './database.ts';

/** How long to wait for another process, such as `stillpoint hub invite`, to finish writing. */
export const BUSY_MS = 5000;

export function openSqlite(path: string): Database {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // SQLite gives its side files the mode of this one. Opening one that is in use would drop this process's locks.
  if (!existsSync(path)) appendFileSync(path, '', { mode: 0o600 });
  const connection = new Sqlite(path);
  // A row may hold a git URL's credentials for a while, so what is deleted is overwritten.
  connection.exec('PRAGMA secure_delete = ON');
  connection.exec(`PRAGMA busy_timeout = ${BUSY_MS}; PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON`);
  const statements = new Map<string, Sqlite.Statement<[Value[]]>>();
  const prepared = (sql: string): Sqlite.Statement<[Value[]]> => {
    if (!connection.open) throw new Error('The database is closed.');
    const statement = statements.get(sql) ?? connection.prepare<[Value[]]>(sql);
    statements.set(sql, statement);
    return statement;
  };
  const direct: Queries = {
    all: async <Row>(sql: string, ...values: Value[]) => prepared(sql).all(values) as Row[],
    one: async <Row>(sql: string, ...values: Value[]) => prepared(sql).all(values)[0] as Row | undefined,
    run: async (sql, ...values) => prepared(sql).run(values).changes,
  };

  // There is one connection, so a query that didn't wait its turn would become part of another's transaction.
  const turns = new Turns();
  return {
    all: (sql, ...values) => turns.take(() => direct.all(sql, ...values)),
    one: (sql, ...values) => turns.take(() => direct.one(sql, ...values)),
    run: (sql, ...values) => turns.take(() => direct.run(sql, ...values)),
    transaction: (work) =>
      turns.take(async () => {
        connection.exec('BEGIN IMMEDIATE');
        try {
          const result = await work(direct);
          connection.exec('COMMIT');
          return result;
        } finally {
          if (connection.inTransaction) connection.exec('ROLLBACK');
        }
      }),
    close: () =>
      turns.take(async () => {
        if (!connection.open) return;
        // The driver closes only once its statements are collected, and the one file should hold all by the exit.
        connection.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
        connection.close();
      }),
  };
}
