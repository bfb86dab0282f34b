import type { Inspector } from './inspector.ts';

/** The hidden global through which breakpoint conditions count, log and complain without pausing. */
export const AGENT = '__stillpoint';
const BINDING = '__stillpointSend';

/** A function that uses nothing from outside itself, as text. Under tsx it has calls of `__name` added. */
export const sourceOf = (code: (...args: never[]) => unknown): string => `((__name) => ${code})((it) => it)`;

const INSTALL = `(() => {
  const send = globalThis.${BINDING};
  delete globalThis.${BINDING};
  const hits = new Map();
  const failed = new Set();
  const inspect = (value, options) => process.getBuiltinModule?.('util').inspect(value, options) ?? String(value);
  const show = (value) => (typeof value === 'string' ? value : inspect(value, { breakLength: Infinity }));
  const attempt = (part) => { try { return show(part()); } catch (error) { return '<' + String(error) + '>'; } };
  const report = (id, kind, text) => send(JSON.stringify({ id, kind, text }));
  Object.defineProperty(globalThis, '${AGENT}', { configurable: true, value: {
    hit: (id) => hits.set(id, (hits.get(id) ?? 0) + 1).get(id),
    log: (id, parts) => report(id, 'log', parts.map((part) => (typeof part === 'string' ? part : attempt(part))).join('')),
    fail: (id, error) => { if (!failed.has(id)) failed.add(id), report(id, 'failure', String(error)); },
  } });
})()
//# sourceURL=node:stillpoint/agent`;

export interface AgentReport {
  /** The number that the condition passed to the agent. */
  id: number;
  kind: 'log' | 'failure';
  text: string;
}

/**
 * Reports come through a binding, not the console: enabling the Runtime domain would have the program describe every
 * `console.log` to us a second time.
 */
export async function installAgent(inspector: Inspector, onReport: (report: AgentReport) => void): Promise<void> {
  inspector.on('Runtime.bindingCalled', ({ name, payload }) => {
    if (name === BINDING) onReport(JSON.parse(payload) as AgentReport);
  });
  await Promise.all([
    inspector.send('Runtime.addBinding', { name: BINDING }),
    inspector.send('Runtime.evaluate', { expression: INSTALL }),
  ]);
}
