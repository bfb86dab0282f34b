// The `inspector` socket, and the request that `POST api/inspector/request` takes. See `docs/protocol.md`.
import { z } from 'zod';

/** One connection to a language server or a debug adapter. */
export interface Channel {
  id: number;
  protocol: 'lsp' | 'dap';
  name: string;
  /** What tells it from others of that name: a root, or a session. */
  detail: string;
  ended: boolean;
}

export interface Passage {
  /** Counts up through all channels. */
  id: number;
  channel: number;
  /** In milliseconds since 1970. */
  time: number;
  direction: 'to' | 'from' | 'stderr';
  /** A message as it travelled, or what the process printed. */
  text: string;
  /** The message's whole length, if `text` is only its start. */
  length?: number;
  /** Its last characters, if it was cut. Some servers put the id there. */
  end?: string;
}

export interface TrafficUpdate {
  channels: Channel[];
  passages: Passage[];
  /** The id of the oldest passage that is still kept. */
  oldest: number;
  /** Further passages are waiting for the next update. */
  more?: true;
}

export const ownRequestSchema = z.object({
  channel: z.int(),
  /** An LSP method or a DAP command. */
  method: z.string().min(1),
  params: z.unknown().optional(),
  /** Sends an LSP notification, which gets no answer. */
  notification: z.boolean().optional(),
});
export type OwnRequest = z.infer<typeof ownRequestSchema>;
