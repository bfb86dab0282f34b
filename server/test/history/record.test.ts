import { describe, expect, test } from 'vitest';
import { stackOf } from '#shared/debug/snapshot.ts';
import { javascript } from '../../src/presets/javascript.ts';
import { debug } from '../support/debugging.ts';
import { lacking } from '../support/toolchains.ts';
import { pastOf, record, SLOW, variableAt } from './programs.ts';

const NODE = `const { twice } = require('library');
const { square } = require('./square.js');
let total = 0;
for (const n of [1, 2]) {
  total += square(n);
  console.log('total', total);
}
twice(() => {
  total += 10;
});
setTimeout(async () => {
  await null;
  total += 100;
  console.log('last', total);
}, 5);
`;
const nodeFiles = {
  'main.js': NODE,
  'square.js': 'function square(n) {\n  return n * n;\n}\nexports.square = square;\n',
  'node_modules/library/index.js': 'exports.twice = (call) => {\n  call();\n  call();\n};\n',
};
const FOREVER = 'let n = 0;\nwhile (true) {\n  n++; // BREAK\n}\n';

const launchJson = (configuration) =>
  JSON.stringify({ configurations: [{ request: 'launch', name: 'test', ...configuration }] });
const breakAt = (file, line) => (gateway) => [
  { id: 'b', kind: 'source', enabled: true, path: gateway.path(file), line },
];
const shown = async (viewer) => (await viewer.event('stillpoint/snapshot')).snapshot;

/** The line of the step that printed each of these texts. */
async function printedBy({ viewer }, past, texts) {
  await expect.poll(() => viewer.output).toContain(texts.at(-1));
  const entries = viewer.bodies('stillpoint/output').flatMap(({ entries }) => entries);
  return texts.map((text) => past.at(entries.find((entry) => entry.text.includes(text)).after).place.line);
}

