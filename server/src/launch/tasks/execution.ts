import { stripVTControlCharacters } from 'node:util';
import { Failure } from '#shared/errors.ts';
import type { Run } from '../../debug/job.ts';
import { describeExit } from '../../process/child.ts';
import { within } from '../../process/deadline.ts';
import type { Terminal } from '../../terminal/terminals.ts';
import type { Watching } from './watching.ts';

/** Enough output to show why a task failed. The terminal has all of it. */
const TAIL_LINES = 15;
/** Patterns see this much of a line, which bounds the time that they take. */
const LINE_CHARACTERS = 1000;

/** How long a watcher gets to notice a saved file. One that doesn't react by then isn't watching it. */
const NOTICE_MS = 1500;

interface Waiter {
  log: Run['log'];
  settle(failure?: unknown): void;
}

/** One run of a task in a terminal, which any number of starts may wait for. */
export class Execution {
  /** Resolves when its processes are gone. */
  readonly over: Promise<void>;
  /** It has ended, or has been told to. */
  ending = false;
  readonly #label: string;
  readonly #terminal: Promise<Terminal>;
  readonly #watching: Watching | undefined;
  readonly #waiters = new Set<Waiter>();
  /** Absent while it is at work. */
  #outcome: { failure?: unknown } | undefined;
  #wasReady = false;
  #begunAt = performance.now();
  readonly #onBegin = new Set<() => void>();
  #tail: string[] = [];
  #partial = '';

  constructor(label: string, terminal: Promise<Terminal>, watching?: Watching) {
    this.#label = label;
    this.#terminal = terminal;
    this.#watching = watching;
    this.over = this.#follow().catch((error: unknown) => {
      this.ending = true;
      this.#settle(error);
    });
  }

  /** Waits until it has ended or, in the background, is ready. If all who wait for a new one give up, it is ended. */
  wait({ signal, log }: Pick<Run, 'signal' | 'log'>): Promise<void> {
    return new Promise((resolve, reject) => {
      const giveUp = async (): Promise<void> => {
        this.#waiters.delete(waiter);
        if (this.#waiters.size === 0 && !this.#wasReady) await this.stop();
        reject(signal.reason);
      };
      const settle = (failure?: unknown): void => {
        signal.removeEventListener('abort', giveUp);
        if (failure) reject(failure);
        else resolve();
      };
      const waiter = { log, settle };
      if (this.#outcome) return settle(this.#outcome.failure);
      this.#waiters.add(waiter);
      if (signal.aborted) void giveUp();
      else signal.addEventListener('abort', giveUp);
    });
  }

  /** F5 saves and starts at once, so a watcher's last result may be about the files as they were before. */
  async noticeSave(savedAt: number): Promise<void> {
    const left = savedAt + NOTICE_MS - performance.now();
    if (!this.#watching?.begins || savedAt < this.#begunAt || left <= 0) return;
    await within(left, new Promise<void>((resolve) => this.#onBegin.add(resolve)));
  }

  /** Resolves when the process has started. */
  async started(): Promise<void> {
    await this.#terminal;
  }

  async stop(): Promise<void> {
    this.ending = true;
    await (await this.#terminal.catch(() => undefined))?.stop();
    await this.over;
  }

  async #follow(): Promise<void> {
    const terminal = await this.#terminal;
    terminal.onOutput((text) => this.#read(text));
    const exit = await terminal.exited;
    this.ending = true;
    if (this.#partial) this.#read('\n');
    this.#settle(exit.code === 0 && !exit.signal ? undefined : this.#failure(describeExit(exit)));
  }

  #read(text: string): void {
    const [first] = this.#waiters;
    first?.log('console', text);
    const lines = (this.#partial + text).split('\n');
    this.#partial = (lines.pop() ?? '').slice(-LINE_CHARACTERS);
    for (const line of lines) this.#take(line, true);
    // A server's last word before it waits may have no line end.
    if (this.#partial) this.#take(this.#partial, false);
  }

  #take(raw: string, whole: boolean): void {
    const line = stripVTControlCharacters(raw.slice(0, LINE_CHARACTERS).replaceAll('\x1bc', '')).trimEnd();
    const { begins, ends, fails } = this.#watching ?? {};
    // With patterns such as ".", which match every line, a task that is ready stays so.
    const ended = ends?.test(line);
    if (whole && line && !ended && begins?.test(line)) {
      this.#outcome = undefined;
      this.#begunAt = performance.now();
      for (const listener of this.#onBegin) listener();
      this.#onBegin.clear();
      this.#tail = [];
    }
    if (whole && line) this.#tail = [...this.#tail.slice(1 - TAIL_LINES), line];
    if (!ended) return;
    this.#wasReady = true;
    this.#settle(fails?.test(line) ? this.#failure('found errors') : undefined);
  }

  #failure(what: string): Failure {
    return new Failure('tool-failed', `The task "${this.#label}" ${what}.`, {
      detail: this.#tail.join('\n') || undefined,
    });
  }

  #settle(failure?: unknown): void {
    this.#outcome = { failure };
    for (const waiter of this.#waiters) waiter.settle(failure);
    this.#waiters.clear();
  }
}
