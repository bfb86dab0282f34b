import type { BodyOf, Dap } from '#shared/debug/dap.ts';
import type { Query } from '#shared/debug/snapshot.ts';
import { resultVariable } from '#shared/debug/value-tree.ts';
import type { AdapterClient } from '../debug/adapter.ts';

/** Gives one stop's variables their `identity`, where the preset knows how. */
export class Identities {
  readonly #adapter: AdapterClient;
  /** The frame that each container was reached from. */
  readonly #frames = new Map<number, number | undefined>();

  constructor(adapter: AdapterClient) {
    this.#adapter = adapter;
  }

  /** Changes `body`, which is the checked answer to `query`. */
  async add(query: Query, body: unknown): Promise<void> {
    if (!this.#adapter.entry.capture?.identify) return;
    if (query.command === 'evaluate') {
      const { expression, frameId } = query.arguments;
      const result = body as BodyOf<'evaluate'>;
      await this.#identify(resultVariable(expression, result), frameId, result);
    } else if (query.command === 'variables') {
      const { variablesReference, frameId = this.#frames.get(variablesReference) } = query.arguments;
      await Promise.all((body as BodyOf<'variables'>).variables.map((one) => this.#identify(one, frameId, one)));
    }
  }

  async #identify(variable: Dap.Variable, frameId: number | undefined, into: object): Promise<void> {
    if (!(variable.variablesReference > 0) || variable.presentationHint?.lazy || 'identity' in variable) return;
    this.#frames.set(variable.variablesReference, frameId);
    const { send, entry } = this.#adapter;
    const evaluate = (expression: string): Promise<string> =>
      send('evaluate', { expression, frameId, context: 'watch' }).then(
        (body) => `${body?.result}`,
        () => '',
      );
    const identity = await entry.capture?.identify?.(variable, evaluate);
    if (identity !== undefined) Object.assign(into, { identity });
  }
}
