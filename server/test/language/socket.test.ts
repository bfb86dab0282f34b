import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openGateway } from '../support/gateway.ts';
import { descendants, survivors } from '../support/processes.ts';

const serverOf = (source) => ({
  name: 'Scripted',
  servers: { scripted: { command: process.execPath, args: ['-e', source] } },
});
const SEND =
  "const send = (m) => { const t = JSON.stringify(m); return process.stdout.write('Content-Length: ' + Buffer.byteLength(t) + '\\r\\n\\r\\n' + t); };";

test('a real server answers over the socket, and ends with it', async () => {
  const { connect, root, path } = await openGateway({ 'a.ts': '' });
  const client = await connect('lsp/typescript');
  const send = (message) => client.send({ jsonrpc: '2.0', ...message });
  const uri = pathToFileURL(path('a.ts')).href;
  send({
    id: 1,
    method: 'initialize',
    params: { processId: null, rootUri: pathToFileURL(root).href, capabilities: {} },
  });
  await client.find(({ id, result }) => id === 1 && result);
  client.socket.on('message', (data) => {
    const { id, method } = JSON.parse(data);
    if (id && method) send({ id, result: null });
  });
  send({ method: 'initialized', params: {} });
  send({
    method: 'textDocument/didOpen',
    params: { textDocument: { uri, languageId: 'typescript', version: 1, text: "const é = '😀';" } },
  });
  send({ id: 2, method: 'textDocument/hover', params: { textDocument: { uri }, position: { line: 0, character: 6 } } });
  expect(JSON.stringify((await client.find(({ id, result }) => id === 2 && result)).result)).toContain('const é');

  const servers = descendants(process.pid).filter(({ command }) => command.includes('--lsp'));
  expect(servers).toHaveLength(1);
  client.socket.close();
  await expect.poll(() => survivors(servers)).toEqual([]);
});

test('stray text becomes a log message, and a crash a problem with its cause', async () => {
  const source = `${SEND} process.stdout.write('hello\\n'); send({ method: 'first' }); console.error('no memory'); process.exitCode = 2;`;
  const client = await (await openGateway({}, { preset: serverOf(source) })).connect('lsp/scripted');
  await client.closed;
  expect(client.messages).toMatchObject([
    { method: 'window/logMessage', params: { message: 'hello\n' } },
    { method: 'first' },
    { method: 'stillpoint/problem', params: { message: 'scripted exited with code 2.', detail: 'no memory' } },
  ]);
});

test('an unknown server is named', async () => {
  const client = await (await openGateway()).connect('lsp/constructor');
  await client.closed;
  expect(client.messages[0].params.message).toBe('There is no language server named "constructor".');
});

test('a page that stops reading holds the server back, and then gets every message', async () => {
  const source = `${SEND} process.stdin.once('data', () => { for (let n = 0; n < 400; n++) send({ method: 'bulk', params: { n, text: 'x'.repeat(100000) } }); });`;
  const { connect, app } = await openGateway({}, { preset: serverOf(source) });
  const client = await connect('lsp/scripted');
  client.send({ method: 'go' });
  client.socket.pause();
  const [socket] = app.websocketServer.clients;
  await expect.poll(() => socket.bufferedAmount).toBeGreaterThan(2 ** 20);
  let most = 0;
  client.socket.on('message', () => {
    most = Math.max(most, socket.bufferedAmount);
  });
  client.socket.resume();
  await expect.poll(() => client.messages.length).toBe(400);
  expect(client.messages.map(({ params }) => params.n)).toEqual([...Array(400).keys()]);
  expect(most).toBeLessThan(1.5 * 2 ** 20);
});
