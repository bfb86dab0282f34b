import { z } from 'zod';

const envelope = z.looseObject({ id: z.union([z.string(), z.number()]).nullish(), method: z.string().optional() });
export type Message = z.infer<typeof envelope>;
export type Id = Message['id'];

export const CODES = { parseError: -32700, invalidRequest: -32600, methodNotFound: -32601, requestFailed: -32803 };

/** The code with which to refuse a text that is no message. */
export function codeFor(text: string): number {
  try {
    JSON.parse(text);
    return CODES.invalidRequest;
  } catch {
    return CODES.parseError;
  }
}

export function parseMessage(text: string): Message | undefined {
  try {
    return envelope.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export function textOf(message: Message): string {
  return JSON.stringify({ jsonrpc: '2.0', ...message });
}

export function isRequest({ id, method }: Message): boolean {
  return method !== undefined && id !== undefined && id !== null;
}
