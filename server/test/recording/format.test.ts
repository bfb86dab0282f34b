import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stackOf } from '#shared/debug/snapshot.ts';
import { scopeNodes, valueRows, watchNodes } from '#shared/debug/value-tree.ts';
import { Failure } from '#shared/errors.ts';
import { leaveOut } from '#shared/recording/leave-out.ts';
import { namesIn } from '#shared/recording/names.ts';
import { entriesOf, pastOf } from '#shared/recording/playback.ts';
import { readRecording } from '#shared/recording/read.ts';
import { writeRecording } from '#shared/recording/write.ts';
import { stopsOf, textOf } from './support.ts';

const sample = readFileSync(new URL('../samples/recording-1.stillpoint', import.meta.url));
const lines = textOf(sample).trimEnd().split('\n');
const packed = (some) => gzipSync(some.join('\n'));
const withRows = (...rows) => packed([...lines.slice(0, -1), ...rows.map((row) => JSON.stringify(row)), '["end"]']);
const sampled = await readRecording('sample', sample);
const [firstStop] = sampled.stop;

test('a recording of version 1 opens, and is written as it was read', async () => {
  const stops = stopsOf(sampled);
  expect(stops.map(({ line, values }) => [line, values.total])).toEqual([
    [5, '0'],
    [5, '3'],
    [5, '7'],
  ]);
  expect(stops[2].inside('seen')).toMatchObject({ 0: '3', 1: '7' });
  expect(sampled.source[0]).toMatchObject({ key: 'sum.js', text: expect.stringContaining('total += item') });
  expect(entriesOf(sampled)[0]).toMatchObject({ text: expect.stringMatching(/^total .*3/), after: 1 });
  expect(await readRecording('again', await writeRecording(sampled))).toEqual(sampled);
});

const repeated = (member, times) => Buffer.concat([packed([lines[0], '']), ...Array(times).fill(gzipSync(member))]);
const megabyte = `["output",{"sessionId":1,"category":"stdout","text":""}]${' '.repeat(2 ** 20)}\n`;

test.each([
  ['empty', () => new Uint8Array(), 'is empty'],
  ['text', () => Buffer.from('<script>'), 'is not a Stillpoint recording'],
  ['another gzip file', () => gzipSync('{"a":1}\n'), 'is not a Stillpoint recording'],
  ['newer', () => packed(['{"format":"stillpoint-recording","version":2}', 'anything']), 'newer Stillpoint'],
  ['half a file', () => sample.subarray(0, sample.length / 2), 'is cut short'],
  ['no last line', () => packed(lines.slice(0, -1)), 'is cut short'],
  ['a wrong checksum', () => sample.map((byte, at) => (at === sample.length - 6 ? ~byte : byte)), 'is damaged'],
  ['a bomb', () => repeated(megabyte, 300), 'is too large: a recording may unpack to 256 MiB'],
  ['a bomb on one line', () => gzipSync(Buffer.alloc(20 * 2 ** 20, '[')), 'is too large'],
  ['a wrong type', () => withRows(['variable', { name: 'a', value: {}, variablesReference: 0 }]), 'a wrong "value"'],
  ['a missing row', () => withRows(['group', [9999]]), "an answer that it doesn't have"],
  ['a key that is no question', () => withRows(['answer', { key: '__proto__', items: [] }]), 'a wrong "key"'],
  [
    'rows that multiply',
    () =>
      withRows(
        ['group', Array(5000).fill(0)],
        ['stop', { ...firstStop, groups: Array(5000).fill(sampled.group.length) }],
      ),
    'more values than a page can show',
  ],
])('%s is refused', async (_, make, message) => {
  await expect(readRecording('x.stillpoint', make())).rejects.toThrow(new RegExp(`^x.stillpoint .*${message}`));
});

test('nothing that an adapter could be asked for is read from a file', async () => {
  const variable = { name: 'a', value: '<b>', variablesReference: 0 };
  const read = await readRecording(
    'x',
    withRows(['variable', { ...variable, memoryReference: '0x1', valueLocationReference: 3 }]),
  );
  expect(read.variable.at(-1)).toEqual(variable);
});

/** Either the file is refused, or all that the page does with it works. */
async function use(bytes) {
  const recording = await readRecording('x', bytes).catch((error) => void expect(error).toBeInstanceOf(Failure));
  if (!recording) return;
  const past = pastOf(recording);
  for (const moment of past.moments) {
    const { answers, threadId } = past.snapshotOf(moment);
    const { session, watches } = past.contextOf(moment);
    expect(session.name).toBeTypeOf('string');
    for (const { id } of stackOf(answers, threadId).frames) {
      const open = new Proxy({}, { get: (_, path) => String(path).split('/').length < 5 });
      for (const { variable } of valueRows(
        answers,
        [...scopeNodes(answers, id), ...watchNodes(answers, id, watches)],
        open,
      ))
        expect(typeof variable.name + typeof variable.value).toBe('stringstring');
    }
  }
  entriesOf(recording);
  const names = new Set(namesIn(recording).flatMap(({ name }, at) => (at % 2 ? name : [])));
  await readRecording('again', await writeRecording(leaveOut(recording, { names })));
}

function slotsOf(value) {
  return Object(value) === value ? Object.keys(value).flatMap((key) => [[value, key], ...slotsOf(value[key])]) : [];
}

test('a file with any field changed is refused or works', async () => {
  const value = fc.oneof(
    fc.nat(20),
    fc.constantFrom(undefined, -1, 2 ** 53, 'scopes 1'),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), value), { minLength: 1, maxLength: 2 });
  const changed = (all) => {
    const rows = lines.map((line) => JSON.parse(line));
    const slots = slotsOf(rows);
    for (const [at, to] of all) slots[at % slots.length][0][slots[at % slots.length][1]] = to;
    return use(packed(rows.map((row) => JSON.stringify(row))));
  };
  await fc.assert(fc.asyncProperty(changes, changed), { seed: 7, numRuns: 400 });
});

test('a file with any byte changed, or cut anywhere, is refused or works', async () => {
  const changed = async (at, flip) => {
    await use(sample.map((byte, index) => (index === at ? byte ^ flip : byte)));
    await expect(readRecording('x', sample.subarray(0, at))).rejects.toBeInstanceOf(Failure);
  };
  await fc.assert(fc.asyncProperty(fc.nat(sample.length - 1), fc.nat(255), changed), { seed: 7, numRuns: 100 });
});
