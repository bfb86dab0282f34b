import {
  findNodeAtLocation,
  getNodeValue,
  type JSONPath,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import type { z } from 'zod';
import { Failure, messageOf } from '#shared/errors.ts';
import type { FileProblem } from '#shared/launch/overview.ts';
import { ANY_LINE_END } from '#shared/text/lines.ts';
import { readSettings } from './reading.ts';

/** A file that isn't JSON at all has a fault on every line. */
const MOST_FAULTS = 20;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A problem as a failure whose place the console turns into a link. */
export function failureAt({ path, line, message }: FileProblem): Failure {
  return new Failure('bad-request', `${path}:${line}: ${message}`);
}

function describeSyntax({ error }: ParseError): string {
  const words = printParseErrorCode(error).replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return `This is not valid JSON: ${words.toLowerCase()}.`;
}

function stringsOf(node: Node | undefined): Node[] {
  return node?.type === 'string' ? [node] : (node?.children?.flatMap(stringsOf) ?? []);
}

/** How many items, in the order of their offsets, begin at or before `offset`. */
function countUpTo(items: { offset: number }[], offset: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.offset ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A JSON file with comments, read as far as it can be. A fault spoils only the entry that holds it. */
export class JsoncFile {
  /** As it is shown: from the workspace's root, or absolute. */
  readonly path: string;
  readonly problems: FileProblem[] = [];
  /** Where each line but the first begins. */
  readonly #lines: { offset: number }[];
  readonly #root: Node | undefined;
  readonly #faults: { offset: number; problem: FileProblem }[] = [];

  /** With `section`, the file is what stands under that key. */
  constructor(path: string, text: string, doubtful = false, section?: string) {
    this.path = path;
    this.#lines = [...text.matchAll(ANY_LINE_END)].map((end) => ({ offset: end.index + end[0].length }));
    const errors: ParseError[] = [];
    const whole = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    this.#root = whole && section ? findNodeAtLocation(whole, [section]) : whole;
    for (const error of errors) this.#fault(error.offset, describeSyntax(error));
    for (const { offset, length } of doubtful ? stringsOf(this.#root) : []) {
      if (/\P{ASCII}/u.test(text.slice(offset, offset + length)))
        this.#fault(offset, 'This text is in an unknown encoding. Save the file as UTF-8.');
    }
    this.#faults.sort((a, b) => a.offset - b.offset);
    if (this.#root && this.#root.type !== 'object')
      this.report([], `${section ? `"${section}"` : 'The file'} must hold one object, in braces.`);
  }

  /** A file that is absent is empty. */
  static async read(real: string, shown = real, section?: string): Promise<JsoncFile> {
    try {
      const found = await readSettings(real);
      return new JsoncFile(shown, found?.text ?? '', found?.doubtful, section);
    } catch (error) {
      const file = new JsoncFile(shown, '');
      file.report([], error instanceof RangeError ? 'The file is nested too deeply.' : messageOf(error));
      return file;
    }
  }

  value(at: JSONPath): unknown {
    const node = this.#node(at);
    return node && getNodeValue(node);
  }

  /** The places of the items in a top-level list, or of the entries in a top-level object. */
  places(key: string, shape: 'array' | 'object'): JSONPath[] {
    const node = this.#node([key]);
    if (node?.type === shape)
      return (node.children ?? []).map((child, index) => [key, shape === 'array' ? index : child.children?.[0]?.value]);
    if (node && node.type !== 'null') this.report([key], `"${key}" must be an ${shape}.`);
    return [];
  }

  /** The line of `at`, or of the nearest thing around it that exists. */
  placeOf(at: JSONPath): Pick<FileProblem, 'path' | 'line'> {
    const node = this.#node(at);
    if (!node && at.length > 0) return this.placeOf(at.slice(0, -1));
    return { path: this.path, line: this.#lineOf(node?.offset ?? 0) };
  }

  problemAt(at: JSONPath, message: string): FileProblem {
    return { ...this.placeOf(at), message };
  }

  report(at: JSONPath, message: string): FileProblem {
    const problem = this.problemAt(at, message);
    this.problems.push(problem);
    return problem;
  }

  /** Checks the entry at `at`, or `value` in its stead, and reports what is wrong. `what` names it. */
  check<T>(at: JSONPath, schema: z.ZodType<T>, what: string, value = this.value(at)): Checked<T> {
    const { offset = 0, length = 0 } = this.#node(at) ?? {};
    const fault = this.#faults[countUpTo(this.#faults, offset)];
    if (fault && fault.offset < offset + length) return { problem: fault.problem };
    const result = schema.safeParse(value, { error: ({ input }) => (input === undefined ? 'missing' : undefined) });
    if (result.success) return { entry: result.data };
    const [issue] = result.error.issues;
    const path = (issue?.path ?? []) as JSONPath;
    const cause = issue?.message.replace(/^Invalid (input|option): /, '');
    const key = path.length === 0 ? '' : `"${path.join('.')}"${cause === 'missing' ? ' is' : ':'} `;
    const unknown = issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
    return { problem: this.report([...at, ...path, ...unknown], `${what}: ${key}${cause}.`) };
  }

  #node(at: JSONPath): Node | undefined {
    return this.#root && findNodeAtLocation(this.#root, [...at]);
  }

  #lineOf(offset: number): number {
    return 1 + countUpTo(this.#lines, offset);
  }

  #fault(offset: number, message: string): void {
    const last = this.problems.at(-1);
    const line = last && this.problems.length >= MOST_FAULTS ? last.line : this.#lineOf(offset);
    // One slip makes the parser stumble several times on its line.
    const known = last?.line === line ? last : undefined;
    const problem = known ?? { path: this.path, line, message };
    if (!known) this.problems.push(problem);
    this.#faults.push({ offset, problem });
  }
}

export type Checked<T> = { entry: T; problem?: undefined } | { entry?: undefined; problem: FileProblem };
