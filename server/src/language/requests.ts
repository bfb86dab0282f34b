import { isRecord } from '../config/jsonc.ts';
import { type Id, type Message, textOf } from './rpc.ts';
import { ownId } from './server-process.ts';
import { type Resolve, withTrueEdits, withTrueLocations } from './true-uris.ts';

/** Requests whose answers point at sources, which may then be opened wherever they are. */
const POINTING =
  /^(textDocument\/(definition|declaration|typeDefinition|implementation|references|prepare\w+Hierarchy)|(call|type)Hierarchy\/\w+|workspace\/symbol|workspaceSymbol\/resolve)$/;

/** The requests that pages have under way, by the id that the server knows. */
export class Requests {
  /** `undefined` for one whose page has gone. Its id stays taken until the server has answered. */
  readonly #pending = new Map<Id, Pick<Message, 'id' | 'method'> | undefined>();
  readonly #admit: Resolve;
  readonly #truePath: Resolve;

  constructor(admit: Resolve, truePath: Resolve) {
    this.#admit = admit;
    this.#truePath = truePath;
  }

  /** Gives the text for the server. Every page counts from 0, so an id that is taken is replaced. */
  ask(message: Message, text: string): string {
    const { id, method } = message;
    const used = this.#pending.has(id) ? ownId() : id;
    this.#pending.set(used, { id, method });
    return used === id ? text : textOf({ ...message, id: used });
  }

  /** Gives the text of a page's `$/cancelRequest` for the server. */
  cancel(message: Message): string {
    const id = isRecord(message.params) ? message.params.id : undefined;
    const used = [...this.#pending].find(([, asked]) => asked && asked.id === id)?.[0];
    return textOf({ ...message, params: { id: used ?? id } });
  }

  /** Gives the text for the page, or nothing if the page that asked has gone. */
  answer(message: Message, text: string): string | undefined {
    const asked = this.#pending.get(message.id);
    if (!this.#pending.delete(message.id)) return text;
    if (!asked) return undefined;
    const { id, method = '' } = asked;
    let { result } = message;
    if (POINTING.test(method)) result = withTrueLocations(result, this.#admit);
    if (method === 'textDocument/rename') result = withTrueEdits(result, this.#truePath);
    return id === message.id && result === message.result ? text : textOf({ ...message, id, result });
  }

  /** Gives the ids to cancel, now that their page has gone. */
  abandon(): Id[] {
    const ids = [...this.#pending].flatMap(([id, asked]) => (asked ? [id] : []));
    for (const id of ids) this.#pending.set(id, undefined);
    return ids;
  }
}