describe('Node', () => {
  test('goes through the user’s files, a library’s callbacks, a timer and an await, and tells pages only of progress', async () => {
    const run = await record(nodeFiles);
    const { ended, stops, past, values } = await run.done();
    expect([ended, stops]).toEqual(['finished', past.moments.length]);
    const places = past.moments.map(({ place }) => `${place.source.includes('square') ? 's' : ''}${place.line}`);
    expect(places.join(' ')).toBe('1 2 s4 3 4 5 s2 6 4 5 s2 6 4 8 9 10 9 10 11 12 13 14 15');
    expect(values(9, 'total')).toEqual(['5', '15']);
    expect(values(14, 'total')).toEqual(['125']);
    expect(await printedBy(run, past, ['total', 'last'])).toEqual([6, 14]);
    expect(run.viewer.bodies('stillpoint/snapshot')).toEqual([]);
    expect(run.viewer.bodies('stillpoint/session').filter(({ session }) => session.phase === 'paused')).toEqual([]);
  });

  test('follows an npm script into its modules', SLOW, async () => {
    const files = {
      'main.mjs': "import { add } from './add.mjs';\nconst sum = add(1, 2);\nconsole.log(sum);\n",
      'add.mjs': 'export function add(a, b) {\n  return a + b;\n}\n',
      'package.json': JSON.stringify({ scripts: { go: 'node main.mjs' } }),
      '.vscode/launch.json': launchJson({ type: 'node', runtimeExecutable: 'npm', runtimeArgs: ['run', 'go'] }),
    };
    const { ended, lines, values } = await (
      await record(files, undefined, { start: { configuration: 'test' } })
    ).done();
    expect([ended, lines]).toEqual(['finished', [2, 2, 3]]);
    expect(values(3, 'sum')).toEqual(['3']);
  });

  test.each(['steps', 'breakpoints'])(
    'a cancel of %s at the npm script pauses its waiting child',
    SLOW,
    async (mode) => {
      const files = {
        'main.js': "setInterval(() => {}, 1e9);\nconsole.log('ready');\n",
        'package.json': JSON.stringify({ scripts: { go: 'node main.js' } }),
        '.vscode/launch.json': launchJson({ type: 'node', runtimeExecutable: 'npm', runtimeArgs: ['run', 'go'] }),
      };
      const { viewer, info } = await record(files, { mode }, { start: { configuration: 'test' } });
      await expect.poll(() => viewer.output).toContain('ready');
      await expect.poll(() => info().stops).toBe(mode === 'steps' ? 2 : 0);
      await viewer.request('stillpoint/stopRecording', {}, { sessionId: 1 });
      expect((await viewer.event('stillpoint/snapshot')).session).toMatchObject({ parentId: 1, phase: 'paused' });
    },
  );

  test('follows a test runner into a test', SLOW, async () => {
    const files = {
      'sum.test.js':
        "const { test } = require('node:test');\ntest('sum', () => {\n  const sum = 1 + 2;\n  console.log(sum);\n});\n",
      '.vscode/launch.json': launchJson({ type: 'node', runtimeArgs: ['--test'] }),
    };
    const { ended, values } = await (await record(files, undefined, { start: { configuration: 'test' } })).done();
    expect([ended, values(4, 'sum')]).toEqual(['finished', ['3']]);
  });

  test('shows TypeScript’s own lines', SLOW, async () => {
    const main = 'enum Kind {\n  One,\n}\n\nconst sum: number = Kind.One + 2;\nconsole.log(sum);\n';
    const { lines, values } = await (await record({ 'main.ts': main })).done();
    expect(lines.slice(-2)).toEqual([5, 6]);
    expect(values(6, 'sum')).toEqual(['2']);
  });

  test('stays paused at the limit, and steps as usual from there', async () => {
    const { viewer, done } = await record({ 'main.js': FOREVER }, { mode: 'steps', limit: 20 });
    const { ended, past } = await done();
    expect([ended, past.moments.length]).toEqual(['limit', 20]);
    const snapshot = await shown(viewer);
    expect(variableAt(snapshot, ['n']).value).toBe(variableAt(past.snapshotOf(past.at(20)), ['n']).value);
    await viewer.request('continue', { threadId: 1 });
    await viewer.request('pause', { threadId: 1 });
    expect((await viewer.stop(21)).reason).toBe('pause');
  });

  test.each(['stillpoint/stopRecording', 'pause'])('records on from a stop, until %s', async (cancel) => {
    const { viewer, paused } = await debug({ 'main.js': FOREVER });
    const { send } = await paused();
    await send('stillpoint/record', { mode: 'steps' });
    await viewer.event('stillpoint/session', ({ session }) => session.recording?.stops > 5);
    expect((await viewer.request('next', { threadId: 1 })).message).toContain('being recorded');
    await send(cancel, { threadId: 1 });
    const { session, value } = await paused(2);
    expect(session).toMatchObject({ phase: 'paused', recording: { ended: 'cancelled' } });
    expect(Number(await value('n'))).toBeGreaterThan(1);
    expect((await viewer.request('stillpoint/stopRecording')).message).toBe('Nothing is being recorded.');
  });

  test('waits for input, and can be cancelled meanwhile', async () => {
    const main = "process.stdin.once('data', (line) => {\n  console.log('got ' + line);\n});\nconsole.log('ready');\n";
    const { viewer, connect, info } = await record({ 'main.js': main });
    await expect.poll(() => viewer.output).toContain('ready');
    const { terminalId } = viewer.bodies('stillpoint/session').at(-1).session;
    (await connect('terminal')).send({ type: 'input', id: terminalId, text: 'it\n' });
    await expect.poll(() => viewer.output).toContain('got it');
    await expect.poll(() => info().stops).toBe(4);
    await viewer.request('stillpoint/stopRecording');
    expect((await shown(viewer)).reason).toBe('pause');
  });

  test('a cancel before the first stop pauses the program', async () => {
    const main = "console.log('ready');\nsetInterval(() => {}, 1e9);\n";
    const { viewer } = await record({ 'main.js': main }, { mode: 'breakpoints' });
    await expect.poll(() => viewer.output).toContain('ready');
    await viewer.request('pause', { threadId: 1 });
    expect((await shown(viewer)).reason).toBe('pause');
  });

  test('goes from breakpoint to breakpoint, and stays at an uncaught exception', async () => {
    const main = "for (let n = 0; n < 3; n++) {\n  Math.abs(n);\n}\nthrow new Error('no');\n";
    const run = await record({ 'main.js': main }, { mode: 'breakpoints' }, { put: breakAt('main.js', 2) });
    const { ended, lines, values } = await run.done();
    expect([ended, lines, values(2, 'n')]).toEqual(['exception', [2, 2, 2, 4], ['0', '1', '2']]);
    expect((await shown(run.viewer)).exception.description).toContain('no');
  });

  test('refuses what can’t be recorded', async () => {
    const { viewer, paused } = await debug({ 'main.js': FOREVER });
    await paused();
    expect((await viewer.request('stillpoint/record', { mode: 'steps', limit: 0 })).message).toContain('limit');
    const start = { file: 'main.js', noDebug: true, record: { mode: 'steps' } };
    expect((await viewer.request('stillpoint/start', start)).message).toContain('no stops to record');
  });

  test('the capture in bulk equals the answers to ordinary requests, at every stop', SLOW, async () => {
    const main = `class Shape { sides = 3; get area() { throw new Error('ran'); } set name(_) {} }
class Secret extends Shape { #code = 7; }
function visit(node, ...rest) {
  const seen = { node, rest, [Symbol('s')]: 1n, 'two words': -0, get lazy() { return 1; }, nothing: null };
  return seen;
}
const ring = { text: "it's\\n".repeat(300), call() { return visit(this, arguments); } };
ring.self = ring;
const kinds = [new Shape(), new Secret(), new Map([['a', { b: 1 }]]), new Map([[ring, 2]]), new Set([1, ring])];
const odd = [new Date(0), /x/g, new Uint8Array(2), Promise.resolve({ c: 1 }), new Proxy({ d: 1 }, {}), new Number(1)];
const more = { bare: Object.create(null), holes: [1, , 3], long: Array.from({ length: 150 }).fill(ring), fs: require('fs') };
more.long.label = { e: 1 };
ring.call(5);
let late = Object.assign([Symbol('t'), undefined, NaN], { extra: true });
late = 0;
`;
    const { capture } = javascript.adapters.node;
    const momentsWith = async (bulk) => {
      capture.bulk = bulk;
      const { past } = await (await record({ 'main.js': main }))
        .done()
        .finally(() => Object.assign(capture, { bulk: true }));
      return past.moments.map((moment) => {
        const { answers, threadId } = past.snapshotOf(moment);
        // Identities are handed out in another order, so each is named by where it is first met.
        const names = new Map();
        const rows = (variablesReference, frame = '') =>
          Object.entries(answers)
            .filter(([key]) => `${key} `.startsWith(`variables ${variablesReference} ${frame}`))
            .sort(([a], [b]) => a.localeCompare(b))
            .flatMap(([, { body }]) => body.variables);
        const lines = [];
        const queue = stackOf(answers, threadId).frames.flatMap(({ id, name }) =>
          (answers[`scopes ${id}`]?.body.scopes ?? []).map((scope) => [
            `${name} ${scope.name}`,
            rows(scope.variablesReference, id),
          ]),
        );
        for (const [path, variables] of queue) {
          for (const { identity, variablesReference, ...rest } of variables) {
            const here = `${path}/${rest.name}`;
            lines.push([here, rest, variablesReference > 0, names.get(identity)]);
            if (names.has(identity) || !variablesReference) continue;
            if (identity) names.set(identity, here);
            queue.push([here, rows(variablesReference)]);
          }
        }
        return lines;
      });
    };
    const [fast, ordinary] = [await momentsWith(true), await momentsWith(false)];
    expect(ordinary.at(-1).length).toBeGreaterThan(200);
    for (const [index, moment] of ordinary.entries()) expect(fast[index]).toEqual(moment);
    expect(fast).toHaveLength(ordinary.length);
  });
});

