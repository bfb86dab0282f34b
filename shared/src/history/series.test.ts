import { expect, test } from 'vitest';
import { pack } from './packing.ts';
import { Past } from './past.ts';
import { changesOf, valueAt } from './series.ts';

/** Each stop is its stack from the outermost call, as `[function, locals]`. Every frame sees the global `g`. */
function pastOf(stops) {
  const pieces = [];
  const keep = (value, parts) => pieces.push([pieces.length + 1, value, parts]);
  const moments = stops.map((calls, position) => {
    const stackFrames = calls.map(([name], id) => ({ id, name, source: { path: '/a' } })).reverse();
    const answers = { 'stackTrace 1 0': { body: { stackFrames } } };
    for (const [id, [, locals]] of calls.entries()) {
      if (!locals) continue;
      const variables = (values) => ({
        body: {
          variables: Object.entries(values).map(([name, value]) => ({
            name,
            value: `${value}`,
            variablesReference: 0,
          })),
        },
      });
      answers[`scopes ${id}`] = {
        body: {
          scopes: [
            { name: 'Local', variablesReference: 1 },
            { name: 'Module', variablesReference: 2 },
          ],
        },
      };
      answers[`variables 1 ${id}`] = variables(locals);
      answers[`variables 2 ${id}`] = variables({ g: position });
    }
    return { index: position + 1, sessionId: 1, threadId: 1, answers: pack(answers, keep) };
  });
  const past = new Past();
  past.apply({ pieces, moments, sources: [], first: 1 });
  return past;
}

test("a local is followed in its own call, not in a deeper one's, and a global wherever it is seen", () => {
  const past = pastOf([
    [['f', { n: 3 }]],
    [
      ['f', { n: 3 }],
      ['f', { n: 2 }],
    ],
    [['f'], ['g', { n: 9 }]],
    [['f', { n: 3 }]],
    [['f', { n: 6 }]],
    [['h', { n: 0 }]],
  ]);
  const subject = { sessionId: 1, threadId: 1, call: { name: 'f', source: '/a', height: 1 } };
  const series = (more) => past.moments.map((moment) => valueAt(past, moment, { ...subject, ...more }));
  const locals = series({ path: 'scopes/Local/n' });
  expect(locals).toEqual(['3', '3', undefined, '3', '6', undefined]);
  expect(changesOf(past.moments, locals).map(({ moment, value }) => [moment.index, value])).toEqual([
    [1, '3'],
    [5, '6'],
  ]);
  expect(series({ path: 'scopes/Module/g', shared: true })).toEqual(['0', '1', '2', '3', '4', '5']);
});
