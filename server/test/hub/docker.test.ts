// The docker spawner's refusals, against a stand-in for the engine. `npm run test:deploy` has it run containers.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openDocker, whyEnded } from '../../src/hub/spawners/docker/docker.ts';
import { unframe } from '../../src/hub/spawners/docker/exec.ts';
import { makeFolders } from '../support/folders.ts';

/** An engine with no image, which answers a pull with these events and refuses to make a container. */
async function open({ image = '', events = [], listening = true }) {
  const folders = makeFolders();
  const socket = join(folders.base, 'engine');
  const requests = [];
  const server = createServer(async (request, reply) => {
    requests.push({ url: request.url, body: await text(request) });
    if (request.url === '/version') reply.end('{"Components":[{"Name":"Engine"}]}');
    else if (request.url.startsWith('/images/create')) reply.end(events.map((it) => JSON.stringify(it)).join('\r\n'));
    else reply.writeHead(request.method === 'GET' ? 404 : 500).end('{"message":"no room"}');
  });
  onTestFinished(() => {
    server.close();
    folders.remove();
  });
  if (listening) await once(server.listen(socket), 'listening');
  const steps = [];
  const env = { DOCKER_HOST: `unix://${socket}`, STILLPOINT_DOCKER_IMAGE: image };
  const options = { hubId: 'hub', stateDir: folders.stateDir, network: false, env, warn: (step) => steps.push(step) };
  const { problem } = await openDocker(options).catch((error) => error);
  return { problem, steps, requests, socket };
}

test('an engine that is not there is named', async () => {
  const { problem, socket } = await open({ listening: false });
  expect(problem.message).toContain("engine can't be reached");
  expect(problem.detail).toContain(socket);
});

test('the image that Compose builds is never pulled', async () => {
  const { problem, requests } = await open({});
  expect(problem).toMatchObject({ code: 'tool-missing', remedy: 'docker build --tag stillpoint:local .' });
  expect(requests.map(({ url }) => url)).toEqual(['/version', '/images/stillpoint:local/json']);
});

test('a pull tells its progress, and a failure within it is no success', async () => {
  const got = (id, megabytes) => ({ id, status: 'Downloading', progressDetail: { current: megabytes * 1e6 } });
  const events = [got('a', 10), got('b', 20), got('a', 11), got('b', 60), { errorDetail: { message: 'disk full' } }];
  const { problem, steps } = await open({ image: 'team/ide:2', events });
  expect(steps.map((step) => step.split(': ')[1])).toEqual([undefined, '30 MB', '71 MB']);
  expect(problem).toMatchObject({ code: 'tool-missing', detail: 'disk full', remedy: 'docker pull team/ide:2' });
});

test("a container's settings stay out of the URL, and the engine's refusal is passed on", async () => {
  const { problem, requests } = await open({ image: 'team/ide:2', events: [{ status: 'Done' }] });
  const creation = requests.find(({ url }) => url.startsWith('/containers/create'));
  expect(creation.url).toMatch(/^\/containers\/create\?name=[\w-]+$/);
  expect(JSON.parse(creation.body).HostConfig).toMatchObject({ NetworkMode: 'none', Init: false });
  expect(problem.detail).toContain('no room');
});

test('memory is blamed only if the gateway itself was killed for it', async () => {
  const endingWith = async (ExitCode) => {
    const State = { Running: false, OOMKilled: true, ExitCode };
    return (await whyEnded({ inspect: async () => ({ State }), logs: async () => Buffer.of() })).message;
  };
  expect(await endingWith(137)).toContain('out of memory');
  expect(await endingWith(1)).toContain('ended with code 1');
});

test('framed output is the same wherever it is cut', async () => {
  const cases = fc.asyncProperty(fc.array(fc.uint8Array()), fc.integer({ min: 1, max: 30 }), async (parts, size) => {
    const framed = Buffer.concat(parts.flatMap((part) => [Buffer.of(1, 0, 0, 0, 0, 0, 0, part.length), part]));
    const chunks = [];
    for (let at = 0; at < framed.length; at += size) chunks.push(framed.subarray(at, at + size));
    expect(await buffer(Readable.from(chunks).pipe(unframe()))).toEqual(Buffer.concat(parts));
  });
  await fc.assert(cases, { seed: 8 });
});