const PYTHON = `import asyncio, json
def key(n):
    return -n
async def later(total):
    await asyncio.sleep(0.001)
    return total + 100
total = 0
for n in sorted([1, 2], key=key):
    total += n
    print('total', json.dumps(total))
total = asyncio.run(later(total))
print('last', total)
`;

const GO = `package main

import (
	"fmt"
	"strings"
)

func shift(letter rune) rune {
	return letter + 1
}

func main() {
	total := 0
	for n := 2; n > 0; n-- {
		total += n
		fmt.Println("total", total)
	}
	word := strings.Map(shift, "ab")
	fmt.Println("last", word)
}
`;

const C = `#include <stdio.h>
#include <stdlib.h>
static int order(const void *a, const void *b) {
  return *(const int *)a - *(const int *)b;
}
int main(void) {
  int total = 0, pair[] = {2, 1};
  for (int n = 2; n > 0; n--) {
    total += n;
    printf("total %d\\n", total);
  }
  qsort(pair, 2, sizeof(int), order);
  printf("last %d\\n", pair[0]);
  return 0;
}
`;

const onGdb = { '.vscode/launch.json': launchJson({ type: 'gdb', program: '${file}' }) };

describe.each([
  ['Python', { 'main.py': PYTHON }, ['debugpy'], { first: 1, print: 10, callback: [3, 6], last: 12 }],
  ['Go', { 'main.go': GO }, ['go', 'dlv'], { first: 13, print: 16, callback: [9], last: 19 }],
  ['C', { 'main.c': C }, ['cc', 'lldb-dap'], { first: 7, print: 10, callback: [4], last: 13 }],
  ['C on gdb', { 'main.c': C, ...onGdb }, ['cc', 'gdb-adapter'], { first: 7, print: 10, callback: [4], last: 13 }],
])('%s', (name, files, tools, { first, print, callback, last }) => {
  const start = name.includes('gdb') ? { configuration: 'test' } : {};

  test.skipIf(lacking(...tools))('goes through the user’s code alone, callbacks too', SLOW, async () => {
    const run = await record(files, undefined, { start });
    const { ended, past, lines, values } = await run.done();
    expect(ended, run.viewer.output).toBe('finished');
    expect([...new Set(past.moments.map(({ place }) => place.source))]).toEqual([run.path(Object.keys(files)[0])]);
    expect(past.moments.filter(({ reason }) => reason.includes('breakpoint'))).toEqual([]);
    expect(lines[0]).toBe(first);
    expect(lines).toEqual(expect.arrayContaining(callback));
    expect(values(print, 'total')).toEqual(['2', '3']);
    expect(await printedBy(run, past, ['total', 'last'])).toEqual([print, last]);
  });

  test.skipIf(lacking(...tools))('leaves nothing behind at its limit', SLOW, async () => {
    const { viewer, history, done } = await record(files, { mode: 'steps', limit: 3 }, { start });
    expect((await done()).ended).toBe('limit');
    await viewer.request('continue', { threadId: (await shown(viewer)).threadId });
    await viewer.ended();
    expect(pastOf(history).moments).toHaveLength(3);
  });
});

