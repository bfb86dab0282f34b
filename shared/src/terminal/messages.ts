// The messages of the `terminal` socket. `docs/protocol.md` describes them.
import { z } from 'zod';
import type { Problem } from '../errors.ts';

const id = z.int();
const size = { cols: z.int().min(2).max(1000), rows: z.int().min(1).max(500) };

export const terminalRequestSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('open'), cwd: z.string().optional() }),
  z.object({ type: z.literal('watch'), id: id.optional(), brief: z.boolean().optional() }),
  z.object({ type: z.literal('input'), id, text: z.string() }),
  z.object({ type: z.literal('resize'), id, ...size }),
  z.object({ type: z.literal('close'), id }),
  z.object({ type: z.literal('drawn'), characters: z.int().min(0) }),
  z.object({ type: z.literal('ping') }),
]);

export type TerminalRequest = z.infer<typeof terminalRequestSchema>;

export interface TerminalInfo {
  id: number;
  title: string;
  /** How its process ended, such as "exited with code 1". */
  ended?: string | undefined;
}

/** Why a terminal wants to be seen: this page asked for it, a program began in it, or its program waits for input. */
export type ShowReason = 'asked' | 'started' | 'input';

export type TerminalEvent =
  | { type: 'list'; terminals: TerminalInfo[] }
  | { type: 'show'; id: number; reason: ShowReason }
  | { type: 'screen'; id: number; text: string; cols: number; rows: number }
  | { type: 'output'; id: number; text: string }
  | { type: 'size'; id: number; cols: number; rows: number }
  | { type: 'problem'; problem: Problem }
  | { type: 'pong' };
