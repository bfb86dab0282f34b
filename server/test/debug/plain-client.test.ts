// A DAP client that we didn't write, with only its transport changed, drives sessions through the gateway.
import { PassThrough, Writable } from 'node:stream';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { expect, test } from 'vitest';
import { FrameReader, frame } from '../../src/process/framing.ts';
import { openGateway, scripted } from '../support/gateway.ts';
import { descendants, survivors } from '../support/processes.ts';
import { lacking } from '../support/toolchains.ts';

async function clientOf(gateway, type) {
  const { socket } = await gateway.connect('dap');
  const incoming = new PassThrough();
  socket.on('message', (data) => incoming.write(frame(data.toString())));
  const reader = new FrameReader(
    (text) => socket.send(text),
    () => {},
  );
  const client = new DebugClient('', '', type);
  client.defaultTimeout = 30_000;
  client.connect(incoming, new Writable({ write: (chunk, _, done) => done(reader.push(chunk)) }));
  return Object.assign(client, { socket });
}

const programs = [
  ['node', 'main.js', "let n = 20;\nn += 1;\nn *= 2;\nconsole.log('result', n);\n", ''],
  ['debugpy', 'main.py', "n = 20\nn += 1\nn *= 2\nprint('result', n)\n", lacking('debugpy')],
];

for (const [type, file, text, skipped] of programs) {
  test.skipIf(skipped)(`it debugs ${file} on ${type}, while a page watches`, async () => {
    const gateway = await openGateway({ [file]: text });
    const page = await gateway.join();
    const client = await clientOf(gateway, type);
    const path = gateway.path(file);
    let output = '';
    client.on('output', ({ body }) => {
      output += body.category === 'stdout' ? body.output : '';
    });

    // Node binds a breakpoint when its file is loaded, so it is pending at first.
    await client.hitBreakpoint(
      { program: path, console: 'internalConsole' },
      { path, line: 2, verified: type !== 'node' },
    );
    const [{ id: threadId }] = (await client.threadsRequest()).body.threads;
    const [{ body }] = await Promise.all([
      client.assertStoppedLocation('step', { path, line: 3 }),
      client.nextRequest({ threadId }),
    ]);
    const frameId = body.stackFrames[0].id;
    const [{ variablesReference }] = (await client.scopesRequest({ frameId })).body.scopes;
    expect((await client.variablesRequest({ variablesReference })).body.variables).toContainEqual(
      expect.objectContaining({ name: 'n', value: '21' }),
    );
    expect((await client.evaluateRequest({ expression: 'n + 1', frameId })).body.result).toBe('22');
    await expect(client.stepBackRequest({ threadId })).rejects.toThrow('does not support stepBack');
    expect((await page.stop(2)).reason).toBe('step');

    await Promise.all([client.waitForEvent('terminated'), client.continueRequest({ threadId })]);
    await client.disconnectRequest();
    expect(output).toContain('result 42');
    expect((await page.ended()).problem).toBeUndefined();
  });
}

test('its session ends with its socket', async () => {
  const gateway = await openGateway({ 'main.js': 'let n = 1;\nn++;\n' });
  const client = await clientOf(gateway, 'node');
  const path = gateway.path('main.js');
  await client.hitBreakpoint({ program: path }, { path, line: 2, verified: false });
  const started = descendants(process.pid).filter(({ command }) => /node-adapter|main\.js/.test(command));
  expect(started).toHaveLength(2);
  client.socket.terminate();
  await expect.poll(() => survivors(started)).toEqual([]);
});

test('an unknown adapter, or lines counted from 0, are refused with the cause', async () => {
  const client = await clientOf(await openGateway(), 'cobol');
  await expect(client.initializeRequest()).rejects.toThrow('"cobol"');
  await expect(client.initializeRequest({ adapterID: 'node', linesStartAt1: false })).rejects.toThrow('linesStartAt1');
});

test('a reverse request that the gateway does not know reaches the client, and its answer the adapter', async () => {
  const gateway = await openGateway({ 'a.script': '' }, { preset: scripted() });
  const client = await gateway.connect('dap');
  await client.request('initialize', { adapterID: 'scripted' });
  await client.request('evaluate', { expression: 'ask', context: 'repl' });
  const { seq, command } = await client.find(({ type }) => type === 'request');
  client.send({ seq: 99, type: 'response', request_seq: seq, command, success: true, body: { answer: 7 } });
  expect(await client.event('scripted/answered')).toMatchObject({ command: 'scripted/question', body: { answer: 7 } });
});
