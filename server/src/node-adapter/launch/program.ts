import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { within } from '../../process/deadline.ts';
import { Inspector } from '../inspector/inspector.ts';
import { loadWebSocket } from '../inspector/socket.ts';
import { NoticeFilter } from './notices.ts';
import type { LaunchOptions } from './options.ts';
import { isDirect, type RuntimeProcess, type Starter, startRuntime } from './runtime.ts';

/** A notice is written in one piece, so text that nothing has completed by now was the program's own. */
const HOLD_MS = 50;
const EXIT_MS = 2000;
/** Enough of standard error to show why Node didn't start. */
const DETAIL_CHARACTERS = 4000;

/** The launched process: its output, its inspector's address and its end. */
export class Program {
  readonly pid: number;
  /** Resolves after the last output. */
  readonly exitCode: Promise<number>;
  readonly #runtime: RuntimeProcess;
  readonly #url: Promise<string>;
  #inspector: Inspector | undefined;
  #firstErrors = '';

  static async start(options: LaunchOptions, start: Starter): Promise<Program> {
    // While the terminal opens and Node starts.
    if (isDirect(options)) setImmediate(loadWebSocket);
    return new Program(await startRuntime(options, start), isDirect(options));
  }

  private constructor(runtime: RuntimeProcess, inspected: boolean) {
    this.#runtime = runtime;
    this.pid = runtime.pid;
    const notices = new NoticeFilter();
    const printError = (text: string): void => {
      if (this.#firstErrors.length < DETAIL_CHARACTERS) this.#firstErrors += text;
      if (text) runtime.printError(text);
    };
    const release = setTimeout(() => notices.url && printError(notices.flush()), HOLD_MS).unref();
    this.#url = new Promise((resolve) => {
      runtime.stderr.setEncoding('utf8').on('data', (text: string) => {
        printError(inspected ? notices.push(text) : text);
        release.refresh();
        if (notices.url) resolve(notices.url);
      });
    });
    this.exitCode = runtime.exitCode.then(async (code) => {
      printError(notices.flush());
      await runtime.release?.();
      return code;
    });
  }

  /** Connects to the inspector and has `prepare` set it up. If that fails or takes too long, the program ends. */
  async connect<T>(prepare: (inspector: Inspector) => Promise<T>): Promise<T> {
    const connected = this.#url.then(async (url) => {
      this.#inspector = await Inspector.connect(url);
      const prepared = await prepare(this.#inspector);
      const { setUp: expression } = this.#runtime;
      if (expression) this.#inspector.post('Runtime.evaluate', { expression, silent: true, disableBreaks: true });
      return prepared;
    });
    const died = this.exitCode.then((code) => {
      throw new Failure('tool-failed', `The runtime exited with code ${code} before it could be debugged.`, {
        detail: this.#firstErrors.trim(),
      });
    });
    // A runtime that dies drops the connection first, and its exit says more.
    const awaitDeath = async (error: unknown): Promise<never> => {
      if (!(error instanceof Failure) || error.problem.code === 'disconnected') await within(EXIT_MS, died);
      throw error;
    };
    try {
      const prepared = await within(limits.adapterStartMs, Promise.race([connected.catch(awaitDeath), died]));
      if (prepared !== undefined) return prepared;
      throw new Failure('tool-failed', 'The runtime opened no inspector. "runtimeExecutable" must be a Node program.');
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** `release` lets go of its other processes. */
  async stop(release?: () => void): Promise<void> {
    // The signal goes first, or a paused program would run on. A handler for it needs the program released.
    const stopped = this.#runtime.stop();
    this.#inspector?.close();
    release?.();
    await stopped;
    await this.exitCode;
  }
}
