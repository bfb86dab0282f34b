import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { readHubCommand } from '../../src/cli/hub-settings.ts';
import { openHub } from '../support/hub.ts';
import { listen } from '../support/wire.ts';

const read = (DATABASE_URL) => readHubCommand([], { DATABASE_URL }).settings.databaseUrl;

test("a database's password that would be read as a name is refused, and not repeated", () => {
  for (const password of ['a@canary/b', 'a@canary#b', 'a@canary?b', '12/canary', 'a#canary'])
    expect(() => read(`postgres://hub:${password}@127.0.0.1/hub`), password).toThrow(
      /^In the password of DATABASE_URL, write "\/" as %2F, "\?" as %3F and "#" as %23.$/,
    );
  for (const url of ['postgres://hub:a@b%2F@[::1]:5/hub', 'postgres://db:5/hub?user=a@b', 'postgres:///hub?host=/run'])
    expect(read(url)).toBe(url);
});

test('a database that cannot be opened is told of without its password', async () => {
  const server = createServer((socket) => socket.resume().end());
  onTestFinished(() => void server.close());
  const DATABASE_URL = `postgres://hub:canary@127.0.0.1:${await listen(server)}/hub`;
  const error = await openHub({ env: { DATABASE_URL } }).catch((error) => error);
  expect(error.message).toContain('The database that DATABASE_URL names cannot be opened');
  expect(inspect(error, { depth: 5 })).not.toContain('canary');
});
