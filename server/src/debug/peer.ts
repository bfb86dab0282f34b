import { z } from 'zod';
import type { Dap } from '#shared/debug/dap.ts';
import { Failure, problemOf } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Link } from '../gateway/link.ts';

const requestSchema = z.looseObject({
  type: z.literal('request'),
  seq: z.number(),
  command: z.string(),
  arguments: z.record(z.string(), z.unknown()).nullish(),
  sessionId: z.int().optional(),
  /** The stop that the request is meant for. At any other it is refused. */
  stop: z.int().optional(),
});
const responseSchema = z.looseObject({
  type: z.literal('response'),
  request_seq: z.number(),
  success: z.boolean(),
  message: z.string().optional(),
});

export type PeerRequest = z.infer<typeof requestSchema>;

/** A response before it is numbered. */
export type Outcome = Pick<Dap.Response, 'success' | 'message' | 'body'>;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Failure('bad-request', 'Each frame must hold one DAP message, as JSON.');
  }
}

function refusal(error: unknown): Outcome {
  const problem = problemOf(error);
  // The text goes in as a variable, so that braces in it stay text.
  const body = { error: { id: 1, format: '{message}', variables: { message: problem.message } }, problem };
  return { success: false, message: problem.message, body };
}

/** The gateway's end of DAP on one socket. Every message to the socket is numbered here. */
export class Peer {
  readonly link: Link;
  readonly #asked = new Map<unknown, (outcome: Outcome) => void>();
  #seq = 0;

  constructor(link: Link, handle: (request: PeerRequest) => Promise<Outcome>) {
    this.link = link;
    link.onClose(() => {
      for (const answer of this.#asked.values()) answer({ success: false, message: 'The client has gone.' });
    });
    link.onMessage(async (text) => {
      let asked: Partial<PeerRequest> | null = null;
      let outcome: Outcome;
      try {
        asked = parse(text) as Partial<PeerRequest> | null;
        // A parse that fails builds its error, which costs more than all else before a step is sent on.
        const answer = asked?.type !== 'request' && responseSchema.safeParse(asked).data;
        if (answer) return this.#asked.get(answer.request_seq)?.(answer);
        outcome = await handle(validate(requestSchema, asked, 'The message'));
      } catch (error) {
        outcome = refusal(error);
      }
      const { seq = 0, command = '', sessionId } = asked ?? {};
      this.#send({ ...outcome, type: 'response', request_seq: seq, command, sessionId });
    });
  }

  /** Sends a reverse request, and gives the body of its response. */
  async request(command: string, args: unknown): Promise<unknown> {
    this.#send({ type: 'request', command, arguments: args });
    const seq = this.#seq;
    const { success, message, body } = await new Promise<Outcome>((resolve) => this.#asked.set(seq, resolve));
    this.#asked.delete(seq);
    if (!success) throw new Failure('request-failed', message ?? `The client refused ${command}.`);
    return body;
  }

  event(event: { event: string; body?: unknown; sessionId?: number }): void {
    this.#send({ ...event, type: 'event' });
  }

  /** The same for a body that is JSON already, so that what goes to many sockets is written once. */
  writtenEvent(event: string, body: string): void {
    this.link.send(`{"event":${JSON.stringify(event)},"body":${body},"type":"event","seq":${++this.#seq}}`);
  }

  #send(message: object): void {
    this.link.send(JSON.stringify({ ...message, seq: ++this.#seq }));
  }
}
