import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stackOf } from '#shared/debug/snapshot.ts';
import { scopeNodes, valueRows } from '#shared/debug/value-tree.ts';
import { Past } from '#shared/history/past.ts';
import { History, newCursor } from '../../src/history/history.ts';
import { openGateway } from '../support/gateway.ts';

function stopWith(stop, value) {
  const answers = {
    'stackTrace 1 0': { body: { stackFrames: [{ id: stop, name: 'main', line: stop, source: { path: '/a.js' } }] } },
    [`scopes ${stop}`]: { body: { scopes: [{ name: 'Local', variablesReference: stop }] } },
    [`variables ${stop} ${stop}`]: { body: { variables: [{ name: 'n', value, variablesReference: 0 }] } },
  };
  const snapshot = { id: stop, stop, threadId: 1, reason: 'step', answers };
  return { session: { id: 1, name: 'a', type: 'node' }, threads: [], watches: [], snapshot, read: () => 'text' };
}

function localsAt(past, moment) {
  const { answers, threadId } = past.snapshotOf(moment);
  const rows = valueRows(answers, scopeNodes(answers, stackOf(answers, threadId).frames[0].id), {});
  return Object.fromEntries(
    rows.filter(({ kind }) => kind === 'variable').map(({ variable }) => [variable.name, variable.value]),
  );
}

test('a reader has the latest stops with their last values, however far behind it falls', () => {
  const action = fc.oneof(
    fc.record({ stops: fc.integer({ min: 1, max: 400 }) }),
    fc.constantFrom('change', 'read', 'read', 'reset'),
  );
  fc.assert(
    fc.property(fc.array(action, { maxLength: 14 }), (actions) => {
      const history = new History({ stops: 50, bytes: Infinity });
      const cursor = newCursor();
      history.follow(cursor, () => {});
      let past = new Past();
      let values = [];
      const read = () => {
        const update = history.read(cursor, 2000);
        if (update?.reset) past = new Past();
        if (update) past.apply(JSON.parse(JSON.stringify(update)));
        return update;
      };
      for (const one of actions) {
        if (one === 'read') read();
        else if (one === 'reset') {
          values = [];
          history.reset();
        } else if (one === 'change' && values.length > 0) {
          values = values.with(-1, 'set');
          history.note(stopWith(values.length, 'set'));
        }
        for (let count = 0; count < (one.stops ?? 0); count++)
          history.note(stopWith(values.push(`${values.length % 70}`), values.at(-1)));
      }
      while (read());
      expect(past.moments.map((moment) => localsAt(past, moment).n)).toEqual(values.slice(-50));
      expect(past.moments.at(-1)?.index ?? 0).toBe(values.length);
    }),
    { seed: 7, numRuns: 40 },
  );
});

test('the bound in bytes drops the oldest stops, and their values with them', () => {
  const history = new History({ stops: Infinity, bytes: 100_000 });
  for (let stop = 1; stop <= 100; stop++) history.note(stopWith(stop, `${stop}`.padEnd(9000)));
  expect(history.size.stops).toBe(9);
  expect(history.size.bytes).toBeLessThanOrEqual(100_000);
});

test("a real run's history has its values, output and source as they were, outlasts it, and goes with the next", async () => {
  const program = "let n = 1;\ndebugger;\nconsole.log('first');\nn++;\ndebugger;\n";
  const { join, connect, path, write } = await openGateway({ 'main.cjs': program });
  const client = await join();
  await client.request('stillpoint/start', { file: path('main.cjs') });
  await client.request('continue', { threadId: (await client.stop(1)).threadId });
  write('main.cjs', 'debugger;\n');
  await client.request('continue', { threadId: (await client.stop(2)).threadId });
  await client.ended();

  const reader = await connect('history');
  const past = new Past();
  past.apply(await reader.find(({ reset }) => reset));
  expect(past.moments.map((moment) => [moment.place.line, localsAt(past, moment).n])).toEqual([
    [2, '1'],
    [5, '2'],
  ]);
  expect(past.sourceAt(past.at(2), path('main.cjs')).text).toBe(program);
  const entries = client.bodies('stillpoint/output').flatMap(({ entries }) => entries);
  expect(entries.find(({ text }) => text.includes('first')).after).toBe(1);

  await client.request('stillpoint/start', { file: path('main.cjs') });
  await reader.find((update) => update !== reader.messages[0] && update.reset);
});

test('after a restart within a session, earlier stops keep the earlier source', async () => {
  const history = new History();
  history.note(stopWith(1, ''));
  history.forgetSources(1);
  history.note({ ...stopWith(2, ''), read: () => 'edited' });
  await expect.poll(() => history.sources.length).toBe(2);
  const past = new Past();
  past.apply(history.read(newCursor()));
  expect(past.moments.map((moment) => past.sourceAt(moment, '/a.js').text)).toEqual(['text', 'edited']);
});
