import { PassThrough } from 'node:stream';
import { expect, onTestFinished, vi } from 'vitest';
import { queryKey, stackOf } from '#shared/debug/snapshot.ts';
import { childrenOf } from '#shared/debug/value-tree.ts';
import { recordSchema } from '#shared/history/record.ts';
import { limits } from '#shared/limits.ts';
import { AdapterClient } from '../../src/debug/adapter.ts';
import { tidy } from '../../src/debug/capture.ts';
import { ConsoleLog } from '../../src/debug/console-log.ts';
import { SourceTexts } from '../../src/debug/source-texts.ts';
import { Stops } from '../../src/debug/stops.ts';
import { deepen } from '../../src/history/deepen.ts';
import { History } from '../../src/history/history.ts';
import { Recording } from '../../src/history/recording.ts';
import { Traffic } from '../../src/inspector/traffic.ts';
import { makeFolders } from '../support/folders.ts';
import { amount, failing, times, wait } from './edges.ts';

const frame = (id) => ({ id, name: 'f', line: 1, source: { path: '/a.js' } });
const variable = (variablesReference, more = {}) => ({ name: 'v', value: '', variablesReference, ...more });

amount('childrenPerPage', (indexedVariables) => {
  const [first] = childrenOf({}, { kind: 'variable', path: '', variable: variable(1, { indexedVariables }) });
  return first.kind !== 'range';
});
amount('framesPerPage', (depth) => {
  const stackFrames = times(Math.min(depth, stackOf({}, 1).more.arguments.levels), frame);
  return !stackOf({ 'stackTrace 1 0': { body: { stackFrames, totalFrames: depth } } }, 1).more;
});
amount('valueCharacters', (n) => !tidy({ command: 'evaluate' }, { result: 'x'.repeat(n) }).result.endsWith('…'));

function consoleKeeps(text) {
  const log = new ConsoleLog();
  log.append({ sessionId: 1, category: 'stdout', text });
  return !log.read(log.start, 1).dropped;
}
amount('consoleLines', (n) => consoleKeeps('\n'.repeat(n)));
amount('consoleCharacters', (n) => consoleKeeps('x'.repeat(n)));

function inspected(lengths) {
  const traffic = new Traffic();
  const tap = traffic.tap({ protocol: 'lsp', name: 'server', detail: '', send() {} });
  for (const length of lengths) tap.note('from', 'x'.repeat(length));
  return traffic.since(0, Infinity).passages;
}
amount('inspectorMessages', (n) => inspected(times(n, () => 1)).length === n);
amount('inspectorMessageCharacters', (n) => inspected([n])[0].text.length === n);
amount('inspectorCharacters', (n) => inspected([...times(31, () => 2 ** 19), n - 31 * 2 ** 19]).length === 32);

amount('followedSourceBytes', (n) => {
  const { write, remove } = makeFolders();
  onTestFinished(remove);
  const texts = new SourceTexts({ rootOf: () => true, truePath: (path) => path }, { track() {} });
  return texts.anchor({ kind: 'source', path: write('a.js', 'a\n'.padEnd(n)), line: 1 }).statement === 'a';
});

/** The size of a history whose stops have descriptions of these lengths. */
function sizeWith(lengths) {
  const history = new History();
  for (const [stop, length] of lengths.entries()) {
    const snapshot = { id: stop, stop, threadId: 1, reason: 'step', text: 'x'.repeat(length), answers: {} };
    history.note({ session: { id: 1, name: 'a', type: 'node' }, threads: [], watches: [], snapshot, read() {} });
  }
  return history.size;
}
amount('historyStops', (n) => {
  const kept = sizeWith(times(n, () => 0)).stops === n;
  expect(recordSchema.safeParse({ mode: 'steps', limit: n }).success).toBe(kept);
  return kept;
});
amount('historyBytes', (n) => sizeWith([n - sizeWith([0, 0]).bytes, 0]).stops === 2);
amount('recordedStops', (n) => {
  const recording = new Recording();
  recording.begin({ mode: 'steps' });
  return times(n - 1, () => recording.count({})).every(Boolean);
});

/** What deeper capture asks about a stop, given the children of each reference. Its clock moves only when told to. */
async function captured(childrenOf, frames = 1) {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const answers = { 'stackTrace 1 0': { body: { stackFrames: times(frames, frame) } } };
  const asked = [];
  const ask = async (query) => {
    const { variablesReference } = query.arguments;
    asked.push(query.arguments);
    const body = variablesReference ? { variables: childrenOf(variablesReference) } : { scopes: [variable(1)] };
    answers[queryKey(query)] = { body };
    return true;
  };
  await deepen({ answers, threadId: 1, adapter: {}, opensObjects: true, ask });
  return (wanted) => asked.some((one) => Object.entries(wanted).every(([key, value]) => one[key] === value));
}
amount('deepFrames', async (n) => (await captured(() => [], n))({ frameId: n - 1 }));
amount('deepLevels', async (n) => (await captured((at) => [variable(at + 1)]))({ variablesReference: n + 1 }));
// The scopes and the locals are lists too.
amount('deepLists', async (n) => {
  const asked = await captured((at) => (at === 1 ? times(n - 2, (index) => variable(index + 3)) : []));
  return asked({ variablesReference: n });
});
// The scope is a value, and so is the last, which is in an object of its own.
amount('deepValues', async (n) => {
  const asked = await captured((at) => (at === 1 ? times(n - 2, (index) => variable(index ? 0 : 2)) : [variable(0)]));
  return asked({ variablesReference: 2 });
});
amount('deepElements', async (n) => {
  const asked = await captured((at) => (at === 1 ? [variable(2, { indexedVariables: n })] : []));
  return asked({ start: n - 1 - ((n - 1) % limits.childrenPerPage) });
});
amount('deepMs', async (ms) => {
  const slowly = (at) => (at === 1 && vi.advanceTimersByTime(ms) ? [variable(2)] : []);
  return (await captured(slowly))({ variablesReference: 2 });
});

wait('snapshotWaitMs', 1, () => {
  const send = (command) => (command === 'stackTrace' ? { stackFrames: [frame(1)] } : new Promise(() => {}));
  const stops = new Stops({
    adapter: { send, entry: {} },
    interest: () => ({ watches: [], expansions: [] }),
    ...Object.fromEntries(
      ['record', 'listThreads', 'snapshotReady', 'keep', 'opensObjects'].map((name) => [name, vi.fn()]),
    ),
  });
  onTestFinished(() => stops.leave());
  stops.arrive({ threadId: 1, reason: 'step' });
  return () => stops.paused;
});

/** An adapter that never answers, and what the user is told of it. */
function silent() {
  const misbehaved = vi.fn();
  const transport = { input: new PassThrough(), output: new PassThrough(), errorTail: () => '' };
  const listener = new Proxy({ misbehaved }, { get: (own, name) => own[name] ?? (() => {}) });
  return { misbehaved, adapter: new AdapterClient({ name: 'It' }, transport, listener, String) };
}
wait('adapterStartMs', 1, () => failing('It did not answer within', silent().adapter.initialize('it')));
wait('adapterAnswerMs', 1, () => {
  const { adapter, misbehaved } = silent();
  void adapter.send('threads');
  return () => `${misbehaved.mock.calls}`.includes('has not answered threads');
});
