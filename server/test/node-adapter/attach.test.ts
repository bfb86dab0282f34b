import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { startChild } from '../../src/process/child.ts';
import { Debugger, project } from './debugger.ts';

const FILES = { 'main.js': ['let ticks = 0;', 'setInterval(() => {', '  console.log(++ticks);', '}, 10);'] };

async function running(flag = '--inspect') {
  const folder = project(FILES);
  const child = await startChild({ command: process.execPath, args: [`${flag}=127.0.0.1:0`, 'main.js'], cwd: folder });
  onTestFinished(() => child.stop());
  await expect.poll(() => child.errorTail).toMatch(/:\d+\//);
  const attach = async (line) => {
    const d = new Debugger(folder);
    await d.ask('initialize');
    await d.ask('attach', { address: '127.0.0.1', port: /:(\d+)\//.exec(child.errorTail)[1] });
    await d.take('initialized');
    await d.breakAt('main.js', [line]);
    await d.ask('configurationDone');
    return d;
  };
  return { child, attach };
}

test('detaching leaves the program running, and terminateDebuggee ends it', async () => {
  const { child, attach } = await running();
  const first = await attach(3);
  expect((await first.stopped()).at).toBe('main.js:3');
  const ticks = Number((await first.eval('ticks')).result);
  await first.ask('disconnect');
  await first.adapterExit;
  const second = await attach({ line: 3, condition: `ticks > ${ticks + 2}`, hitCondition: '2' });
  await second.stopped();
  await second.ask('disconnect', { terminateDebuggee: true });
  expect((await child.exited).code).toBe(143);
});

test('a program that waits gets its breakpoints before it runs, and its end ends the session', async () => {
  const { child, attach } = await running('--inspect-brk');
  const d = await attach(2);
  expect(await d.stopped()).toMatchObject({ reason: 'entry', at: 'main.js:1' });
  expect(await d.move('continue')).toMatchObject({ reason: 'breakpoint', at: 'main.js:2' });
  await child.stop();
  await d.take('terminated');
});

test('the host is always called localhost, since Node refuses any other name', async () => {
  const server = createServer(({ headers }, response) => {
    hosts.push(headers.host);
    response.end(JSON.stringify([{ webSocketDebuggerUrl: 'ws://localhost/id' }]));
  });
  const hosts = [];
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const attaching = new Debugger('').ask('attach', { address: '127.0.0.1', port: server.address().port });
  await expect(attaching).rejects.toThrow('Unexpected server response');
  expect(hosts).toEqual(['localhost', 'localhost']);
});

test('a port with something else on it, or nothing, is named', async () => {
  const server = createServer((_request, response) => response.end('hello'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const attach = (more) => new Debugger('').ask('attach', { address: '127.0.0.1', port, ...more });
  await expect(attach()).rejects.toThrow(`127.0.0.1:${port} is not a Node inspector`);
  await expect(attach({ port: 70_000 })).rejects.toThrow('"port" must be a whole number');
  await once(server.close(), 'close');
  await expect(attach({ timeout: 1000 })).rejects.toThrow('nothing listens there');
});
