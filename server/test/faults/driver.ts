// A gateway in a process of its own, so that it can die, and a client light enough to sit through a flood.
import { once } from 'node:events';
import { expect } from 'vitest';
import { WebSocket } from 'ws';
import { lineOf, makeFolders } from '../support/folders.ts';
import { runGateway } from '../support/processes.ts';
import '../support/toolchains.ts';
import { marked, newMark } from './aftermath.ts';

const TAIL_CHARACTERS = 4000;

export class Driver {
  /** The latest news of each session, by id. */
  sessions = new Map();
  /** The console since it was last cleared: how much came, and its end. */
  printed = { characters: 0, tail: '', dropped: false };
  stops = 0;
  snapshot = undefined;
  #waiting = new Set();
  #responses = new Map();
  #seq = 0;

  /** `socket` is a `dap` socket that is not open yet. */
  static async join(socket) {
    const driver = new Driver(socket);
    await once(socket, 'open');
    await driver.send('stillpoint/join');
    return driver;
  }

  constructor(socket) {
    this.socket = socket;
    const wake = () => {
      for (const check of this.#waiting) check();
    };
    socket.on('error', () => {}).on('close', wake);
    socket.on('message', (data) => {
      this.#take(JSON.parse(`${data}`));
      wake();
    });
  }

  #take(message) {
    const { type, event, body } = message;
    if (type === 'response') this.#responses.set(message.request_seq, message);
    if (event === 'stillpoint/state') for (const { session } of body.sessions) this.sessions.set(session.id, session);
    if (body?.session) this.sessions.set(body.session.id, body.session);
    if (event === 'stillpoint/snapshot') [this.snapshot, this.stops] = [body.snapshot, this.stops + 1];
    if (event !== 'stillpoint/output') return;
    const { characters, tail, dropped } = body.reset ? { characters: 0, tail: '', dropped: false } : this.printed;
    const text = body.entries.map((entry) => entry.text).join('');
    this.printed = {
      characters: characters + text.length,
      tail: (tail + text).slice(-TAIL_CHARACTERS),
      dropped: dropped || body.dropped,
    };
  }

  /** The newest session. */
  get session() {
    return [...this.sessions.values()].at(-1);
  }

  until(holds, giveUpMs = 50_000) {
    return new Promise((resolve, reject) => {
      const fail = (why) => {
        const seen = JSON.stringify([this.session?.phase, this.session?.problem, this.printed.tail.slice(-300)]);
        settle(() => reject(new Error(`${why} before ${holds}. It saw ${seen}`)));
      };
      const timer = setTimeout(() => fail('Time ran out'), giveUpMs);
      const settle = (how) => {
        clearTimeout(timer);
        this.#waiting.delete(check);
        how();
      };
      const check = () => {
        if (holds()) settle(resolve);
        else if (this.socket.readyState === WebSocket.CLOSED) fail('The socket closed');
      };
      this.#waiting.add(check);
      check();
    });
  }

  async request(command, args = {}, sessionId = undefined) {
    const seq = ++this.#seq;
    this.socket.send(JSON.stringify({ seq, type: 'request', command, arguments: args, sessionId }));
    await this.until(() => this.#responses.has(seq));
    const response = this.#responses.get(seq);
    this.#responses.delete(seq);
    return response;
  }

  async send(command, args = {}) {
    const response = await this.request(command, args);
    expect(response, response.message).toMatchObject({ success: true });
    return response.body;
  }

  /** Waits for the newest session to be in a phase. It fails at once if that ends instead. */
  async reach(phase) {
    await this.until(() => [phase, 'ended'].includes(this.session?.phase));
    expect(this.session.phase, this.printed.tail).toBe(phase);
  }

  allEnded() {
    return this.until(() => [...this.sessions.values()].every(({ phase }) => phase === 'ended'));
  }

  async pause() {
    const { threads } = await this.send('threads');
    await this.send('pause', { threadId: threads[0]?.id ?? 1 });
    await this.reach('paused');
  }
}

/** `configurations` go into `launch.json`. Give it the test's own `onTestFinished`, so that tests can run side by side. */
export async function drive(onTestFinished, files, configurations) {
  const named = configurations.map((one) => ({ request: 'launch', ...one }));
  const folders = makeFolders({ ...files, '.vscode/launch.json': JSON.stringify({ configurations: named }) });
  const mark = newMark();
  const args = [folders.root, '--port', '0', '--no-open', '--state-dir', folders.stateDir];
  const gateway = await runGateway(args, { env: mark });
  onTestFinished(async () => {
    await gateway.stop();
    for (const { pid } of marked(mark)) process.kill(pid, 'SIGKILL');
    folders.remove();
  });
  const socketTo = (route) => {
    const url = new URL(route, gateway.url);
    url.searchParams.set('token', gateway.url.searchParams.get('token'));
    return new WebSocket(url);
  };
  const driver = await Driver.join(socketTo('dap'));

  const start = (name, more = {}) => driver.send('stillpoint/start', { configuration: name, ...more });
  /** Puts the one breakpoint on the line that says `word`, or takes it away. */
  const breakAt = (file, word, more = {}) => {
    const place = file && { path: folders.path(file), line: lineOf(files[file], word) };
    const put = place ? [{ id: 'one', kind: 'source', enabled: true, ...place, ...more }] : [];
    return driver.send('stillpoint/editBreakpoints', { put, remove: place ? [] : ['one'] });
  };
  const processes = () => marked(mark).filter(({ pid }) => pid !== gateway.pid);
  return { ...folders, gateway, mark, driver, socketTo, start, breakAt, processes };
}
