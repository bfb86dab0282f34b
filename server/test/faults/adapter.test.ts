import { expect, test } from 'vitest';
import { stackOf } from '#shared/debug/snapshot.ts';
import { limits } from '#shared/limits.ts';
import { shaped } from '#shared/recording/shapes.ts';
import { frame } from '../../src/process/framing.ts';
import { shorten } from '../limits/edges.ts';
import { openGateway, scripted } from '../support/gateway.ts';
import { expectAftermath } from './aftermath.ts';

async function started(twists = {}) {
  const gateway = await openGateway({ 'a.script': 'one\ntwo\nthree\nfour\n' }, { preset: scripted({}, twists) });
  const viewer = await gateway.join();
  const put = [{ id: 'one', kind: 'source', enabled: true, path: gateway.path('a.script'), line: 3 }];
  await viewer.request('stillpoint/editBreakpoints', { put });
  await viewer.request('stillpoint/start', { file: 'a.script' });
  const stopAndCheck = async (cause = undefined) => {
    if (cause) await expect.poll(() => viewer.output).toMatch(cause);
    expect(await viewer.request('stillpoint/stop')).toMatchObject({ success: true });
    expect((await viewer.ended()).problem).toBeUndefined();
    await expectAftermath(gateway, { message: viewer.output, cause });
  };
  return { ...gateway, viewer, stopAndCheck };
}

const lineOf = ({ answers, threadId }) => stackOf(answers, threadId).frames[0]?.line;

test.each(['initialize', 'setBreakpoints', 'configurationDone', 'threads', 'stackTrace', 'scopes', 'variables'])(
  'an adapter that never answers %s is named, and Stop ends it',
  async (command) => {
    shorten({ adapterAnswerMs: 50 });
    const { stopAndCheck } = await started({ [command]: 'silent' });
    await stopAndCheck(new RegExp(`scripted has not answered ${command} for 0.05 seconds`));
  },
);

test('Stop ends an adapter that never answers launch', async () => {
  const { viewer, stopAndCheck } = await started({ launch: 'silent' });
  await viewer.event('stillpoint/session', ({ session }) => session.capabilities.supportsConfigurationDoneRequest);
  await stopAndCheck();
});

test('an adapter that never answers initialize is given up', async () => {
  shorten({ adapterStartMs: 100 });
  const run = await started({ initialize: 'silent' });
  const { problem } = await run.viewer.ended();
  await expectAftermath(run, { message: problem.message, cause: /scripted did not answer within/ });
});

test('Stop ends an adapter that falls silent in a step, and what waited on it is refused', async () => {
  shorten({ adapterAnswerMs: 50 });
  const { viewer, stopAndCheck } = await started();
  await viewer.stop(1);
  await viewer.request('scripted/twist', { '*': 'silent' });
  const waiting = [viewer.request('next', { threadId: 0 }), viewer.request('pause', { threadId: 0 })];
  await stopAndCheck(/has not answered next/);
  for (const response of await Promise.all(waiting)) expect(response.message).toBe('The debug adapter has ended.');
});

test.each(['twice', 'backwards'])('an adapter that answers everything %s is stepped as any other', async (twist) => {
  const { viewer, stopAndCheck } = await started({ '*': twist });
  for (const line of [1, 2, 3]) {
    expect(lineOf(await viewer.stop(line))).toBe(line);
    const echoes = await Promise.all([1, 2, 3].map((n) => viewer.request('scripted/echo', { n })));
    expect(echoes.map(({ body }) => body.n)).toEqual([1, 2, 3]);
    expect(await viewer.request('next', { threadId: 0 })).toMatchObject({ success: true });
  }
  const answered = viewer.messages.flatMap(({ request_seq }) => request_seq ?? []);
  expect(answered).toEqual([...new Set(answered)]);
  await stopAndCheck();
});

test('broken frames and invalid JSON are shown, and the session goes on', async () => {
  const { viewer, stopAndCheck } = await started();
  await viewer.stop(1);
  const ignored = 'scripted sent a message that was ignored, since it is not DAP: ';
  for (const [text, shown] of [
    [frame('{"type":"event",'), `${ignored}{"type":"event",`],
    [frame('null'), `${ignored}null`],
    [frame('{"type":"response"}'), `${ignored}{"type":"response"}`],
    [frame('?'.repeat(1e6)), `${ignored}${'?'.repeat(200)}…`],
    [frame('{"type":"event","event":"thread"}'), 'since its thread event has no threadId'],
    ['Content-Length: -5\r\n\r\n{}', 'Content-Length: -5'],
    ['Content-Length: 2\r\n\r\n{"too":"short"}', 'too":"short"}'],
  ]) {
    await viewer.request('scripted/write', { text });
    await expect.poll(() => viewer.output).toContain(shown);
  }
  await viewer.request('next', { threadId: 0 });
  expect(lineOf(await viewer.stop(2))).toBe(2);
  await stopAndCheck();
});

test('a frame that never ends swallows the answers, which is said, and Stop still works', async () => {
  shorten({ adapterAnswerMs: 50 });
  const { viewer, stopAndCheck } = await started();
  await viewer.stop(1);
  void viewer.request('scripted/write', { text: `Content-Length: ${limits.messageBytes}\r\n\r\n` });
  await stopAndCheck(/has not answered scripted\/write/);
});

test.each([
  ['declares a huge length', `Content-Length: ${'9'.repeat(30)}\r\n\r\n`, /announced a message of 9+ bytes/],
  [
    'nests a value without end',
    frame(`{"type":"event","event":"x","body":${'['.repeat(1e5)}${']'.repeat(1e5)}}`),
    /could not be used/,
  ],
])('an adapter that %s ends its own session only', async (_name, text, cause) => {
  const run = await started();
  await run.viewer.stop(1);
  await run.viewer.request('scripted/write', { text });
  await expectAftermath(run, { message: (await run.viewer.ended()).problem.message, cause });
});

