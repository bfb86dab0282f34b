import type { BodyOf, Dap } from '#shared/debug/dap.ts';
import { type Answer, type Answers, type Query, queryKey, type Snapshot, stackOf } from '#shared/debug/snapshot.ts';
import { Failure, messageOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { Turns } from '#shared/turns.ts';
import type { AdapterClient } from '../debug/adapter.ts';
import { tidy } from '../debug/capture.ts';
import type { Session } from '../debug/session.ts';
import { listsEnvironment } from '../history/environment.ts';
import { Shown } from './shown.ts';

const MOVED_ON = 'The program has moved on.';

/** Gives variables the `identity` that diagrams need, as far as that takes no evaluating. */
async function identify({ entry }: AdapterClient, { variables }: BodyOf<'variables'>): Promise<void> {
  for (const variable of variables) {
    if (!(variable.variablesReference > 0) || variable.presentationHint?.lazy || 'identity' in variable) continue;
    Object.assign(variable, { identity: await entry.capture?.identify?.(variable, async () => '') });
  }
}

/**
 * Answers viewers' questions about one stop. It asks the adapter one thing at a time and nothing once the program has
 * moved, so a step waits behind one question at most. What it learns stays out of the snapshot, which everyone is sent,
 * and so it never has the watches evaluated in another frame.
 */
export class Reader {
  readonly snapshot: Snapshot;
  readonly #session: Session;
  readonly #shown = new Shown();
  readonly #answers: Answers = {};
  readonly #asked = new Map<string, Promise<Answer>>();
  readonly #turns = new Turns();

  constructor(session: Session, snapshot: Snapshot) {
    this.#session = session;
    this.snapshot = snapshot;
  }

  get sources(): Dap.Source[] {
    this.#learn();
    return [...this.#shown.frames.values()].flatMap(({ source }) => source ?? []);
  }

  /** For each query its answer, or `undefined` if a viewer may not ask it. */
  answer(queries: Query[]): (Promise<Answer> | undefined)[] {
    this.#learn();
    const stacks = new Map<number, Query | undefined>();
    return queries.map((asked) => {
      const key = queryKey(asked);
      const known = this.snapshot.answers[key];
      if (known) return Promise.resolve(known);
      const query = asked.command === 'stackTrace' ? this.#nextFrames(asked.arguments.threadId, stacks) : asked;
      if (!query || queryKey(query) !== key || !this.#allows(query)) return this.#asked.get(key);
      const captured = this.#session.live?.execution.stops.known[key];
      if (captured && !this.#asked.has(key)) {
        this.#answers[key] = captured;
        return Promise.resolve(captured);
      }
      return this.#ask(key, async (adapter) => {
        const body = tidy(query, await adapter.send(query.command, query.arguments));
        if (query.command === 'variables' && !this.#shown.isScope(query.arguments.variablesReference))
          if (listsEnvironment(body)) throw new Failure('forbidden', "A viewer can't open the environment.");
        if (query.command === 'variables') await identify(adapter, body as BodyOf<'variables'>);
        this.#answers[key] = { body };
        return body;
      });
    });
  }

  /** The text of a frame's source that only the adapter has. */
  source(sourceReference: unknown): Promise<Answer> | undefined {
    const source = this.sources.find((one) => one.sourceReference && one.sourceReference === sourceReference);
    if (!source) return undefined;
    const args = { source, sourceReference: Number(sourceReference) };
    return this.#ask(`source ${sourceReference}`, ({ send }) => send('source', args));
  }

  #learn(): void {
    this.#shown.learn(this.snapshot.answers);
    this.#shown.learn(this.#answers);
  }

  #nextFrames(threadId: number, found: Map<number, Query | undefined>): Query | undefined {
    if (!found.has(threadId) && this.#session.info.threads.some(({ id, stopped }) => id === threadId && stopped))
      found.set(threadId, stackOf({ ...this.#answers, ...this.snapshot.answers }, threadId).more);
    return found.get(threadId);
  }

  #allows(query: Query): boolean {
    if (query.command === 'variables') {
      const safe = this.#session.live?.opensObjects || this.#shown.isScope(query.arguments.variablesReference);
      return safe && this.#shown.allows(query.arguments);
    }
    if (query.command === 'scopes') return this.#shown.frames.has(query.arguments.frameId);
    return query.command === 'stackTrace';
  }

  #ask(key: string, fetch: (adapter: AdapterClient) => Promise<unknown>): Promise<Answer> {
    let asked = this.#asked.get(key);
    if (asked) return asked;
    if (this.#asked.size >= limits.viewerQueriesPerStop)
      return Promise.resolve({ error: `Viewers can open ${limits.viewerQueriesPerStop} values at one stop.` });
    asked = this.#turns.take(async (): Promise<Answer> => {
      try {
        // At another stop the same number may stand for a getter.
        if (readerOf(this.#session) !== this) throw new Failure('wrong-state', MOVED_ON);
        const body = await fetch(this.#session.debuggee.adapter);
        return readerOf(this.#session) === this ? { body } : { error: MOVED_ON };
      } catch (error) {
        return { error: messageOf(error) };
      }
    });
    this.#asked.set(key, asked);
    return asked;
  }
}

const readers = new WeakMap<Snapshot, Reader>();

/** The reader of the stop that a session is at, if it is at one. All viewers share it. */
export function readerOf(session: Session): Reader | undefined {
  const stops = session.live?.execution.stops;
  const snapshot = stops?.paused ? stops.state.snapshot : undefined;
  if (!snapshot) return undefined;
  if (!readers.has(snapshot)) readers.set(snapshot, new Reader(session, snapshot));
  return readers.get(snapshot);
}
