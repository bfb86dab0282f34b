import { expect, test, vi } from 'vitest';
import { limits } from '#shared/limits.ts';
import { openGateway } from '../support/gateway.ts';
import { survivors } from '../support/processes.ts';

vi.stubEnv('SHELL', '/bin/sh');

const drawing = (client) => client.messages.filter(({ type }) => type === 'screen' || type === 'output');
const shown = (client) =>
  drawing(client)
    .map(({ text }) => text)
    .join('');
const listed = (client) => client.messages.findLast(({ type }) => type === 'list').terminals;

async function watch(gateway, id) {
  const client = await gateway.connect('terminal');
  client.send({ type: 'watch', id });
  await client.find(({ type }) => type === 'screen');
  return client;
}

async function openShell(files) {
  const gateway = await openGateway(files);
  const opener = await gateway.connect('terminal');
  opener.send({ type: 'open' });
  const { id } = await opener.find(({ type, reason }) => type === 'show' && reason === 'asked');
  const client = await watch(gateway, id);
  return { gateway, client, id, enter: (line) => client.send({ type: 'input', id, text: `${line}\r` }) };
}

test('the socket needs the token, and answers a bad message with its fault', async () => {
  const { gateway, client, id } = await openShell();
  await expect(gateway.connect('terminal', {})).rejects.toThrow('401');
  client.socket.send('{');
  client.send({ type: 'resize', id, cols: 0, rows: 1e9 });
  client.send({ type: 'input', id: 99, text: 'x' });
  client.send({ type: 'ping' });
  await client.find(({ type }) => type === 'pong');
  const problems = () => client.messages.flatMap(({ problem }) => problem?.message ?? []);
  await expect.poll(problems).toEqual([expect.stringContaining('must be JSON'), expect.stringContaining('cols')]);
});

test('a shell starts in the workspace, follows resizes, and ends with its jobs when it is closed', async () => {
  const { gateway, client, id, enter } = await openShell();
  client.send({ type: 'resize', id, cols: 133, rows: 17 });
  enter('sleep 100 & echo "$PWD $(stty size) job=$!."');
  await expect.poll(() => shown(client)).toMatch(/job=\d+\./);
  expect(shown(client)).toContain(`${gateway.root} 17 133`);
  const pid = Number(/job=(\d+)/.exec(shown(client))[1]);
  client.send({ type: 'close', id });
  await expect.poll(() => [listed(client), survivors([{ pid }])]).toEqual([[], []]);
});

test("a program's question is answered with no page to do it", async () => {
  const ask =
    "process.stdin.setRawMode(true).once('data', (it) => { console.log(JSON.stringify(String(it))); process.exit(); }); process.stdout.write('\\x1b[3;7H\\x1b[6n');";
  const { client, enter } = await openShell({ 'ask.js': ask });
  enter(`'${process.execPath}' ask.js`);
  await expect.poll(() => shown(client)).toContain('"\\u001b[3;7R"');
});

test("a page that joins gets a full-screen program's modes", async () => {
  const { gateway, client, id, enter } = await openShell();
  enter(String.raw`printf '\033[?1049h\033[?1000;1006h\033[?25l'; echo set$?`);
  await expect.poll(() => shown(client)).toContain('set0');
  const picture = shown(await watch(gateway, id));
  for (const mode of ['1049h', '1000h', '1006h', '25l']) expect(picture).toContain(`\x1b[?${mode}`);
});

test('a page that falls behind a flood is skipped, and then gets the bounded screen', async () => {
  const { gateway, client, id, enter } = await openShell();
  const quick = await watch(gateway, id);
  quick.socket.on('message', (data) => quick.send({ type: 'drawn', characters: JSON.parse(data).text?.length ?? 0 }));
  enter('seq -f %080g 40000; echo done$?');
  await expect
    .poll(() =>
      drawing(quick)
        .slice(-3)
        .map(({ text }) => text)
        .join(''),
    )
    .toContain('done0');
  const sent = shown(client).length;
  expect(sent).toBeLessThan(2 * limits.socketBacklogBytes);
  client.send({ type: 'drawn', characters: sent });
  const { text, rows } = await client.find(({ type, text }) => type === 'screen' && text.includes('done0'));
  expect(text.split('\r\n')).toHaveLength(limits.terminalLines + rows);
});