/** `sample` with each of its parts in turn replaced by each kind of nonsense. */
function* spoilt(sample) {
  yield* [null, -1.5, 'text', [null], { toString: 1 }];
  if (typeof sample !== 'object') return;
  for (const [key, part] of Object.entries(sample))
    for (const other of spoilt(part)) yield Object.assign(structuredClone(sample), { [key]: other });
}

const source = { name: 'a', path: '/a', sourceReference: 0 };
const filters = { exceptionBreakpointFilters: [{ filter: 'all', label: 'All', default: true }] };
const EVENTS = {
  stopped: { reason: 'exception', threadId: 0, description: 'a', text: 'b' },
  continued: { threadId: 0 },
  thread: { reason: 'started', threadId: 0 },
  output: { output: 'a', category: 'stdout', group: 'start', source, line: 1, variablesReference: 1 },
  breakpoint: { reason: 'changed', breakpoint: { id: 1, verified: true, line: 1, message: 'a' } },
  capabilities: { capabilities: { ...filters, supportsExceptionInfoRequest: true } },
  invalidated: { areas: ['stacks'] },
  process: { systemProcessId: 1 },
  progressStart: { progressId: 'a', title: 'a' },
  exited: { exitCode: 0 },
};
const ANSWERS = {
  threads: { threads: [{ id: 0, name: 'a' }] },
  stackTrace: { stackFrames: [{ id: 1, name: 'a', line: 1, column: 1, source }], totalFrames: 1 },
  scopes: { scopes: [{ name: 'a', variablesReference: 1, presentationHint: 'locals', indexedVariables: 1 }] },
  variables: {
    variables: [{ name: 'a', value: 'b', type: 'c', variablesReference: 0, presentationHint: { kind: 'd' } }],
  },
  evaluate: { result: 'a', variablesReference: 0 },
  exceptionInfo: { exceptionId: 'a', breakMode: 'always', details: { innerException: [{ message: 'a' }] } },
  setBreakpoints: { breakpoints: [{ verified: true, line: 1, message: 'a' }] },
};

test('well-formed nonsense in any field of an event or an answer reaches no page, and stepping goes on', async () => {
  const { viewer, path, stopAndCheck } = await started();
  await viewer.stop(1);
  let seq = 1000;
  /** Quicker than a poll, for the hundreds of cases. */
  const next = (wanted) =>
    new Promise((resolve) => {
      const hear = () => wanted(viewer.messages.at(-1)) && resolve(viewer.socket.off('message', hear));
      viewer.socket.on('message', hear);
    });
  const ask = (command, args) => {
    viewer.send({ seq: ++seq, type: 'request', command, arguments: args });
    return next(({ request_seq }) => request_seq === seq);
  };
  for (const [event, sample] of Object.entries(EVENTS))
    for (const body of spoilt(sample)) await ask('scripted/emit', { event, body });
  await ask('scripted/twist', { evaluate: { body: ANSWERS.evaluate } });
  await ask('stillpoint/setWatches', { watches: ['a'] });
  const refusals = [...spoilt({ message: 'a', body: { error: { format: '{a}', variables: { a: 'b' } } } })];
  const twists = [
    ...Object.entries(ANSWERS).flatMap(([command, sample]) =>
      [...spoilt(sample)].map((body) => ({ [command]: { body } })),
    ),
    ...refusals.map((refusal) => ({ evaluate: { ...refusal, success: false } })),
  ];
  for (const twist of twists) {
    await ask('scripted/twist', { evaluate: { body: ANSWERS.evaluate }, ...twist });
    const put = [{ id: 'one', kind: 'source', enabled: true, path: path('a.script'), line: 1 + (seq % 3) }];
    if (twist.setBreakpoints) await ask('stillpoint/editBreakpoints', { put });
    if (twist.evaluate) await ask('evaluate', { expression: 'a', context: 'repl' });
    const text = `${seq}`;
    const shown = next(({ body }) => body?.snapshot?.text === text);
    await Promise.all([shown, ask('scripted/emit', { event: 'stopped', body: { ...EVENTS.stopped, text } })]);
  }

  // A recording's shapes are a second opinion on what panels can take.
  const faults = new Set();
  const how = { fault: (field) => faults.add(field) };
  const asWhole = (value) => JSON.parse(JSON.stringify(value).replaceAll(':-1.5', ':1'));
  for (const { session, snapshot } of asWhole(viewer.bodies('stillpoint/snapshot'))) {
    shaped('context', { session, threads: session.threads, watches: [] }, how);
    for (const { body = {} } of Object.values(snapshot.answers))
      for (const [table, key] of Object.entries({ frame: 'stackFrames', scope: 'scopes', variable: 'variables' }))
        for (const item of body[key] ?? []) shaped(table, item, how);
  }
  expect([...faults]).toEqual([]);
  const ours = viewer.messages.filter(({ event }) => /^stillpoint\/(output|breakpoints|snapshot|answers)/.test(event));
  expect(JSON.stringify(ours)).not.toMatch(/\[object |Cannot (read|convert)|is not a function/);
  await viewer.request('scripted/twist', {});
  expect(await viewer.request('next', { threadId: 0 })).toMatchObject({ success: true });
  await viewer.event('stillpoint/snapshot', ({ snapshot }) => snapshot.reason === 'step' && lineOf(snapshot) === 2);
  await stopAndCheck();
});
