// What the Debug Adapter Protocol allows an adapter to do, though none of the real ones here does it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { errorText } from '#shared/debug/dap.ts';
import { queryKey, stackOf, stackQuery } from '#shared/debug/snapshot.ts';
import { limits } from '#shared/limits.ts';
import { entryOfOutput } from '../../src/debug/output.ts';
import { progressAfter } from '../../src/debug/progress.ts';
import { makeFolders } from '../support/folders.ts';
import { openGateway, pausedScript, scripted } from '../support/gateway.ts';

function scripting(client) {
  return {
    emit: (event, body) => client.request('scripted/emit', { event, body }),
    answer: (command, body, events = []) => client.request('scripted/answer', { command, body, events }),
    latest: async (command) => (await client.request('scripted/latest')).body[command],
  };
}

async function paused(adapter = {}) {
  const { viewer, ...gateway } = await pausedScript(adapter);
  const put = [{ id: 'b', kind: 'source', enabled: true, path: gateway.path('a.script'), line: 2 }];
  return {
    ...gateway,
    ...scripting(viewer),
    viewer,
    setBreakpoint: () => viewer.request('stillpoint/editBreakpoints', { put }),
    binding: () => viewer.bodies('stillpoint/breakpoints').at(-1).breakpoints[0].binding,
  };
}

test('threads that a continue says it left behind stay stopped, though all had stopped together', async () => {
  const { viewer, emit, answer } = await paused();
  await answer('threads', { threads: [0, 1].map((id) => ({ id, name: `${id}` })) });
  await emit('stopped', { reason: 'breakpoint', threadId: 0, allThreadsStopped: true });
  await viewer.stop(2);
  expect((await viewer.request('continue', { threadId: 0 })).body.allThreadsContinued).toBe(false);
  const { threads } = viewer.bodies('stillpoint/session').at(-1).session;
  expect(threads.map(({ stopped }) => stopped)).toEqual([undefined, 'pause']);
  expect((await viewer.stop(3)).threadId).toBe(1);
});

test('a stop that keeps the focus is shown if it is of the thread in focus', async () => {
  const { viewer, emit } = await paused();
  await emit('stopped', { reason: 'breakpoint', threadId: 1, preserveFocusHint: true });
  await emit('stopped', { reason: 'goto', threadId: 0, preserveFocusHint: true });
  expect(await viewer.stop(2)).toMatchObject({ threadId: 0, reason: 'goto' });
});

test('a breakpoint that is bound while other names of its file are sought stays bound', async () => {
  const sourcesLike = async (path, evaluate) => evaluate('sources').then(() => [path]);
  const { viewer, answer, setBreakpoint, binding } = await paused({ sourcesLike });
  await answer('setBreakpoints', { breakpoints: [{ id: 7, verified: false }] });
  const bound = { reason: 'changed', breakpoint: { id: 7, verified: true, line: 3 } };
  await answer('evaluate', { result: '' }, [{ event: 'breakpoint', body: bound }]);
  await setBreakpoint();
  await viewer.event('breakpoint');
  await expect.poll(binding).toEqual({ verified: true, line: 3 });
});

test("a source's own data goes back to the adapter with each request about it", async () => {
  const { viewer, path, emit, latest, setBreakpoint, binding } = await paused();
  await emit('output', { output: 'x', source: { path: path('a.script'), adapterData: { unit: 4 } } });
  await emit('output', { output: 'x', source: { path: path('a.script'), sourceReference: 9, adapterData: 0 } });
  await setBreakpoint();
  await expect.poll(binding).toEqual({ verified: true });
  expect((await latest('setBreakpoints')).source.adapterData).toEqual({ unit: 4 });
  await viewer.request('source', { sourceReference: 9, source: { sourceReference: 9 } });
  expect((await latest('source')).source).toEqual({ sourceReference: 9, adapterData: 0 });
});

test('an exception filter that the adapter refuses is told of, and one that is pending is not', async () => {
  const { viewer, emit, answer } = await paused();
  const breakpoints = [
    { verified: false, reason: 'pending', message: 'Not loaded yet.' },
    { verified: false, message: 'No such class.' },
  ];
  await answer('setExceptionBreakpoints', { breakpoints });
  const exceptionBreakpointFilters = ['Thrown', 'Caught'].map((label) => ({ filter: label, label, default: true }));
  await emit('capabilities', { capabilities: { exceptionBreakpointFilters } });
  await expect.poll(() => viewer.output).toBe('Caught: No such class.');
});

test('the styling of a value is not shown as text', async () => {
  const { viewer, emit, answer } = await paused();
  await answer('variables', { variables: [{ name: 'n', value: '\x1b[33m5\x1b[0m', variablesReference: 0 }] });
  const value = async () => (await viewer.request('variables', { variablesReference: 1 })).body.variables[0].value;
  expect(await value()).toBe('\x1b[33m5\x1b[0m');
  await emit('capabilities', { capabilities: { supportsANSIStyling: true } });
  expect(await value()).toBe('5');
});

test('an ordinary client gets only the optional events that it asked for, and says how to disconnect', async () => {
  const folders = makeFolders();
  const trace = folders.path('trace');
  const gateway = await openGateway({}, { preset: scripted(), folders, trace });
  const client = await gateway.connect('dap');
  await client.request('initialize', { adapterID: 'scripted', supportsMemoryEvent: true });
  const body = { progressId: 'p', title: 'Work', memoryReference: '0x1', offset: 0, count: 1 };
  for (const event of ['progressStart', 'progressUpdate', 'progressEnd', 'invalidated', 'memory'])
    await scripting(client).emit(event, body);
  expect(client.messages.flatMap(({ event }) => event ?? [])).toEqual(['memory']);
  const how = { restart: true, terminateDebuggee: false, suspendDebuggee: true };
  await client.request('disconnect', how);
  const traced = readFileSync(trace, 'utf8').split('\n');
  expect(JSON.parse(traced.find((line) => line.includes('"disconnect"'))).message.arguments).toEqual(how);
});

test('a stack of exactly one page is whole when the adapter sends the same frames for the next', () => {
  const stackFrames = Array.from({ length: limits.framesPerPage }, (_, id) => ({ id, name: 'f', line: 1, column: 1 }));
  const answers = Object.fromEntries(
    [0, stackFrames.length].map((start) => [queryKey(stackQuery(1, start)), { body: { stackFrames } }]),
  );
  expect(stackOf(answers, 1)).toEqual({ frames: stackFrames, depth: stackFrames.length });
});

test.each(['log', 'error', 'notice', 'input'])('output of the unknown category %s counts as console', (category) => {
  expect(entryOfOutput({ category, output: 'x' }).category).toBe('console');
});

test('an update of progress keeps the message that it omits, and not the percentage', () => {
  const begun = [{ progressId: 'p', title: 'Work', message: 'symbols', percentage: 40 }];
  expect(progressAfter(begun, { event: 'progressUpdate', body: { progressId: 'p' } })).toEqual([
    { progressId: 'p', title: 'Work', message: 'symbols' },
  ]);
});

test.each([
  [{ message: 'notStopped' }, 'The program is not paused.'],
  [{ message: 'cancelled' }, 'The evaluate request was cancelled.'],
  [{ body: { error: { format: 'No {constructor} of {a}.', variables: { a: 'A' } } } }, 'No {constructor} of A.'],
  [
    { body: { error: { format: 'No licence.', url: 'https://example.com/why' } } },
    'No licence. https://example.com/why',
  ],
])('the refusal %j reads as a sentence', (response, text) => {
  expect(errorText({ command: 'evaluate', success: false, ...response })).toBe(text);
});
