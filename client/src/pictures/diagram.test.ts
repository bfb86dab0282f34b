import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arrowsOf } from './arrows.ts';
import { carryOver, markChanges } from './changes.ts';
import { describe } from './description.ts';
import { budget, buildGraph } from './graph.ts';
import { layOut } from './layout.ts';
import { boundsOf, overlap } from './shapes.ts';

/** A stop with these locals, told as Node's adapter would. */
function stopOf(locals, { identity = true, ids = new Map(), lacking = [] } = {}) {
  const answers = {
    'stackTrace 1 0': { body: { stackFrames: [{ id: 1, name: 'main', line: 1, source: { path: '/a' } }] } },
    'scopes 1': { body: { scopes: [{ name: 'Local', variablesReference: 1 }] } },
  };
  const reached = new Set();
  const variablesOf = (object) =>
    Object.entries(object).map(([name, value]) => {
      if (typeof value !== 'object' || !value) return { name, value: `${value}`, variablesReference: 0 };
      if (!ids.has(value)) ids.set(value, ids.size + 2);
      reached.add(value);
      const id = ids.get(value);
      return {
        name,
        value: '{…}',
        type: value.constructor.name,
        variablesReference: id,
        ...(identity && { identity: id }),
      };
    });
  answers['variables 1 1'] = { body: { variables: variablesOf(locals) } };
  for (const object of reached)
    if (!lacking.includes(object))
      answers[`variables ${ids.get(object)}`] = { body: { variables: variablesOf(object) } };
  return { answers, threadId: 1, frameId: 1, reached };
}

const graphOf = (locals, how = {}, wishes = {}) => buildGraph(stopOf(locals, how), wishes);
const listOf = (...values) => values.reduceRight((next, value) => ({ value, next }), null);
const objects = (layout) => [...layout.values()].filter(({ box }) => box.kind !== 'frame');
const byValue = (layout) => Object.fromEntries(objects(layout).map((place) => [place.box.slots[0].text, place]));
const spots = (layout) => Object.fromEntries(objects(layout).map(({ box, x, y }) => [box.id, [x, y]]));

test('a doubly linked list is a row, wherever it is entered', () => {
  const nodes = [1, 2, 3, 4].map((value) => ({ value, prev: null, next: null }));
  nodes.forEach((node, index) => {
    Object.assign(node, { prev: nodes[index - 1] ?? null, next: nodes[index + 1] ?? null });
  });
  const layout = layOut(graphOf({ cursor: nodes[2] }));
  const row = objects(layout).sort((a, b) => a.x - b.x);
  expect(row.map(({ box }) => box.slots[0].text)).toEqual(['1', '2', '3', '4']);
  expect(new Set(row.map(({ y }) => y)).size).toBe(1);
  expect(arrowsOf(layout)).toHaveLength(7);
});

test('a tree keeps left and right apart, even for only children', () => {
  const node = (key, left = null, right = null) => ({ key, left, right });
  const at = byValue(layOut(graphOf({ root: node(8, node(3, null, node(6)), node(10, node(9))) })));
  for (const [left, right] of [
    [3, 8],
    [8, 10],
    [3, 6],
    [9, 10],
    [6, 9],
  ])
    expect(at[left].x).toBeLessThan(at[right].x);
  expect([at[3].y, at[6].y]).toEqual([at[10].y, at[9].y]);
  expect(at[8].y < at[3].y && at[3].y < at[6].y).toBe(true);
});

test('children in arrays hang below their parent', () => {
  const node = (name, ...children) => ({ name, children });
  const layout = layOut(graphOf({ root: node('a', node('b'), node('c')) }));
  const [a, b, c] = objects(layout).filter(({ box }) => box.kind === 'record');
  expect(b.y).toBeGreaterThan(a.y + a.height);
  expect(c.y).toBe(b.y);
});

test('without identity a cycle ends, and the graph says so', () => {
  const ring = { next: null };
  ring.next = ring;
  const graph = graphOf({ ring }, { identity: false });
  expect(graph.unidentified).toEqual(new Set(['Object']));
  expect(graph.boxes).toHaveLength(1 + budget.depthWithoutIdentity);
  expect(graphOf({ ring })).toMatchObject({ unidentified: { size: 0 }, boxes: { length: 2 } });
});

test('what is past the budget is closed until it is asked for', () => {
  const numbers = Array.from({ length: 90 }, (_, index) => index);
  const stop = stopOf({ numbers, head: listOf(...numbers) });
  const { boxes } = buildGraph(stop);
  expect(boxes).toHaveLength(1 + budget.boxes);
  expect(boxes[1].more).toBe('74 more');
  const wider = buildGraph(stop, { opened: [boxes.at(-1).slots[1].closed], extended: [boxes[1].id] });
  expect(wider.boxes).toHaveLength(1 + budget.boxes + budget.boxesPerClick);
  expect(wider.boxes[1].more).toBe('24 more');
});

