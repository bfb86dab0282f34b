import type { Dap, DapEvents } from '#shared/debug/dap.ts';
import { errorText } from '#shared/debug/dap.ts';
import type { ConsoleEntry } from '#shared/debug/messages.ts';
import { resultVariable } from '#shared/debug/value-tree.ts';

export type Output = Omit<ConsoleEntry, 'sessionId'>;

/** The protocol has any other category count as `console`, so an adapter's text can't pass for the gateway's. */
const CATEGORIES = ['important', 'stdout', 'stderr'];

/** What the console shows for an `output` event, if anything. */
export function entryOfOutput({
  category: given = '',
  output: text,
  group,
  variablesReference,
  source,
  line,
  column,
  echo,
}: DapEvents['output'] & { echo?: unknown }): Output | undefined {
  if (given === 'telemetry') return undefined;
  const category = CATEGORIES.includes(given) ? given : 'console';
  const variable = variablesReference ? { name: '', value: text.trimEnd(), variablesReference } : undefined;
  const origin = source?.path || source?.sourceReference ? { source, line, column } : undefined;
  if (echo !== true) return { category, text, group, variable, origin };
  return { category, text: '', echo: text, group, variable: variable && { ...variable, value: '' }, origin };
}

/** What the console shows for the response to an expression typed into it. */
export function entryOfResult(response: Dap.Response): Output {
  if (!response.success) return { category: 'error', text: errorText(response) };
  const variable = resultVariable('', response.body);
  return { category: 'result', text: variable.value, variable: variable.variablesReference ? variable : undefined };
}
