// Each real adapter writes lists and pointers in its own way.
import { expect, test } from 'vitest';
import { debug } from '../../server/test/support/debugging.ts';
import { lacking } from '../../server/test/support/toolchains.ts';
import { stackOf } from '../../shared/src/debug/snapshot.ts';
import { describe } from '../src/pictures/description.ts';
import { buildGraph } from '../src/pictures/graph.ts';
import { findSubject } from '../src/pictures/subject.ts';
import { csvOf, tableOf } from '../src/pictures/table.ts';

const NODE = `const path = require('path');
const people = [{ name: 'Ada', age: 36 }, { name: 'Bo', age: 7 }];
const grid = [[1, 2], [3, 4]];
const some = Array.from({ length: 70 }, (_, n) => n);
const many = Array.from({ length: 1250 }, (_, n) => n);
const ring = { next: null };
ring.next = ring;
console.log(path); // BREAK
`;
const PYTHON = `import os
people = [{'name': 'Ada', 'age': 36}, {'name': 'Bo', 'age': 7}]
grid = [[1, 2], (3, 4)]
some, many = list(range(70)), list(range(1250))
ring = {}
ring['next'] = ring
print(os)  # BREAK
`;
const GO = `package main
type P struct { name string; age int }
type Ring struct { next *Ring }
func main() {
	people, grid := []*P{{"Ada", 36}, {"Bo", 7}}, [2][2]int{{1, 2}, {3, 4}}
	some, many := make([]int, 70), make([]int, 1250)
	for n := range many { many[n] = n }
	copy(some, many)
	ring := &Ring{}
	ring.next = ring
	println(people, &grid[0], some, many, ring) // BREAK
}
`;
const C = `struct p { const char *name; int age; };
struct ring { struct ring *next; };
int main(void) {
  struct p people[] = {{"Ada", 36}, {"Bo", 7}};
  int grid[2][2] = {{1, 2}, {3, 4}}, some[70], many[1250];
  for (int n = 0; n < 1250; n++) some[n % 70] = n % 70, many[n] = n;
  struct ring *ring = __builtin_malloc(sizeof *ring);
  ring->next = ring;
  return 0; // BREAK
}
`;
const CPP = `#include <numeric>
#include <string>
#include <vector>
struct P { std::string name; int age; };
struct Ring { Ring *next; };
int main() {
  std::vector<P> people{{"Ada", 36}, {"Bo", 7}};
  std::vector<std::vector<int>> grid{{1, 2}, {3, 4}};
  std::vector<int> some(70), many(1250);
  std::iota(some.begin(), some.end(), 0);
  std::iota(many.begin(), many.end(), 0);
  Ring *ring = new Ring;
  ring->next = ring;
  return 0; // BREAK
}
`;

test.for([
  ['Node', [], { 'a.js': NODE }],
  ['debugpy', ['debugpy'], { 'a.py': PYTHON }],
  ['Delve', ['go', 'dlv'], { 'a.go': GO, 'go.mod': 'module a\n' }],
  ['lldb-dap', ['cc', 'lldb-dap'], { 'a.c': C }],
  ['lldb-dap with std::vector', ['cc', 'lldb-dap'], { 'a.cpp': CPP }],
  ['gdb', ['cc', 'gdb-adapter'], { 'a.c': C }, { type: 'gdb', program: '${file}' }],
])('%s gives a diagram without noise, and whole tables', async ([, tools, files, launch], { skip }) => {
  skip(Boolean(lacking(...tools)), lacking(...tools));
  const { viewer, paused } = await debug(files, { launch });
  const { session } = await paused();
  const { id, threadId, answers } = await viewer.stop(1);
  const view = () => {
    Object.assign(answers, ...viewer.bodies('stillpoint/answers').map((body) => body.answers));
    return { answers, threadId, frameId: stackOf(answers, threadId).frames[0].id };
  };
  const loaded = async (read) => {
    for (;;) {
      const result = read(view());
      if (result.awaits.length === 0) return result;
      await viewer.request('stillpoint/load', { snapshotId: id, queries: result.awaits }, { sessionId: session.id });
    }
  };

  const graph = await loaded(buildGraph);
  const frames = graph.boxes.filter(({ kind }) => kind === 'frame');
  const names = frames.flatMap(({ slots }) => slots.map(({ name }) => name));
  expect(names.sort(), describe(graph).join('\n')).toEqual(['grid', 'many', 'people', 'ring', 'some']);
  const boxOf = (name) => graph.boxes.find(({ id }) => id === frames[0].slots.find((slot) => slot.name === name).to);
  expect(boxOf('many')).toMatchObject({ kind: 'array', more: '1234 more', list: { numeric: true } });
  expect(boxOf('grid').list.numeric).toBe(false);

  const csv = async (name) => {
    const { columns, rows } = await loaded((now) => tableOf(answers, findSubject(now, boxOf(name).list).node, 1));
    return csvOf(columns, rows);
  };
  const counting = (length) => `index,value\n${Array.from({ length }, (_, n) => `${n},${n}\n`).join('')}`;
  expect(await csv('people')).toBe('index,name,age\n0,Ada,36\n1,Bo,7\n');
  const watched = await loaded((now) => findSubject(now, { path: 'watch/grid[1]' }));
  expect((await loaded(() => tableOf(answers, watched.node, 1))).rows).toHaveLength(2);
  expect(await csv('grid')).toBe('index,0,1\n0,1,2\n1,3,4\n');
  expect(await csv('some')).toBe(counting(70));
  expect(await csv('many')).toBe(counting(1250));
  expect(boxOf('ring').slots).toMatchObject([{ name: 'next', to: boxOf('ring').id }]);
});
