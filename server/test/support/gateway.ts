import { once } from 'node:events';
import { request } from 'node:http';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startGateway } from '../../src/gateway/gateway.ts';
import { catalogOf, presets } from '../../src/presets/catalog.ts';
import { makeFolders } from './folders.ts';

export const TOKEN = 'the-token';

/** A preset that runs `.script` files on the scripted adapter. */
export function scripted(launch = {}, twists = {}) {
  const configuration = { type: 'scripted', request: 'launch', name: 'script', program: '${file}', ...launch };
  const program = fileURLToPath(new URL('scripted-adapter.js', import.meta.url));
  return {
    name: 'Scripted',
    languages: { script: { extensions: ['.script'], configurations: [configuration] } },
    adapters: { scripted: { command: process.execPath, args: [program, JSON.stringify(twists)] } },
  };
}

/** A socket that keeps all that it receives. */
export class Client {
  messages = [];
  #seq = 0;

  constructor(socket) {
    this.socket = socket;
    this.closed = new Promise((resolve) => socket.on('close', resolve));
    socket.on('message', (data) => this.messages.push(JSON.parse(data.toString())));
  }

  send(message) {
    this.socket.send(JSON.stringify(message));
  }

  /** The first message, from the start, that passes `test`. */
  async find(test) {
    await expect.poll(() => this.messages.some(test), { message: `${test}` }).toBe(true);
    return this.messages.find(test);
  }

  request(command, args = {}, more = {}) {
    const seq = ++this.#seq;
    this.send({ seq, type: 'request', command, arguments: args, ...more });
    return this.find((message) => message.request_seq === seq);
  }

  bodies(event) {
    return this.messages.filter((message) => message.event === event).map(({ body }) => body);
  }

  async event(event, test = (_body) => true) {
    return (await this.find((message) => message.event === event && test(message.body))).body;
  }

  async stop(number) {
    return (await this.event('stillpoint/snapshot', ({ snapshot }) => snapshot.stop === number)).snapshot;
  }

  async ended() {
    return (await this.event('stillpoint/session', ({ session }) => session.phase === 'ended')).session;
  }

  get output() {
    return this.bodies('stillpoint/output')
      .flatMap(({ entries }) => entries.map(({ text }) => text))
      .join('');
  }
}

/** A gateway in this process, on a new folder, that closes with the test. */
export async function openGateway(
  files = {},
  { preset = { name: 'None' }, folders = makeFolders(files), ...options } = {},
) {
  const warnings = [];
  const gateway = await startGateway({
    paths: [folders.root],
    stateDir: folders.stateDir,
    port: 0,
    host: '127.0.0.1',
    token: TOKEN,
    basePath: '/',
    allowedHosts: [],
    unwatchedMinutes: 30,
    warn: (message) => warnings.push(message),
    catalog: catalogOf([...presets, preset]),
    ...options,
  });
  onTestFinished(async () => {
    await gateway.close();
    folders.remove();
  });
  const authorized = { authorization: `Bearer ${TOKEN}` };

  /** Unlike `fetch`, this can set any header. */
  const http = async (route, { method = 'GET', headers = authorized, body = undefined } = {}) => {
    const typed = body === undefined ? headers : { 'content-type': 'application/json', ...headers };
    const sent = request(new URL(route, gateway.url), { method, headers: typed, agent: false }).end(
      JSON.stringify(body),
    );
    const [response] = await once(sent, 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const json = response.headers['content-type']?.includes('json') && text;
    return { status: response.statusCode, headers: response.headers, body: json ? JSON.parse(text) : text };
  };

  const connect = async (route, headers = authorized) => {
    const client = new Client(new WebSocket(new URL(route, gateway.url), { headers }));
    await once(client.socket, 'open');
    return client;
  };

  const join = async (args = {}) => {
    const client = await connect('dap');
    await client.request('stillpoint/join', args);
    return client;
  };

  return { ...gateway, ...folders, folders, warnings, http, connect, join };
}

/** A gateway with one viewer, whose session on the scripted adapter is at its first stop. */
export async function pausedScript(adapter = {}) {
  const preset = scripted();
  Object.assign(preset.adapters.scripted, adapter);
  const gateway = await openGateway({ 'a.script': 'one\ntwo\nthree\n' }, { preset });
  const viewer = await gateway.join();
  await viewer.request('stillpoint/start', { file: 'a.script' });
  await viewer.stop(1);
  return { ...gateway, viewer };
}
