import fc from 'fast-check';
import { expect, test } from 'vitest';
import { queryKey, sameCall } from './snapshot.ts';
import { awaitedQueries, changedPaths, scopeNodes, valueRows } from './value-tree.ts';

const variable = (name, value, more = {}) => ({ name, value, variablesReference: 0, ...more });

function rowsOf(locals, expansion = {}) {
  const scopes = [
    { name: 'Local: main', variablesReference: 1, expensive: false },
    { name: 'Global', variablesReference: 2, expensive: true },
  ];
  const answers = {
    [queryKey({ command: 'scopes', arguments: { frameId: 0 } })]: { body: { scopes } },
    [queryKey({ command: 'variables', arguments: { variablesReference: 1, frameId: 0 } })]: {
      body: { variables: locals },
    },
  };
  return valueRows(answers, scopeNodes(answers, 0), expansion);
}

test('nothing is asked about closed rows, expensive scopes or lazy values', () => {
  const locals = [
    variable('closed', '{}', { variablesReference: 3 }),
    variable('getter', '', { variablesReference: 4, presentationHint: { lazy: true } }),
  ];
  expect(awaitedQueries(rowsOf(locals, { 'scopes/Local/getter': true }))).toEqual([]);
  expect(awaitedQueries(rowsOf(locals, { 'scopes/Local/closed': true }))).toMatchObject([
    { arguments: { variablesReference: 3 } },
  ]);
});

test('a million elements open as ranges of ranges, and only one page is asked for', () => {
  const list = variable('list', '[]', { variablesReference: 3, indexedVariables: 1_000_000 });
  const expansion = {
    'scopes/Local/list': true,
    'scopes/Local/list/#990000+': true,
    'scopes/Local/list/#990000+/#999900+': true,
  };
  const rows = rowsOf([list], expansion);
  expect(rows.filter(({ kind }) => kind === 'range')).toHaveLength(200);
  expect(awaitedQueries(rows)).toMatchObject([{ arguments: { filter: 'indexed', start: 999_900, count: 100 } }]);
});

test('equal names and names with slashes get paths of their own', () => {
  const paths = rowsOf(['x', 'x', 'x#1', 'a/b'].map((name) => variable(name, '1'))).map(({ path }) => path);
  expect(new Set(paths).size).toBe(paths.length);
});

test('changed and new values are marked, and nothing is at a first stop', () => {
  const before = rowsOf([variable('same', '1'), variable('moved', '1')]);
  const after = rowsOf([variable('same', '1'), variable('moved', '2'), variable('born', '3')]);
  expect([...changedPaths(after, before)]).toEqual(['scopes/Local/moved', 'scopes/Local/born']);
  expect([...changedPaths(after, [])]).toEqual([]);
});

test('a recursive call is not taken for its caller', () => {
  const stack = (...ids) => ({ frames: ids.map((id) => ({ id, name: 'f' })), depth: ids.length });
  expect(sameCall(stack(30, 20, 10), 0, stack(2, 1))).toBeUndefined();
  expect(sameCall(stack(30, 20, 10), 1, stack(2, 1)).id).toBe(2);
});

test('between any two stops, just the rows with another value or a new name are marked', () => {
  const locals = fc.dictionary(
    fc.string({ unit: fc.constantFrom(...'a/#%2F1'), maxLength: 3 }),
    fc.constantFrom('1', '2'),
  );
  const rows = (values) => rowsOf(Object.entries(values).map(([name, value]) => variable(name, value)));
  const check = (before, after) => {
    const now = rows(after);
    const changed = changedPaths(now, rows(before));
    // With no locals seen before, nothing tells that a name is new.
    const expected = Object.keys(after).filter(
      (name) => Object.keys(before).length > 0 && before[name] !== after[name],
    );
    expect(now.filter(({ path }) => changed.has(path)).map((row) => row.variable.name)).toEqual(expected);
  };
  fc.assert(fc.property(locals, locals, check), { seed: 1, numRuns: 500 });
});
