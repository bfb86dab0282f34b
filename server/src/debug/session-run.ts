import type { Progress } from '#shared/debug/messages.ts';
import type { Terminal, TerminalOptions, Terminals } from '../terminal/terminals.ts';
import type { Run } from './job.ts';
import type { Output } from './output.ts';
import { type ProgressEvent, progressAfter } from './progress.ts';

/** What a session has going on beside its adapter: work in progress, and the program's terminals. */
export class SessionRun implements Run {
  progress: Progress[] = [];
  quietTerminal = false;
  readonly #abort = new AbortController();
  readonly #terminals: Terminals;
  readonly #opened: Promise<Terminal | undefined>[] = [];
  readonly #write: (output: Output) => void;
  readonly #changed: () => void;
  #terminal: Terminal | undefined;
  #shown = 0;

  constructor(terminals: Terminals, write: (output: Output) => void, changed: () => void) {
    this.#terminals = terminals;
    this.#write = write;
    this.#changed = changed;
  }

  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  get terminalId(): number | undefined {
    return this.#terminal?.id;
  }

  /** Brings the console up to date with the program's terminal. */
  drainTerminal(): void {
    this.#terminal?.drain();
  }

  readonly log: Run['log'] = (category, text) => this.#write({ category, text });

  report(event: ProgressEvent): void {
    this.progress = progressAfter(this.progress, event);
    this.#changed();
  }

  async showing<T>(title: string, work: Promise<T>): Promise<T> {
    const progressId = `stillpoint/${++this.#shown}`;
    this.report({ event: 'progressStart', body: { progressId, title } });
    try {
      return await work;
    } finally {
      this.report({ event: 'progressEnd', body: { progressId } });
    }
  }

  async openTerminal(options: TerminalOptions): Promise<Terminal> {
    this.signal.throwIfAborted();
    const opening = this.#terminals.open({ quiet: this.quietTerminal, ...options });
    this.#opened.push(opening.catch(() => undefined));
    const terminal = await opening;
    terminal.onOutput((text) => this.log('stdout', text));
    this.#terminal = terminal;
    this.#changed();
    return terminal;
  }

  abort(): void {
    this.#abort.abort();
  }

  /** Ends what still runs in the terminals. */
  async closeTerminals(): Promise<void> {
    await Promise.all(this.#opened.splice(0).map(async (terminal) => (await terminal)?.stop()));
  }
}
