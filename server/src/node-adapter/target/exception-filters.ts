import { Script } from 'node:vm';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { messageOf } from '#shared/errors.ts';
import type { Client } from '../client.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, callOn, PAUSE_GROUP, type Remote } from '../inspector/remote.ts';
import { evaluateIn } from '../values/expression.ts';
import type { Frame } from './frames.ts';

type Filter = 'all' | 'uncaught';

const predicate = (condition: string): string => `(error) => !!(${condition}\n)`;

const failureText = (condition: string, error: unknown): string =>
  `The exception condition "${condition}" failed: ${messageOf(error)}`;

/** The exception filters that are on, with their conditions. */
export class ExceptionFilters {
  readonly #inspector: Inspector;
  readonly #client: Client;
  /** An empty condition always holds. */
  #conditions = new Map<string, string>([['uncaught', '']]);
  readonly #reported = new Set<string>();

  constructor(inspector: Inspector, client: Client) {
    this.#inspector = inspector;
    this.#client = client;
  }

  has(filter: Filter): boolean {
    return this.#conditions.has(filter);
  }

  set({ filters = [], filterOptions = [] }: Dap.SetExceptionBreakpointsArguments): Dap.Breakpoint[] {
    this.#conditions = new Map();
    this.#reported.clear();
    const wanted: Dap.ExceptionFilterOptions[] = [...filters.map((filterId) => ({ filterId })), ...filterOptions];
    return wanted.map(({ filterId, condition = '' }) => {
      try {
        if (condition.trim()) new Script(predicate(condition));
      } catch (error) {
        return { verified: false, reason: 'failed', message: failureText(condition, error) };
      }
      this.#conditions.set(filterId, condition.trim());
      return { verified: true };
    });
  }

  /** Whether one of `filters` is on and its condition holds, in `frame`, with the thrown value as `error`. */
  async match(filters: Filter[], error: Remote, frame: () => Frame | undefined): Promise<boolean> {
    for (const filter of filters) {
      const condition = this.#conditions.get(filter);
      if (condition === '' || (condition && (await this.#holds(condition, error, frame())))) return true;
    }
    return false;
  }

  async #holds(condition: string, error: Remote, frame: Frame | undefined): Promise<boolean> {
    try {
      const test = await evaluateIn(this.#inspector, frame, predicate(condition), { objectGroup: PAUSE_GROUP });
      return (await callOn(this.#inspector, test, 'function (error) { return this(error); }', [asArgument(error)]))
        .value;
    } catch (failure) {
      this.#report(condition, failure);
      return false;
    }
  }

  /** Tells the user once for each condition. */
  #report(condition: string, error: unknown): void {
    if (!this.#reported.has(condition)) this.#client.note(failureText(condition, error));
    this.#reported.add(condition);
  }
}
