import { realpath } from 'node:fs/promises';
import type { Send } from '#shared/debug/dap.ts';
import type { Adapter } from '../presets/preset.ts';

/** The paths by which one adapter knows files, where the compiler reached them through links. */
export class SourceNames {
  readonly #send: Send;
  readonly #entry: Adapter;
  /** By true path. */
  readonly #names = new Map<string, string>();
  /** A line's answer serves every file, and is still there when the program runs and the adapter can't be asked. */
  readonly #answers = new Map<string, Promise<string>>();
  readonly #truePaths = new Map<string, Promise<string>>();

  constructor(send: Send, entry: Adapter) {
    this.#send = send;
    this.#entry = entry;
  }

  of(path: string): string {
    return this.#names.get(path) ?? path;
  }

  /** Looks for another name of a file in which the adapter could bind nothing. */
  async seek(path: string): Promise<void> {
    const sources = await this.#entry.sourcesLike?.(path, (line) => this.#evaluate(line)).catch(() => undefined);
    if (!sources || sources.includes(path)) return;
    const found = sources[(await Promise.all(sources.map((source) => this.#truePath(source)))).indexOf(path)];
    if (found) this.#names.set(path, found);
  }

  #truePath(source: string): Promise<string> {
    const real = this.#truePaths.get(source) ?? realpath(source).catch(() => source);
    this.#truePaths.set(source, real);
    return real;
  }

  #evaluate(expression: string): Promise<string> {
    const answer =
      this.#answers.get(expression) ??
      this.#send('evaluate', { expression, context: 'repl' }).then(({ result }) => result);
    this.#answers.set(expression, answer);
    answer.catch(() => this.#answers.delete(expression));
    return answer;
  }
}
