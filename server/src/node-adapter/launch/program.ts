import { constants } from 'node:os';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { type Child, describeExit } from '../../process/child.ts';
import { within } from '../../process/deadline.ts';
import { Inspector } from '../inspector/inspector.ts';
import { loadWebSocket } from '../inspector/socket.ts';
import { NoticeFilter } from './notices.ts';
import type { LaunchOptions } from './options.ts';
import { startRuntime } from './runtime.ts';

type Print = (category: 'stdout' | 'stderr', text: string) => void;

/** A notice is written in one piece, so text that nothing has completed by now was the program's own. */
const HOLD_MS = 50;

/** The launched process: its output, its inspector's address and its end. */
export class Program {
  readonly pid: number;
  /** Resolves after the last output. Death by a signal counts as in a shell, 128 plus its number. */
  readonly exitCode: Promise<number>;
  readonly #child: Child;
  readonly #url: Promise<string>;
  #inspector: Inspector | undefined;

  static async start(options: LaunchOptions, print: Print): Promise<Program> {
    return new Program(await startRuntime(options), options.noDebug, print);
  }

  private constructor(child: Child, noDebug: boolean, print: Print) {
    this.#child = child;
    this.pid = child.pid;
    // Nothing can type into the program, so one that reads its input sees the end instead of waiting forever.
    child.stdin.end();
    child.stdout.setEncoding('utf8').on('data', (text: string) => print('stdout', text));

    const notices = new NoticeFilter();
    const printError = (text: string): void => void (text && print('stderr', text));
    const release = setTimeout(() => notices.url && printError(notices.flush()), HOLD_MS).unref();
    this.#url = new Promise((resolve) => {
      child.stderr.setEncoding('utf8').on('data', (text: string) => {
        printError(noDebug ? text : notices.push(text));
        release.refresh();
        if (notices.url) resolve(notices.url);
      });
    });
    this.exitCode = child.exited.then(({ code, signal }) => {
      printError(notices.flush());
      return code ?? 128 + (signal ? constants.signals[signal] : 0);
    });
  }

  /** Connects to the inspector and has `prepare` set it up. If that fails or takes too long, the program ends. */
  async connect<T>(prepare: (inspector: Inspector) => Promise<T>): Promise<T> {
    const connected = Promise.all([this.#url, loadWebSocket()]).then(async ([url]) => {
      this.#inspector = await Inspector.connect(url);
      return prepare(this.#inspector);
    });
    const died = this.#child.exited.then((exit) => {
      throw new Failure('tool-failed', `The runtime ${describeExit(exit)} before it could be debugged.`, {
        detail: new NoticeFilter().push(`${this.#child.errorTail}\n`).trim(),
      });
    });
    try {
      const prepared = await within(limits.adapterStartMs, Promise.race([connected, died]));
      if (prepared !== undefined) return prepared;
      throw new Failure('tool-failed', 'The runtime opened no inspector. "runtimeExecutable" must be a Node program.');
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    // The signal goes first, or a paused program would run on. A handler for it needs the program released.
    const stopped = this.#child.stop();
    this.#inspector?.close();
    await stopped;
    await this.exitCode;
  }
}
