import { createHash } from 'node:crypto';
import type { Dap } from '#shared/debug/dap.ts';
import { Failure } from '#shared/errors.ts';
import type { FileContent } from '#shared/files/content.ts';
import { Turns } from '#shared/turns.ts';
import type { Debugger } from '../debug/debugger.ts';
import type { Context } from '../gateway/context.ts';
import { lineEndsOf, readText } from '../text/disk.ts';
import { readerOf } from './reader.ts';

const READ_ONLY = 'You are viewing a shared session.';

/** The files that a viewer may read: those that the history has kept, and those of the frames at the present stops. */
export class SharedSources {
  readonly #debug: Debugger;
  readonly #context: Context;
  readonly #reads = new Turns();

  constructor(debug: Debugger, context: Context) {
    this.#debug = debug;
    this.#context = context;
  }

  get paths(): Set<string> {
    const framed = this.#debug.sessions.flatMap((session): Dap.Source[] => readerOf(session)?.sources ?? []);
    return new Set([
      ...this.#debug.history.sources.map(({ key }) => key),
      ...framed.flatMap(({ path, sourceReference }) => (path && !sourceReference ? path : [])),
    ]);
  }

  /** The path must be spelt as a frame has it, so a refusal says nothing of what is on disk. */
  async read(path: string): Promise<FileContent> {
    if (!this.paths.has(path)) throw new Failure('forbidden', 'This file is not part of the shared session.');
    // The text that ran, and not what the owner has typed since.
    const kept = this.#debug.history.sources.findLast(({ key }) => key === path);
    const { text } = kept ?? (await this.#reads.take(() => readText(this.#context, path)));
    const revision = createHash('sha256').update(text).digest('hex');
    return { path, text, revision, encoding: 'utf-8', lineEnds: lineEndsOf(text, {}), style: {}, readOnly: READ_ONLY };
  }
}
