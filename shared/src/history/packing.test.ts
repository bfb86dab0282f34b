import fc from 'fast-check';
import { expect, test } from 'vitest';
import { queryKey, stackOf } from '../debug/snapshot.ts';
import { childrenOf, scopeNodes, watchNodes } from '../debug/value-tree.ts';
import { pack, unpack } from './packing.ts';

/** A stop whose objects hold numbers and one another. The adapter's own numbers start at `base`. */
function answersOf(objects, base, { identity, known }) {
  const answers = {};
  const put = (command, args, body) => {
    answers[queryKey({ command, arguments: args })] = { body };
  };
  const variable = (name, to) =>
    to < objects.length
      ? { name, value: `object ${to}`, variablesReference: base + 10 + to, ...(identity && { identity: `o${to}` }) }
      : { name, value: `${to}`, variablesReference: 0 };
  put('stackTrace', { threadId: 1 }, { stackFrames: [0, 1].map((index) => ({ id: base + index, name: `f${index}` })) });
  for (const index of [0, 1]) {
    // One reference for every frame's scope, as lldb-dap has it.
    put('scopes', { frameId: base + index }, { scopes: [{ name: 'Local', variablesReference: 1 }] });
    put(
      'variables',
      { variablesReference: 1, frameId: base + index },
      { variables: [variable('x', index), variable('x', 99)] },
    );
  }
  put('evaluate', { frameId: base, context: 'watch', expression: 'a + b' }, { ...variable('', 2), result: 'r' });
  for (const [index, fields] of objects.entries()) {
    const variables = fields.map((to, field) => variable(`f${field}`, to));
    if (known[index] ?? true) put('variables', { variablesReference: base + 10 + index }, { variables });
  }
  return answers;
}

/** All that a panel could show, to a depth. */
function seen(answers) {
  const tree = (node, depth) => [
    node.variable.name,
    node.awaits ? 'missing' : node.variable.value,
    depth > 0 && node.variable.variablesReference
      ? childrenOf(answers, node).map((child) => tree(child, depth - 1))
      : [],
  ];
  return stackOf(answers, 1).frames.map(({ id, name }) => [
    name,
    [...scopeNodes(answers, id), ...watchNodes(answers, id, ['a + b'])].map((node) => tree(node, 4)),
  ]);
}

function pool() {
  const ids = new Map();
  const pieces = new Map();
  const keep = (value, parts) => {
    const text = JSON.stringify([value, parts]);
    if (!ids.has(text)) pieces.set(ids.set(text, ids.size + 1).size, [ids.size, JSON.parse(text)[0], parts]);
    return ids.get(text);
  };
  return { pieces, keep };
}

test('a packed stop shows the same values, and shares all with one that differs only in its numbering', () => {
  const graph = fc.array(fc.array(fc.nat(12), { maxLength: 3 }), { maxLength: 8 });
  fc.assert(
    fc.property(graph, fc.record({ identity: fc.boolean(), known: fc.array(fc.boolean()) }), (objects, how) => {
      const { pieces, keep } = pool();
      const answers = answersOf(objects, 100, how);
      const runs = pack(answers, keep);
      expect(seen(unpack(runs, pieces))).toEqual(seen(answers));
      expect(pack(answersOf(objects, 5000, how), keep)).toEqual(runs);
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('one changed value among a thousand objects adds three pieces', () => {
  const objects = Array.from({ length: 1000 }, (_, index) => [index + 1, 5000]);
  const { pieces, keep } = pool();
  const how = { identity: true, known: [] };
  pack(answersOf(objects, 100, how), keep);
  const before = pieces.size;
  pack(answersOf(objects.with(500, [501, 5001]), 9000, how), keep);
  expect(pieces.size - before).toBe(3);
});
