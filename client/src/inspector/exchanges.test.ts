import { expect, test } from 'vitest';
import { asJsonLines, Exchanges, matcher } from './exchanges.ts';

function exchangesOf(protocol, messages) {
  const exchanges = new Exchanges();
  for (const [index, [direction, message, more]] of messages.entries()) {
    const text = typeof message === 'string' ? message : JSON.stringify(message);
    exchanges.add({ id: index + 1, channel: 1, time: index * 10, direction, text, ...more }, protocol);
  }
  return exchanges;
}
const rows = ({ all }) => all.map(({ name, response, failed }) => [name, response?.id, Boolean(failed)]);

test("LSP: each side's ids are its own, and a cut response still finds its request", () => {
  const exchanges = exchangesOf('lsp', [
    ['to', { id: 1, method: 'hover' }],
    ['from', { id: 1, method: 'workspace/configuration' }],
    ['to', { id: '1', method: 'symbols' }],
    ['to', { id: 1, result: [] }],
    ['from', '{"jsonrpc":"2.0","id":"1","result":[{"na', { length: 9e6 }],
    ['from', { id: 1, error: { message: 'No.' } }],
    ['stderr', '{"id":1}'],
    ['from', { id: 9, result: null }],
  ]);
  expect(rows(exchanges)).toEqual([
    ['hover', 6, true],
    ['workspace/configuration', 4, false],
    ['symbols', 5, false],
    ['stderr', undefined, false],
    ['response', undefined, false],
  ]);
  exchanges.keepFrom(3);
  expect(exchanges.all.map(({ name }) => name)).toEqual(['symbols', 'stderr', 'response']);
});

test('a cut response finds its request by an id that follows its payload', () => {
  const lsp = exchangesOf('lsp', [
    ['to', { id: 7, method: 'symbols' }],
    ['from', '{"jsonrpc":"2.0","result":[{"id":3,"na', { length: 9e6, end: 'e":"x","id":4}],"error":null,"id":7}' }],
  ]);
  const dap = exchangesOf('dap', [
    ['to', { seq: 7, type: 'request', command: 'source' }],
    ['from', '{"body":{"con', { length: 9e6, end: '"}, "request_seq": 7, "success": true, "type": "response"}' }],
  ]);
  expect([...rows(lsp), ...rows(dap)]).toEqual([
    ['symbols', 2, false],
    ['source', 2, false],
  ]);
});

test('DAP: pairs, filters and exports in the order of passing', () => {
  const { all } = exchangesOf('dap', [
    ['to', { seq: 1, type: 'request', command: 'next' }],
    ['from', { seq: 1, type: 'event', event: 'output', body: { output: 'a (next) one' } }],
    ['from', { seq: 2, type: 'response', request_seq: 1, command: 'next', success: false, message: 'Busy' }],
  ]);
  const names = (filter) => all.filter(matcher(filter)).map(({ name }) => name);
  expect(['', 'NEXT', 'next !output', '(next', 'busy next'].map(names)).toEqual([
    ['next', 'output'],
    ['next', 'output'],
    ['next'],
    ['output'],
    ['next'],
  ]);
  const lines = asJsonLines(all, [{ id: 1, protocol: 'dap', name: 'Node' }])
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.map(({ name, direction, message }) => `${name} ${direction} ${message.type}`)).toEqual([
    'Node to request',
    'Node from event',
    'Node from response',
  ]);
});
