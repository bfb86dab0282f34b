import { z } from 'zod';
import type { Message } from './rpc.ts';
import { ownId } from './server-process.ts';

const registration = z.object({ id: z.string(), method: z.string(), registerOptions: z.unknown().optional() });
export type Registration = z.infer<typeof registration>;
export const registerParams = z.object({ registrations: z.array(registration) });
// The protocol spells it so.
export const unregisterParams = z.object({ unregisterations: z.array(registration) });

const diagnosticsParams = z.object({ uri: z.string(), diagnostics: z.array(z.unknown()) });
const progressParams = z.object({
  token: z.union([z.string(), z.number()]),
  value: z.looseObject({ kind: z.enum(['begin', 'report', 'end']) }),
});

/** An id need only be unique among the registrations of one method. */
const keyOf = ({ id, method }: Registration): string => `${method} ${id}`;

/** What a server has said once and still holds, which a page that takes it over must be told. */
export class Memory {
  readonly #registrations = new Map<string, Registration>();
  /** Capabilities that the answer to `initialize` gave an id, and that have been withdrawn by it. */
  readonly #withdrawn = new Map<string, Registration>();
  readonly #diagnostics = new Map<string, object>();
  readonly #progress = new Map<string | number, object>();
  readonly #states = new Map<string, Message>();
  readonly #replayed: string[];

  constructor(replayed: string[] = []) {
    this.#replayed = replayed;
  }

  register(one: Registration): void {
    this.#registrations.set(keyOf(one), one);
  }

  unregister(one: Registration): void {
    if (!this.#registrations.delete(keyOf(one))) this.#withdrawn.set(keyOf(one), one);
  }

  /** Takes in one of the server's notifications, and tells whether `recall` covers it. */
  note(message: Message): boolean {
    const { method = '', params } = message;
    const published = method === 'textDocument/publishDiagnostics' && diagnosticsParams.safeParse(params).data;
    const progress = method === '$/progress' && progressParams.safeParse(params).data;
    if (published) {
      // Kept without the version, which the next page counts anew.
      if (published.diagnostics.length > 0) this.#diagnostics.set(published.uri, published);
      else this.#diagnostics.delete(published.uri);
    } else if (progress) {
      const { token, value } = progress;
      if (value.kind === 'end') this.#progress.delete(token);
      else if (value.kind === 'begin' || this.#progress.has(token))
        this.#progress.set(token, { ...this.#progress.get(token), ...value, kind: 'begin' });
    } else if (this.#replayed.includes(method)) {
      this.#states.delete(method);
      this.#states.set(method, message);
    } else return false;
    return true;
  }

  recall(): Message[] {
    return [
      // One at a time, since a client gives up on the rest of a list at one that it doesn't know.
      ...[...this.#withdrawn.values()].map((one) => ({
        id: ownId(),
        method: 'client/unregisterCapability',
        params: { unregisterations: [one] },
      })),
      ...[...this.#registrations.values()].map((one) => ({
        id: ownId(),
        method: 'client/registerCapability',
        params: { registrations: [one] },
      })),
      ...[...this.#diagnostics.values()].map((params) => ({ method: 'textDocument/publishDiagnostics', params })),
      ...[...this.#progress].map(([token, value]) => ({ method: '$/progress', params: { token, value } })),
      ...this.#states.values(),
    ];
  }
}
