// Whatever a host gives an embed, in its address or in a call, passes through here.
import { Failure } from '../errors.ts';
import { type EmbedBreakpoint, type EmbedFile, type EmbedStop, type EmbedTheme, STEPS, THEMES } from './control.ts';
import type { EmbedCall } from './messages.ts';

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (Array.isArray(value)) return value.length ? 'a list' : 'an empty list';
  return typeof value === 'object' && value ? 'an object' : String(value);
}

export function refuse(rule: string, value: unknown): never {
  throw new Failure('bad-request', `${rule}, not ${shown(value)}.`);
}

export function oneOf<T extends string>(what: string, choices: readonly T[], value: unknown): T {
  return choices.find((choice) => choice === value) ?? refuse(`${what} must be one of ${choices.join(', ')}`, value);
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 1;
}

function fieldsOf(value: unknown, rule: string): Record<string, unknown> {
  return typeof value === 'object' && value ? (value as Record<string, unknown>) : refuse(rule, value);
}

export function checkTheme(value: unknown): EmbedTheme {
  return oneOf('The theme', THEMES, value);
}

export function checkStop(given: unknown): EmbedStop {
  const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  return value === 'last' || isCount(value) ? value : refuse('A stop must be a whole number from 1, or "last"', value);
}

export function checkFileName(name: unknown): string {
  const inside = (part: string): boolean => !/^\.{0,2}$|[\\\p{Cc}]/u.test(part);
  return typeof name === 'string' && name.split('/').every(inside)
    ? name
    : refuse('A file’s name must be a relative path, such as main.py or lib/list.js', name);
}

function checkFiles(value: unknown): EmbedFile[] {
  if (!Array.isArray(value) || !value.length) refuse('Files must be a list of one or more { name, text }', value);
  const names = new Set<string>();
  return Array.from(value, (each) => {
    const fields = fieldsOf(each, 'A file must be { name, text }');
    const name = checkFileName(fields.name);
    if (typeof fields.text !== 'string') refuse(`The text of ${name} must be a string`, fields.text);
    if (names.has(name)) throw new Failure('bad-request', `Two files are named ${name}.`);
    names.add(name);
    return { name, text: fields.text };
  });
}

/** Reads `3, 7, list.py:12`. */
function splitBreakpoints(text: string): EmbedBreakpoint[] {
  const items = text.split(/,|\s(?<=(?:^|[\s,:])\d+\s)/).map((item) => item.trim());
  return items.filter(Boolean).map((item) => {
    const [, file, line] =
      /^(?:(.+):)?(\d+)$/.exec(item) ?? refuse('A breakpoint must be a line or FILE:LINE, as in 3,list.py:12', item);
    return { file, line: Number(line) };
  });
}

export function checkBreakpoints(given: unknown): EmbedBreakpoint[] {
  const value = typeof given === 'string' ? splitBreakpoints(given) : given;
  if (!Array.isArray(value)) refuse('Breakpoints must be a list of lines, or of { file, line }', value);
  return Array.from(value, (each) => {
    const { file, line } =
      typeof each === 'number'
        ? { file: undefined, line: each }
        : fieldsOf(each, 'A breakpoint must be a line, or { file, line }');
    if (!isCount(line)) refuse('A breakpoint’s line must be a whole number from 1', line);
    if (file === undefined) return { line };
    return typeof file === 'string' && file ? { file, line } : refuse('A breakpoint’s file must be a name', file);
  });
}

export function checkCall(method: unknown, args: unknown): EmbedCall {
  if (args !== undefined && !Array.isArray(args)) refuse('The arguments of a call must be a list', args);
  const first: unknown = args?.[0];
  switch (method) {
    case 'setFiles':
      return { method, args: [checkFiles(first)] };
    case 'setBreakpoints':
      return { method, args: [checkBreakpoints(first)] };
    case 'start':
      return { method, args: [] };
    case 'step':
      return { method, args: [oneOf('A step', STEPS, first ?? 'over')] };
    case 'goToStop':
      return { method, args: [checkStop(first)] };
    case 'setTheme':
      return { method, args: [checkTheme(first)] };
    default:
      throw new Failure('unsupported', `This embed has no method ${shown(method)}.`);
  }
}
