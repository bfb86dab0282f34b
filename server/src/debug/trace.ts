import { appendFileSync } from 'node:fs';
import { Failure, messageOf } from '#shared/errors.ts';

/** Is told each message between the gateway and one adapter, as the text that it travels as. */
export type Trace = (direction: 'to' | 'from', text: string) => void;
export type Tracer = (adapter: string, sessionId: number) => Trace;

/** Appends adapters' messages to a file, as JSON Lines. Only the user can read it, since launches hold secrets. */
export function traceTo(file: string, warn: (message: string) => void): Tracer {
  // Written at once, so that the file is whole even if the gateway is killed.
  const append = (text: string): void => appendFileSync(file, text, { mode: 0o600 });
  const cause = (error: unknown): string => `The trace cannot be written: ${messageOf(error)}.`;
  try {
    append('');
  } catch (error) {
    throw new Failure('bad-request', cause(error));
  }
  let broken = false;
  return (adapter, sessionId) => (direction, text) => {
    const about = JSON.stringify({ time: new Date().toISOString(), sessionId, adapter, direction });
    try {
      if (!broken) append(`${about.slice(0, -1)},"message":${text.replace(/[\r\n]/g, ' ')}}\n`);
    } catch (error) {
      broken = true;
      warn(cause(error));
    }
  };
}
