import { describe, expect, test } from 'vitest';
import { invite } from '../sharing/guests.ts';
import { debug } from '../support/debugging.ts';
import { openGateway, scripted } from '../support/gateway.ts';
import { lacking } from '../support/toolchains.ts';
import { pastOf, SLOW, variableAt } from './programs.ts';

const NODE = `let calls = 0;
class Counted { get size() { return ++calls; } }
function inner(depth) {
  return depth; // BREAK
}
function main() {
  let head = null;
  for (let value = 20; value > 0; value--) head = { value, next: head };
  const ring = { name: 'ring' };
  ring.self = ring;
  const alias = head, counted = new Counted(), matrix = [[1, 2], [3, 4]];
  const records = Array.from({ length: 100 }, (_, id) => ({ id }));
  inner(7);
}
main();
`;

const PYTHON = `calls = 0
class Node:
    def __init__(self, value, next):
        self.value, self.next = value, next
class Counted:
    stored = 5
    @property
    def size(self):
        global calls
        calls += 1
        return calls
def inner(depth):
    return depth  # BREAK
def main():
    head = None
    for value in range(20, 0, -1):
        head = Node(value, head)
    alias, counted, matrix = head, Counted(), [[1, 2], [3, 4]]
    records = [{'id': id} for id in range(100)]
    inner(7)
main()
`;

const GO = `package main

type Node struct {
	value int
	next  *Node
}

func main() {
	var head *Node
	for value := 20; value > 0; value-- {
		head = &Node{value, head}
	}
	alias, second := head, head.next
	me := Node{}
	mine := &me
	println(alias, second, mine) // BREAK
}
`;

const C = `#include <stdlib.h>
struct node { int value; struct node *next; };
int main(void) {
  struct node *head = NULL;
  for (int value = 20; value > 0; value--) {
    struct node *made = malloc(sizeof *made);
    *made = (struct node){value, head};
    head = made;
  }
  struct node *alias = head, *second = head->next;
  struct node me = {0}, *mine = &me;
  return alias == second; // BREAK
}
`;

async function captured(files, frame, options = {}) {
  const run = await debug(files, options);
  const [history, stop] = await Promise.all([run.connect('history'), run.paused()]);
  const at = (...names) => {
    const past = pastOf(history);
    return past.moments[0] && variableAt(past.snapshotOf(past.moments[0]), names, frame);
  };
  return { ...run, ...stop, at };
}

const nexts = (count, step = ['next']) => Array.from({ length: count }, () => step).flat();

describe.each([
  ['Node', { 'main.js': NODE }, ['99', 'id'], []],
  ['Python', { 'main.py': PYTHON }, ['99', "'id'"], ['debugpy']],
])('%s', (_, files, last, tools) => {
  test.skipIf(lacking(...tools))(
    'a caller’s list, matrix and records reach the history and not the page, and no getter runs',
    SLOW,
    async () => {
      const { at, value, viewer, session } = await captured(files, 1);
      await expect.poll(() => at('head', ...nexts(19), 'value')?.value).toBe('20');
      expect(at('matrix', '1', '0').value).toBe('3');
      expect((at('records', ...last) ?? at('records', '099', last[1])).value).toBe('99');
      expect(at('alias').identity).toBe(at('head').identity);
      expect(at('head', 'next').identity).not.toBe(at('head').identity);
      expect(at('counted', 'size').presentationHint.lazy).toBe(true);
      expect(await value('calls')).toBe('0');
      expect(viewer.bodies('stillpoint/answers')).toEqual([]);

      // What has been captured is still sent to a page that asks, and the getter runs for one that asks for it.
      const snapshot = structuredClone(await viewer.stop(1));
      const load = async (command, args) => {
        const queries = [{ command, arguments: args }];
        await viewer.request('stillpoint/load', { snapshotId: snapshot.id, queries }, { sessionId: session.id });
        for (const { answers } of viewer.bodies('stillpoint/answers')) Object.assign(snapshot.answers, answers);
      };
      await load('scopes', { frameId: snapshot.answers[`stackTrace ${snapshot.threadId} 0`].body.stackFrames[1].id });
      for (const path of [['counted'], ['counted', 'size']])
        await load('variables', { variablesReference: variableAt(snapshot, path, 1).variablesReference });
      expect(variableAt(snapshot, ['counted', 'size', 'size'], 1).value).toBe('1');
    },
  );
});

