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
  #seq = 0;

  constructor(link: Link, handle: (request: PeerRequest) => Promise<Outcome>) {
    this.link = link;
    link.onMessage(async (text) => {
      let asked: Partial<PeerRequest> | null = null;
      let outcome: Outcome;
      try {
        asked = parse(text) as Partial<PeerRequest> | null;
        outcome = await handle(validate(requestSchema, asked, 'The message'));
      } catch (error) {
        outcome = refusal(error);
      }
      const { seq = 0, command = '', sessionId } = asked ?? {};
      this.#send({ ...outcome, type: 'response', request_seq: seq, command, sessionId });
    });
  }

  event(event: { event: string; body?: unknown; sessionId?: number }): void {
    this.#send({ ...event, type: 'event' });
  }

  #send(message: object): void {
    this.link.send(JSON.stringify({ ...message, seq: ++this.#seq }));
  }
}
