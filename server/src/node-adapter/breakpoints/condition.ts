import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { AGENT } from '../inspector/agent.ts';

/** Gives an expression in the names of the generated code. */
type Translate = (expression: string) => string;

const HIT_COUNT = /^(>=?|<=?|={1,3}|%)?\s*(\d+)$/;

/** Through `eval`, a syntax error can be caught and reported like any other. */
const evaluated = (expression: string): string => `eval(${JSON.stringify(expression)})`;

function hitTest(hitCondition: string, hits: string): string {
  const [, operator = '=', digits] = HIT_COUNT.exec(hitCondition) ?? [];
  const count = Number(digits);
  if (Number.isNaN(count) || (operator === '%' && count === 0)) {
    throw new Failure('bad-request', `The hit count "${hitCondition}" is not of the form 5, >=5, <5 or %5.`);
  }
  if (operator === '%') return `${hits} % ${count} === 0`;
  return `${hits} ${operator.startsWith('=') ? '===' : operator} ${count}`;
}

/** The index of the brace that closes the one at `open`, or -1. */
function closingBrace(message: string, open: number): number {
  let depth = 0;
  for (const token of message.slice(open).matchAll(/(["'`])(?:\\.|(?!\1)[^\\])*\1|[{}]/g)) {
    if (token[0] === '{') depth++;
    if (token[0] === '}' && --depth === 0) return open + token.index;
  }
  return -1;
}

/** A log message as source text: string literals, and a function for each `{expression}`. */
function messageParts(message: string, translate: Translate): string[] {
  const open = message.indexOf('{');
  const close = open < 0 ? -1 : closingBrace(message, open);
  if (close < 0) return [JSON.stringify(message)];
  const expression = evaluated(translate(`(${message.slice(open + 1, close)})`));
  return [
    JSON.stringify(message.slice(0, open)),
    `() => ${expression}`,
    ...messageParts(message.slice(close + 1), translate),
  ];
}

/**
 * One expression that V8 evaluates at the breakpoint. Counting and logging happen within it, so a breakpoint that
 * doesn't stop costs no round trip. The agent keeps the count, and labels its reports, by `tag`.
 */
export function compileCondition(
  tag: number,
  wanted: Dap.SourceBreakpoint,
  translate: Translate = (same) => same,
): string | undefined {
  const [condition, hitCondition] = [wanted.condition?.trim(), wanted.hitCondition?.trim()];
  const tests = [
    condition && evaluated(translate(condition)),
    hitCondition && hitTest(hitCondition, `${AGENT}.hit(${tag})`),
    wanted.logMessage && `void ${AGENT}.log(${tag}, [${messageParts(wanted.logMessage, translate).join(', ')}])`,
  ].filter(Boolean);
  if (tests.length === 0) return undefined;
  return `(() => { try { return ${tests.join(' && ')}; } catch (error) { ${AGENT}.fail(${tag}, error); } })()`;
}
