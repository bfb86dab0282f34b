import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import writeFileAtomic from 'write-file-atomic';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { shellWord } from '../presets/remedy.ts';
import { type Command, describeExit, startChild } from '../process/child.ts';
import { withoutCredentials } from './recipe.ts';
import { type Progress, type Shelf, uniqueName } from './shelf.ts';

/** How often the log is stored, and a request to cancel is looked for. */
const TICK_MS = 200;
const DETAIL_LINES = 12;
const DETAIL_CHARACTERS = 2000;
const CUT = `[Only the last ${limits.installLogCharacters} characters are kept.]\n`;

export const LOG = 'install.log';

/** One install as it runs. Its progress and its log are files on the shelf, so that any process can show them. */
export class Job {
  readonly id = uniqueName();
  readonly folder: string;
  readonly scratch: string;
  readonly signal: AbortSignal;
  readonly #shelf: Shelf;
  readonly #echo: ((text: string) => void) | undefined;
  readonly #timer: NodeJS.Timeout;
  #log = '';
  #stored: string | undefined;

  constructor(shelf: Shelf, signal: AbortSignal, echo?: (text: string) => void) {
    const cancel = new AbortController();
    this.#shelf = shelf;
    this.#echo = echo;
    this.folder = shelf.path(`build-${this.id}`);
    // Named like a version that nothing uses, so that it is swept like one.
    this.scratch = shelf.path(`build-${uniqueName()}`);
    this.signal = AbortSignal.any([signal, cancel.signal]);
    this.#store();
    this.step('Starting');
    this.#timer = setInterval(() => {
      this.#store();
      if (existsSync(shelf.path(`cancel.${this.id}`))) cancel.abort();
    }, TICK_MS);
  }

  step(step: string): void {
    this.#shelf.report({ run: this.id, phase: 'running', step });
  }

  /** Runs a command in the build's folder, and gives the end of its standard output. It fails if the command does. */
  async run(step: string, { command, args = [], env }: Command): Promise<string> {
    this.signal.throwIfAborted();
    this.step(step);
    this.#write(`$ ${[command, ...args].map(shellWord).join(' ')}\n`);
    const changes = { NO_COLOR: '1', TMPDIR: this.scratch, ...env };
    const child = await startChild({ command, args, cwd: this.folder, env: changes });
    child.stdin.end();
    let [stdout, printed] = ['', ''];
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        printed = (printed + this.#write(text)).slice(-DETAIL_CHARACTERS);
        if (stream === child.stdout) stdout = (stdout + text).slice(-DETAIL_CHARACTERS);
      });
    }
    const stop = (): void => void child.stop();
    if (this.signal.aborted) stop();
    this.signal.addEventListener('abort', stop);
    const exit = await child.exited;
    this.signal.removeEventListener('abort', stop);
    this.signal.throwIfAborted();
    if (exit.code === 0) return stdout.trim();
    const detail = printed.trim().split('\n').slice(-DETAIL_LINES).join('\n') || undefined;
    throw new Failure('tool-failed', `${step} failed: ${basename(command)} ${describeExit(exit)}.`, { detail });
  }

  end(outcome: Progress): void {
    clearInterval(this.#timer);
    this.#log += `${outcome.step}\n`;
    this.#store();
    this.#shelf.report(outcome);
  }

  #write(raw: string): string {
    const text = withoutCredentials(stripVTControlCharacters(raw)).replace(/\r\n?/g, '\n');
    this.#echo?.(text);
    this.#log += text;
    if (this.#log.length > limits.installLogCharacters) this.#log = CUT + this.#log.slice(-limits.installLogCharacters);
    return text;
  }

  #store(): void {
    if (this.#log === this.#stored) return;
    try {
      writeFileAtomic.sync(this.#shelf.path(LOG), this.#log, { fsync: false });
      this.#stored = this.#log;
    } catch {
      // On a full disk the install fails by itself, and says so.
    }
  }
}
