// Pairs requests with their responses, in either protocol.

import type { Channel, Passage } from '#shared/inspector.ts';
import { escapePattern } from '#shared/text/patterns.ts';

/** A row of the inspector: a request with its response, or a message that stands alone. */
export interface Exchange {
  key: string;
  depth: 0;
  kind: 'request' | 'notification' | 'response' | 'stderr';
  /** Its method, command or event. */
  name: string;
  first: Passage;
  response?: Passage;
  failed?: boolean;
}

type Fields = Record<string, unknown>;

const LAST_FIELDS = /(,\s*"\w+"\s*:\s*("[^"\\]*"|[\w.-]+)\s*)+}\s*$/;

/** Of a message that was cut, only the plain fields in front of its payload and after it can be read. */
function fieldsOf({ text, length, end = '' }: Passage): Fields {
  try {
    const head =
      length === undefined ? text : `${text.slice(0, text.search(/"(params|result|body|arguments)"\s*:/))}"":0`;
    return Object(JSON.parse(length === undefined ? head : head + (LAST_FIELDS.exec(end)?.[0] ?? '}')));
  } catch {
    return {};
  }
}

function describe(
  protocol: Channel['protocol'],
  fields: Fields,
): Pick<Exchange, 'kind' | 'name'> & { id: unknown; failed: boolean } {
  const { type, id, method, seq, request_seq, command, event, error, success } = fields;
  if (protocol === 'lsp') {
    const kind = method === undefined ? 'response' : id === undefined ? 'notification' : 'request';
    return { kind, id, name: String(method ?? 'response'), failed: error !== undefined && error !== null };
  }
  const kind = type === 'request' || type === 'response' ? type : 'notification';
  return { kind, id: request_seq ?? seq, name: String(command ?? event ?? 'message'), failed: success === false };
}

export class Exchanges {
  all: Exchange[] = [];
  readonly #waiting = new Map<string, Exchange>();

  add(passage: Passage, protocol: Channel['protocol']): void {
    const { channel, direction } = passage;
    const row = { key: `${passage.id}`, depth: 0, first: passage } as const;
    if (direction === 'stderr') {
      this.all.push({ ...row, kind: 'stderr', name: 'stderr' });
      return;
    }
    const { kind, name, id, failed } = describe(protocol, fieldsOf(passage));
    // Each side numbers its own requests.
    const pair = JSON.stringify([channel, (direction === 'to') === (kind === 'request'), id]);
    const asked = kind === 'response' ? this.#waiting.get(pair) : undefined;
    if (asked) {
      this.#waiting.delete(pair);
      Object.assign(asked, { response: passage, failed });
      return;
    }
    const exchange = { ...row, kind, name, failed };
    if (kind === 'request') this.#waiting.set(pair, exchange);
    this.all.push(exchange);
  }

  /** Lets go of what the gateway has, and gives `all` a new identity. */
  keepFrom(oldest: number): void {
    this.all = this.all.filter(({ first }) => first.id >= oldest);
    for (const [pair, { first }] of this.#waiting) if (first.id < oldest) this.#waiting.delete(pair);
  }
}

/** Every word must be in the exchange's text, and none that begins with `!` in its name. */
export function matcher(filter: string): (exchange: Exchange) => boolean {
  const tests = filter
    .split(/\s+/)
    .filter((word) => word !== '' && word !== '!')
    .map((word) => {
      const pattern = new RegExp(escapePattern(word.replace(/^!/, '')), 'i');
      return ({ name, first, response }: Exchange): boolean =>
        word.startsWith('!')
          ? !pattern.test(name)
          : [name, first.text, response?.text ?? ''].some((text) => pattern.test(text));
    });
  return (exchange) => tests.every((test) => test(exchange));
}

/** A message as a value, or as text if it was cut or is none. */
export function contentOf({ direction, text }: Passage): unknown {
  try {
    return direction === 'stderr' ? text : JSON.parse(text);
  } catch {
    return text;
  }
}

export function asJsonLines(exchanges: Exchange[], channels: Channel[]): string {
  const passages = exchanges.flatMap(({ first, response }) => (response ? [first, response] : first));
  const lines = passages
    .sort((a, b) => a.id - b.id)
    .map((passage) => {
      const { protocol, name, detail } = channels.find(({ id }) => id === passage.channel) ?? {};
      const { time, direction, length } = passage;
      const content = contentOf(passage);
      const field = typeof content === 'string' ? { text: content, length } : { message: content };
      return `${JSON.stringify({ time: new Date(time).toISOString(), protocol, name, detail, direction, ...field })}\n`;
    });
  return lines.join('');
}