test.skipIf(lacking('debugpy'))('Python: every task is recorded, and a child process', SLOW, async () => {
  const main = `import asyncio, subprocess, sys
async def work(name):
    await asyncio.sleep(0)
    return name
async def both():
    return await asyncio.gather(work('a'), work('b'))
asyncio.run(both())
subprocess.run([sys.executable, 'child.py'])
`;
  const child = `${'\n'.repeat(10)}word = 'child'\nprint(word)\n`;
  const { ended, values } = await (await record({ 'main.py': main, 'child.py': child })).done();
  expect([ended, values(4, 'name'), values(12, 'word')]).toEqual(['finished', ["'a'", "'b'"], ["'child'"]]);
});

describe.each([
  ['Python', { 'main.py': 'zero = 0\nprint(1 / zero)\n' }, ['debugpy'], 2],
  ['Go', { 'main.go': 'package main\n\nfunc main() {\n\tpanic("no")\n}\n' }, ['go', 'dlv'], 4],
  ['C', { 'main.c': 'int main(void) {\n  int *none = 0;\n  return *none;\n}\n' }, ['cc', 'lldb-dap'], 3],
])('%s', (_, files, tools, line) => {
  test.skipIf(lacking(...tools))('a crash is recorded, and then shown', SLOW, async () => {
    const { viewer, done } = await record(files);
    const { ended, past } = await done();
    expect([ended, past.moments.at(-1).reason, past.moments.at(-1).place.line]).toEqual([
      'exception',
      'exception',
      line,
    ]);
    expect((await shown(viewer)).reason).toBe('exception');
  });
});
