import { Script } from 'node:vm';
import { Failure, messageOf } from '#shared/errors.ts';

export interface Target {
  /** Inputs that it accepts. */
  seeds: string[];
  /** The most characters that its callers can hand it, where they have a bound. */
  longest?: number;
  parse(text: string): unknown;
}

export interface Finding {
  kind: 'crash' | 'unclear' | 'slow';
  message: string;
}

export const LONGEST = 50_000;
/** Processor time. At `LONGEST` characters, one pass takes a hundredth of it, and a pass for each character more. */
const SLOW_MS = 750;
const CUT_OFF_MS = 15_000;
/** What an engine says of a fault in our own code. */
const ENGINE_WORDS = /Cannot read propert|is not a function|is not iterable|Maximum call stack|\[object Object\]/;

/** Only a script's timeout can interrupt a regular expression. */
const call = new Script('parse()');
const context = { parse: (): unknown => undefined };

/** A parser may accept an input, or refuse it with a `Failure` in words of its own. It must be quick either way. */
export async function trial(target: Target, text: string): Promise<Finding | undefined> {
  const before = process.cpuUsage();
  try {
    context.parse = () => target.parse(text);
    await call.runInNewContext(context, { timeout: CUT_OFF_MS });
  } catch (error) {
    const message = messageOf(error).slice(0, 200);
    if (Object(error).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return { kind: 'slow', message };
    if (!(error instanceof Failure)) return { kind: 'crash', message };
    if (ENGINE_WORDS.test(message) || !message.trim()) return { kind: 'unclear', message };
  }
  const ms = process.cpuUsage(before).user / 1000;
  return ms > SLOW_MS ? { kind: 'slow', message: `${Math.round(ms)} ms` } : undefined;
}
