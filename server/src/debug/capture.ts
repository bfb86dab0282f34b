import type { BodyOf, Dap } from '#shared/debug/dap.ts';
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
import { deepen } from '../history/deepen.ts';
import { listsEnvironment } from '../history/environment.ts';
import { Identities } from '../history/identities.ts';
import type { AdapterClient } from './adapter.ts';

/** What viewers will want to see of a frame. */
export interface Interest {
  watches: string[];
  expansions: Expansion[];
}

export interface CaptureOwner {
  adapter: AdapterClient;
  interest(): Interest;
  /** Whether listing an object is known to run none of its getters. */
  opensObjects(): boolean;
}

function shorten(text: string): string {
  // A copy, since a slice would keep the whole text in memory.
  return text.length > limits.valueCharacters ? `${Buffer.from(text.slice(0, limits.valueCharacters))}…` : text;
}

/** Bounds the size of a body, whose shape the connection has checked. */
export function tidy({ command }: Query, body: unknown): unknown {
  if (command === 'variables') {
    const { variables } = body as BodyOf<'variables'>;
    return { variables: variables.map((item) => ({ ...item, value: shorten(item.value) })) };
  }
  if (command !== 'evaluate') return body;
  const evaluated = body as BodyOf<'evaluate'>;
  return { ...evaluated, result: shorten(evaluated.result) };
}

/** Fills one snapshot. Each question goes to the adapter once, however many viewers ask it. */
export class Capture {
  /** What viewers are sent. */
  readonly snapshot: Snapshot;
  /** The frames that someone has looked at. */
  readonly frames = new Set<number>();
  readonly #owner: CaptureOwner;
  /** The snapshot's answers, and those that nobody has asked for yet. */
  readonly #all: Answers;
  /** Listings of the environment. Guests are sent the history, so it gets one only when someone has asked for it. */
  readonly #withheld: Answers = {};
  readonly #identities: Identities;
  readonly #asked = new Map<string, Promise<void>>();
  /** Viewers' questions that are with the adapter. */
  readonly #urgent = new Set<Promise<void>>();
  /** Bodies that the adapter has sent in bulk, by `queryKey`. */
  #prefetched: Record<string, Record<string, unknown> | undefined> = {};
  #deepening: Promise<void> | undefined;
  #fresh: Answers = {};
  #abandoned = false;

  constructor(snapshot: Snapshot, owner: CaptureOwner) {
    this.snapshot = snapshot;
    this.#owner = owner;
    this.#all = { ...snapshot.answers };
    this.#identities = new Identities(owner.adapter);
  }

  /** The snapshot with all that is known, for the history. */
  get whole(): Snapshot {
    return { ...this.snapshot, answers: this.#all };
  }

  get abandoned(): boolean {
    return this.#abandoned;
  }

  /** Asks nothing more, and drops replies still on their way: they may describe a later moment. */
  abandon(): void {
    this.#abandoned = true;
    this.#prefetched = {};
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
      this.#fill(() => watchNodes(answers, frameId, this.#owner.interest().watches)),
    ]);
  }

  async load(query: Query): Promise<void> {
    await (query.command === 'scopes' ? this.explore(query.arguments.frameId) : this.#ask(query));
  }

  /** Fetches the watches alone, in the frame that shows first. */
  async watch(): Promise<void> {
    const top = await this.stack();
    const nodes = watchNodes(this.#all, top?.id, this.#owner.interest().watches);
    await Promise.all(awaitedQueries(nodes).map((query) => this.#ask(query)));
  }

  /** Gets in one request what `deepen` is about to ask, from an adapter that can. Call it before any value is fetched. */
  async prefetch(): Promise<void> {
    const { adapter } = this.#owner;
    if (!adapter.entry.capture?.bulk || adapter.hex) return;
    const { type, value } = adapter.entry.capture.skip ?? {};
    const { body } = await adapter.exchange('stillpoint/capture', {
      skip: { type: type?.source, value: value?.source },
    });
    this.#prefetched = Object(body?.bodies);
  }

  /** Fetches, for the history, what nobody has asked for. Viewers' questions go first. */
  deepen(): Promise<void> {
    this.#deepening ??= deepen({
      answers: this.#all,
      threadId: this.snapshot.threadId,
      adapter: this.#owner.adapter.entry,
      opensObjects: this.#owner.opensObjects(),
      ask: async (query) => {
        while (this.#urgent.size > 0) await Promise.all(this.#urgent);
        await this.#know(query, queryKey(query));
        return !this.#abandoned;
      },
    });
    return this.#deepening;
  }

  async #fill(roots: () => ValueNode[]): Promise<void> {
    while (!this.#abandoned) {
      const { expansions } = this.#owner.interest();
      const rows = (expansions.length ? expansions : [{}]).flatMap((open) =>
        valueRows(this.snapshot.answers, roots(), open),
      );
      const missing = awaitedQueries(rows);
      if (missing.length === 0) return;
      await Promise.all(missing.map((query) => this.#ask(query)));
    }
  }

  async #ask(query: Query): Promise<void> {
    const key = queryKey(query);
    if (this.snapshot.answers[key]) return;
    const known = this.#know(query, key);
    this.#urgent.add(known);
    await known;
    this.#urgent.delete(known);
    const answer = this.#all[key] ?? this.#withheld[key];
    if (!answer || this.#abandoned || this.snapshot.answers[key]) return;
    this.#all[key] = answer;
    this.snapshot.answers[key] = answer;
    this.#fresh[key] = answer;
  }

  #know(query: Query, key: string): Promise<void> {
    if (this.#abandoned || this.#all[key]) return Promise.resolve();
    const asked = this.#asked.get(key) ?? this.#fetch(query, key);
    this.#asked.set(key, asked);
    return asked;
  }

  async #fetch(query: Query, key: string): Promise<void> {
    let answer: Answer;
    try {
      const body = tidy(
        query,
        this.#prefetched[key] ?? (await this.#owner.adapter.send(query.command, query.arguments)),
      );
      if (!this.#abandoned) await this.#identities.add(query, body);
      answer = { body };
    } catch (error) {
      answer = { error: shorten(messageOf(error)) };
    }
    if (this.#abandoned) return;
    // A scope may well have constants of those names.
    const isScope = query.command === 'variables' && query.arguments.frameId !== undefined;
    (!isScope && listsEnvironment(answer.body) ? this.#withheld : this.#all)[key] = answer;
  }
}