test('changed slots and new boxes are marked, and what was merely unknown is not', () => {
  const ids = new Map();
  const head = listOf(1, 2);
  const before = graphOf({ head }, { ids });
  const unknown = graphOf({ head }, { ids, lacking: [head] }, { recorded: true });
  expect(describe(unknown)).toContain('Object 1: Not captured.');
  expect(describe(markChanges(before, unknown)).join()).not.toMatch(/new|changed/);
  head.next.next = listOf(3);
  expect(describe(markChanges(graphOf({ head }, { ids }), before))).toEqual([
    'Frame main: head refers to Object 1.',
    'Object 1: value is 1, next refers to Object 2.',
    'Object 2: value is 2, next refers to Object 3 (changed).',
    'Object 3 (new): value is 3, next is null.',
  ]);
});

test('a box that is still loading keeps what the last picture had', () => {
  const ids = new Map();
  const head = listOf(1, 2, 3);
  const last = graphOf({ head }, { ids });
  const { boxes } = carryOver(graphOf({ head }, { ids, lacking: [head] }), last);
  expect(boxes.map(({ partial }) => partial)).toEqual([undefined, true, true, true]);
});

const FIELDS = [['next'], ['next', 'prev'], ['left', 'right'], ['items', 'other'], [0, 1, 2]];
const heaps = fc
  .array(fc.record({ form: fc.nat(4), value: fc.nat(9), to: fc.array(fc.nat(24), { minLength: 3, maxLength: 3 }) }), {
    minLength: 1,
    maxLength: 20,
    size: 'max',
  })
  .map((specs) => {
    const made = specs.map(({ form, value }) => (form === 4 ? [] : { [`data${form}`]: value }));
    specs.forEach(({ form, to }, index) => {
      for (const [at, name] of FIELDS[form].entries()) made[index][name] = made[to[at]] ?? null;
    });
    return made;
  });
const localsOf = (heap) => ({ a: heap[0], b: heap[1] ?? null, c: heap.at(-1) });
const RUNS = { seed: 7, numRuns: 200 };

test('each object is drawn once, with an arrow for each reference, and no boxes overlap at any step', () => {
  fc.assert(
    fc.property(fc.array(heaps, { minLength: 1, maxLength: 3 }), (steps) => {
      let layout = new Map();
      // Identities are numbered alike in each heap, so each is a wild change of the one before.
      for (const heap of steps) {
        const stop = stopOf(localsOf(heap));
        const graph = buildGraph(stop);
        layout = layOut(graph, layout);
        const places = [...layout.values()];
        expect(places).toHaveLength(stop.reached.size + 1);
        expect(places.some((a) => places.some((b) => a !== b && overlap(a, b)))).toBe(false);
        const arrows = arrowsOf(layout);
        expect(arrows).toHaveLength(graph.boxes.flatMap(({ slots }) => slots.filter(({ to }) => to)).length);
        expect(arrows.map(({ path }) => path).join()).not.toMatch(/NaN|Infinity/);
      }
    }),
    RUNS,
  );
});

test('boxes stay put when values change and a variable with new objects comes first', () => {
  fc.assert(
    fc.property(heaps, (heap) => {
      const ids = new Map();
      const first = layOut(graphOf(localsOf(heap), { ids }));
      for (const object of heap)
        for (const name in object) if (name.startsWith('data')) object[name] = 9 - object[name];
      const second = layOut(graphOf({ added: listOf(1, 2), ...localsOf(heap) }, { ids }), first);
      expect(spots(second)).toMatchObject(spots(first));
    }),
    RUNS,
  );
});

test('an arrow to the middle of a list goes around the boxes before it', () => {
  const head = listOf(1, 2, 3);
  const layout = layOut(graphOf({ head, last: head.next.next }));
  const numbers = arrowsOf(layout)
    .find(({ name }) => name === 'last')
    .path.match(/-?\d+/g)
    .map(Number);
  const points = numbers.flatMap((x, index) => (index % 2 ? [] : { x, y: numbers[index + 1], width: 0, height: 0 }));
  const runs = points.slice(1).map((point, index) => boundsOf([points[index], point]));
  expect(objects(layout).filter((box) => runs.some((run) => overlap(run, box)))).toEqual([]);
  expect(overlap(points.at(-1), byValue(layout)[3], 1)).toBe(true);
});

test('a list grows at its end and loses its head without moving', () => {
  const ids = new Map();
  const head = listOf(1, 2, 3);
  const first = layOut(graphOf({ head }, { ids }));
  head.next.next.next = listOf(4);
  const second = layOut(graphOf({ head }, { ids }), first);
  expect(spots(second)).toMatchObject(spots(first));
  expect(spots(second)).toMatchObject(spots(layOut(graphOf({ head: head.next }, { ids }), second)));
});
