import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { protocolTable, toured } from '../support/protocol-table.ts';

const types = readFileSync(
  createRequire(import.meta.url).resolve('@vscode/debugprotocol/lib/debugProtocol.d.ts'),
  'utf8',
);
const declared = (base) =>
  [...types.matchAll(new RegExp(`interface (\\w+)${base} extends ${base} `, 'g'))]
    .map(([, name]) => name[0].toLowerCase() + name.slice(1))
    .sort();
const listed = (...kinds) =>
  protocolTable()
    .filter(({ kind }) => kinds.includes(kind))
    .map(({ name }) => name)
    .sort();

test('the manual lists every request and event of the protocol, once', () => {
  expect(listed('Request', 'Reverse request')).toEqual(declared('Request'));
  expect(listed('Event')).toEqual(declared('Event'));
  expect([listed('Request').length, listed('Reverse request').length, listed('Event').length]).toEqual([43, 2, 17]);
});

test('each row names an adapter whose browser test checks it', () => {
  expect(protocolTable().filter(({ adapter }) => !toured.includes(adapter))).toEqual([]);
});
