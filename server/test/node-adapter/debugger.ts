import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { onTestFinished } from 'vitest';
import { nodeAdapter } from '../../src/installation.ts';
import { FrameReader, frame } from '../../src/process/framing.ts';
import { Terminals, terminalFor } from '../../src/terminal/terminals.ts';

/** Writes files into a temporary folder that lasts for the test. */
export function project(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'stillpoint-node-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), Array.isArray(text) ? `${text.join('\n')}\n` : text);
  }
  return folder;
}

export function isAlive(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

/** Microsoft's test client on a real adapter process, with a log of events so that none can be missed. */
export class Debugger extends DebugClient {
  events = [];
  #taken = new Set();

  constructor(folder) {
    super('node', nodeAdapter, 'node');
    this.folder = folder;
    this.adapter = spawn(process.execPath, [nodeAdapter], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.adapterExit = once(this.adapter, 'exit');
    this.connect(this.adapter.stdout, this.adapter.stdin);
    for (const name of [
      'initialized',
      'process',
      'output',
      'breakpoint',
      'loadedSource',
      'stopped',
      'exited',
      'terminated',
    ]) {
      this.on(name, (event) => {
        this.events.push(event);
        this.emit('logged');
      });
    }
    onTestFinished(async () => {
      this.adapter.stdin.end();
      await this.adapterExit;
    });
  }

  /** The test client has no reverse requests, so they are answered here, on the gateway's kind of terminal. */
  offerTerminal() {
    const terminals = new Terminals(this.folder);
    onTestFinished(() => terminals.close());
    this.screen = '';
    const reader = new FrameReader(
      async (text) => {
        const { type, seq, command, arguments: args } = JSON.parse(text);
        if (type !== 'request') return;
        this.terminal = await terminals.open(terminalFor(args));
        this.terminal.onOutput((piece) => {
          this.screen += piece;
        });
        this.adapter.stdin.write(frame(JSON.stringify({ type: 'response', request_seq: seq, command, success: true })));
      },
      () => {},
    );
    this.adapter.stdout.on('data', (chunk) => reader.push(chunk));
    this.hasTerminal = true;
    return this;
  }

  /** Answers `startDebugging`, and keeps what was asked for `nextChild`. */
  offerChildren(success = true) {
    this.children = [];
    const reader = new FrameReader(
      (text) => {
        const { type, seq, command, arguments: args } = JSON.parse(text);
        if (type !== 'request') return;
        this.adapter.stdin.write(frame(JSON.stringify({ type: 'response', request_seq: seq, command, success })));
        this.children.push(args);
        this.emit('logged');
      },
      () => {},
    );
    this.adapter.stdout.on('data', (chunk) => reader.push(chunk));
    return this;
  }

  async nextChild() {
    while (this.children.length === 0) await once(this, 'logged');
    return this.children.shift();
  }

  async ask(command, args = {}) {
    return (await this.send(command, args)).body;
  }

  /** The first event with one of these names that hasn't been taken yet. */
  async take(...names) {
    for (;;) {
      const event = this.events.find((it) => names.includes(it.event) && !this.#taken.has(it));
      if (event && this.#taken.add(event)) return event;
      await once(this, 'logged');
    }
  }

  output(category) {
    const wanted = ({ event, body }) => event === 'output' && (!category || body.category === category);
    return this.events
      .filter(wanted)
      .map(({ body }) => body.output)
      .join('');
  }

  async printed(text) {
    while (!this.output().includes(text)) await once(this, 'logged');
  }

  /** Takes lines, or whole source breakpoints. */
  async breakAt(file, wanted) {
    const breakpoints = wanted.map((line) => (typeof line === 'number' ? { line } : line));
    return (await this.ask('setBreakpoints', { source: { path: join(this.folder, file) }, breakpoints })).breakpoints;
  }

  async run(program, { breakpoints = {}, filters, ...options } = {}) {
    await this.ask('initialize', {
      adapterID: 'node',
      pathFormat: 'path',
      supportsRunInTerminalRequest: this.hasTerminal,
      supportsStartDebuggingRequest: Boolean(this.children),
    });
    await this.ask('launch', { program: join(this.folder, program), cwd: this.folder, ...options });
    await this.take('initialized');
    this.breakpoints = {};
    for (const [file, lines] of Object.entries(breakpoints)) this.breakpoints[file] = await this.breakAt(file, lines);
    if (filters) await this.ask('setExceptionBreakpoints', { filters });
    await this.ask('configurationDone');
    return this;
  }

  /** The next stop, with `at` as `file:line`. */
  async stopped() {
    const { event, body } = await this.take('stopped', 'terminated');
    if (event !== 'stopped') throw new Error(`The program ended without stopping:\n${this.output()}`);
    const { stackFrames: frames } = await this.ask('stackTrace', { threadId: 1 });
    this.frameId = frames[0].id;
    return { ...body, frames, at: `${basename(frames[0].source?.name ?? '')}:${frames[0].line}` };
  }

  async move(command) {
    await this.ask(command, { threadId: 1 });
    return this.stopped();
  }

  /** Where each of the moves ends. */
  async walk(...commands) {
    const places = [];
    for (const command of commands) places.push((await this.move(command)).at);
    return places;
  }

  /** The exit code, after an optional last move. */
  async finish(command) {
    if (command) await this.ask(command, { threadId: 1 });
    const { event, body } = await this.take('stopped', 'exited');
    if (event === 'stopped') {
      const { stackFrames } = await this.ask('stackTrace', { threadId: 1, levels: 1 });
      throw new Error(`The program stopped again: ${JSON.stringify([body, stackFrames])}`);
    }
    await this.take('terminated');
    return body.exitCode;
  }

  async scopes(frameId = this.frameId) {
    return (await this.ask('scopes', { frameId })).scopes;
  }

  /** The children of a scope or a variable, by name. */
  async open({ variablesReference }, page = {}) {
    const { variables } = await this.ask('variables', { variablesReference, ...page });
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  async locals() {
    return this.open((await this.scopes())[0]);
  }

  eval(expression, context = 'repl') {
    return this.ask('evaluate', { expression, context, frameId: this.frameId });
  }
}

export const values = (variables) => Object.fromEntries(Object.values(variables).map((it) => [it.name, it.value]));

/** Debugs the first of the files. */
export function debug(files, options) {
  return new Debugger(project(files)).run(Object.keys(files)[0], options);
}
