import { escapePattern } from '#shared/text/patterns.ts';
import { wrapperBefore } from './generated-code.ts';

const NAME = '[\\p{ID_Continue}$#]+';
/** What may stand between a function's name and its parameters. */
const BINDING = String.raw`\s*(?:[=:]\s*(?:/\*[^*]*\*/\s*)?(?:__name\()?(?:async\s*)?(?:function\s*\*?\s*)?)?$`;
const NAME_AT_END = new RegExp(`(?<![\\p{ID_Continue}$#])(?!(?:function|async)\\b)(${NAME})${BINDING}`, 'u');
const PARAMETERS_AT_END = /(?:\([^()]*\)|(?<![\w$])[\w$]+)\s*(?:=>\s*)?$/;
const STATEMENT_HEAD = /\b(?:if|for|await|while|switch|catch|with)\s*$/;
/** How far before a function its name or its wrapper is looked for. */
const NEAR = 400;
/** How far back the head of a class or a function is. */
const FAR = 20_000;

const tail = (code: string, end: number, length: number): string => code.slice(Math.max(0, end - length), end);

/** The name with which some text begins. */
export function leadingName(text: string): string | undefined {
  return new RegExp(`^${NAME}`, 'u').exec(text)?.[0];
}

/**
 * Where generated code names the function whose parameters are at `start`, and which V8 calls `known`. The body of a
 * down-levelled async function has no name, and takes that of its wrapper.
 */
export function findName(code: string, start: number, known: string): { name: string; offset: number } | undefined {
  const before = tail(code, start, NEAR);
  const wrapperEnd = wrapperBefore(before);
  if (wrapperEnd !== undefined) {
    const parameters = PARAMETERS_AT_END.exec(before.slice(0, wrapperEnd));
    return parameters ? findName(code, start - before.length + parameters.index, '*') : undefined;
  }
  const match = NAME_AT_END.exec(before);
  const name = match?.[1];
  if (!match || !name) return undefined;
  if (known === '*' || known === name) return { name, offset: start - before.length + match.index };
  if (name !== 'constructor' || !known) return undefined;
  const head = tail(code, start, FAR);
  const own = escapePattern(known);
  const declared = [
    ...head.matchAll(new RegExp(`(?<=class )${own}(?![\\w$])|(?<![\\w$])${own}(?= ?= ?class\\b)`, 'g')),
  ];
  const last = declared.at(-1);
  return last && { name: known, offset: start - head.length + last.index };
}

/** Goes by braces alone, so one in a string misleads it. The frame then keeps V8's name, which must match. */
export function findFunctionAround(code: string, offset: number, known: string): number | undefined {
  for (let at = offset - 1, depth = 0; at >= Math.max(0, offset - FAR); at--) {
    if (code[at] === '}') depth++;
    if (code[at] !== '{' || depth-- > 0) continue;
    depth = 0;
    const head = tail(code, at, NEAR);
    const parameters = PARAMETERS_AT_END.exec(head);
    if (!parameters || !/[)>]\s*$/.test(head) || STATEMENT_HEAD.test(head.slice(0, parameters.index))) continue;
    const start = at - head.length + parameters.index;
    return findName(code, start, known) && start;
  }
  return undefined;
}
