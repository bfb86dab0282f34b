import { appendFileSync } from 'node:fs';

/** Is told each message between the gateway and an adapter, as the text that it travels as. */
export type Trace = (direction: 'to' | 'from', text: string) => void;

/** Appends one adapter's messages to a file, as JSON Lines. Only the user can read it, since launches hold secrets. */
export function traceTo(file: string, adapter: string, sessionId: number): Trace {
  return (direction, text) => {
    const about = JSON.stringify({ time: new Date().toISOString(), sessionId, adapter, direction });
    // Written at once, so that the file is whole even if the gateway is killed.
    appendFileSync(file, `${about.slice(0, -1)},"message":${text.replace(/[\r\n]/g, ' ')}}\n`, { mode: 0o600 });
  };
}