describe.each([
  ['Go', { 'main.go': GO }, [''], {}, ['go', 'dlv']],
  ['C', { 'main.c': C }, [], {}, ['cc', 'lldb-dap']],
  ['C on gdb', { 'main.c': C }, [], { launch: { type: 'gdb', program: '${file}' } }, ['cc', 'gdb-adapter']],
])('%s', (_, files, into, options, tools) => {
  test.skipIf(lacking(...tools))(
    'a list is captured to its end, and pointers to one node have one identity',
    SLOW,
    async () => {
      const { at } = await captured(files, 0, options);
      const end = (name) => at(name, ...into, ...nexts(18, ['next', ...into]), 'value')?.value;
      await expect.poll(() => end('second')).toBe('20');
      expect(at('head').identity).toMatch(/0x/);
      expect(at('alias').identity).toBe(at('head').identity);
      expect(at('head', ...into, 'next').identity).toBe(at('second').identity);
      expect(at('second').identity).not.toBe(at('head').identity);
      // gdb doesn't say where a struct is.
      if (!options.launch) expect(at('mine', ...into).identity).toBe(at('me').identity ?? 'none');
    },
  );
});

test('Node: the history has a long list’s named members, and not the pool that a Buffer is cut from', async () => {
  const main = `const bytes = Buffer.from('x'.repeat(200)), list = new Array(10_000).fill(0);
list.label = { in: { in: { in: 'x' } } };
list.sort(); // BREAK`;
  const { at } = await captured({ 'main.js': main }, 0);
  await expect.poll(() => at('list', 'label', 'in', 'in', 'in')?.value).toBe("'x'");
  expect([at('list', 'length').value, at('list', '[[Prototype]]').value]).toEqual(['10000', 'Array(0)']);
  const pool = ['bytes', 'buffer', '[[Uint8Array]]'];
  expect([at(...pool).indexedVariables, at(...pool, '[0 … 99]', '0')]).toEqual([Buffer.poolSize, undefined]);
});

test('a step goes ahead of deeper capture, which asks nothing more and drops its late answers', async () => {
  const gateway = await openGateway({ 'a.script': 'one\ntwo' }, { preset: scripted({ fault: 'slow-values' }) });
  const [viewer, history] = await Promise.all([gateway.join(), gateway.connect('history')]);
  await viewer.request('stillpoint/start', { file: 'a.script' });
  await viewer.stop(1);
  const asked = async () =>
    (await viewer.request('scripted/received')).body.received.filter((one) => /^(variables|next)/.test(one));
  const before = ['variables 1', 'variables 2', 'variables 3', 'variables 4'];
  await expect.poll(asked).toEqual(before);

  await viewer.request('next', { threadId: 0 });
  await viewer.stop(2);
  await viewer.request('scripted/finish');
  await viewer.request('next', { threadId: 0 });
  await history.find(({ moments }) => moments.some(({ index }) => index === 3));
  expect(await asked()).toEqual([...before, 'next', 'variables 1', 'next', 'variables 1']);
  expect(JSON.stringify(history.messages)).not.toContain('"late"');
});

test.for([
  ['Node', 'main.js', 'const all = process.env, box = { in: { n: 7 } };\nbox.in.n++; // BREAK', ['box', 'in', 'n'], []],
  [
    'Python',
    'main.py',
    'from os import environ as all\nbox = [[7]]\nprint(box)  # BREAK',
    ['box', '0', '0'],
    ['debugpy'],
  ],
  [
    'C',
    'main.c',
    'int main(int argc, char **argv, char **envp) {\n  int box[1][1] = {{7}};\n  return box[0][0]; // BREAK\n}',
    ['box', '[0]', '[0]'],
    ['cc', 'lldb-dap'],
  ],
])('%s: the history has no listing of the environment', SLOW, async ([type, name, text, deep, tools], { skip }) => {
  if (lacking(...tools)) skip();
  const run = await captured({ [name]: text }, 0);
  await expect.poll(() => run.at(...deep)?.value).toBe('7');
  if (type === 'C') return expect([run.at('envp').name, run.at('envp', '*envp')]).toEqual(['envp', undefined]);
  expect(run.at('all', type === 'Node' ? 'PATH' : '_data')).toBeUndefined();
  if (type === 'Python') {
    expect(run.at('all').value).toBe('environ({...})');
    return expect(await run.value('all')).toContain('PATH');
  }

  const snapshot = await run.viewer.stop(1);
  const args = { variablesReference: variableAt(snapshot, ['all']).variablesReference };
  const guest = await (await invite(run)).join();
  expect(JSON.stringify(await guest.request('variables', args))).toContain("can't open the environment");
  const queries = [{ command: 'variables', arguments: args }];
  await run.viewer.request('stillpoint/load', { snapshotId: snapshot.id, queries });
  await expect.poll(() => run.at('all', 'PATH')).toBeDefined();
});
