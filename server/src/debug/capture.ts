import type { Dap, Send } from '#shared/debug/dap.ts';
import {
  type Answer,
  type Answers,
  firstFrameIndex,
  type Query,
  queryKey,
  type Snapshot,
  stackOf,
  stackQuery,
} from '#shared/debug/snapshot.ts';
import {
  awaitedQueries,
  type Expansion,
  scopeNodes,
  type ValueNode,
  valueRows,
  watchNodes,
} from '#shared/debug/value-tree.ts';
import { messageOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';

/** What viewers will want to see of a frame. */
export interface Interest {
  watches: string[];
  expansions: Expansion[];
}

function shorten(text: string): string {
  return text.length > limits.valueCharacters ? `${text.slice(0, limits.valueCharacters)}…` : text;
}

/** Checks a body's shape and bounds its size, so that everything that reads a snapshot can rely on both. */
export function tidy(query: Query, body: Record<string, unknown> | undefined): unknown {
  const list = <T>(key: string): T[] => {
    const value = body?.[key];
    if (!Array.isArray(value)) throw new Error(`The adapter's answer to ${query.command} has no ${key}.`);
    return value.filter((item) => typeof item?.name === 'string');
  };
  switch (query.command) {
    case 'stackTrace':
      return { ...body, stackFrames: list('stackFrames') };
    case 'scopes':
      return { scopes: list('scopes') };
    case 'variables':
      return {
        variables: list<Dap.Variable>('variables').map((item) => ({ ...item, value: shorten(`${item.value ?? ''}`) })),
      };
    case 'evaluate':
      return { ...body, result: shorten(`${body?.result ?? ''}`) };
  }
}

/** Fills one snapshot. Each question goes to the adapter once, however many viewers ask it. */
export class Capture {
  readonly snapshot: Snapshot;
  readonly #send: Send;
  readonly #interest: () => Interest;
  readonly #asked = new Map<string, Promise<void>>();
  /** The frames that someone has looked at. */
  readonly frames = new Set<number>();
  #fresh: Answers = {};
  #abandoned = false;

  constructor(snapshot: Snapshot, send: Send, interest: () => Interest) {
    this.snapshot = snapshot;
    this.#send = send;
    this.#interest = interest;
  }

  /** Asks nothing more, and drops replies still on their way: they may describe a later moment. */
  abandon(): void {
    this.#abandoned = true;
  }

  /** The answers that have come since the last call. */
  takeFresh(): Answers {
    const fresh = this.#fresh;
    this.#fresh = {};
    return fresh;
  }

  /** Fetches the stopped thread's stack, and gives the frame that viewers will show. */
  async stack(): Promise<Dap.StackFrame | undefined> {
    const { threadId, answers } = this.snapshot;
    await this.#ask(stackQuery(threadId));
    const { frames } = stackOf(answers, threadId);
    return frames[firstFrameIndex(frames)];
  }

  /** Fetches a frame's scopes and watches, and below them every row that some viewer has open. */
  async explore(frameId: number): Promise<void> {
    this.frames.add(frameId);
    const { answers } = this.snapshot;
    await Promise.all([
      this.#fill(() => scopeNodes(answers, frameId)),
      this.#fill(() => watchNodes(answers, frameId, this.#interest().watches)),
    ]);
  }

  async load(query: Query): Promise<void> {
    await (query.command === 'scopes' ? this.explore(query.arguments.frameId) : this.#ask(query));
  }

  async #fill(roots: () => ValueNode[]): Promise<void> {
    while (!this.#abandoned) {
      const { expansions } = this.#interest();
      const rows = (expansions.length ? expansions : [{}]).flatMap((open) =>
        valueRows(this.snapshot.answers, roots(), open),
      );
      const missing = awaitedQueries(rows);
      if (missing.length === 0) return;
      await Promise.all(missing.map((query) => this.#ask(query)));
    }
  }

  #ask(query: Query): Promise<void> {
    const key = queryKey(query);
    if (this.#abandoned || this.snapshot.answers[key]) return Promise.resolve();
    const asked = this.#asked.get(key) ?? this.#fetch(query, key);
    this.#asked.set(key, asked);
    return asked;
  }

  async #fetch(query: Query, key: string): Promise<void> {
    let answer: Answer;
    try {
      answer = { body: tidy(query, await this.#send(query.command, query.arguments)) };
    } catch (error) {
      answer = { error: shorten(messageOf(error)) };
    }
    if (this.#abandoned) return;
    this.snapshot.answers[key] = answer;
    this.#fresh[key] = answer;
  }
}
