// Keeps a program's environment out of its recording.
import type { Dap } from '#shared/debug/dap.ts';
import type { Launch } from '#shared/presets.ts';
import { MASK, SHORTEST_SECRET } from '#shared/recording/masking.ts';
import { FIELD, looksSecret, unquoted } from '#shared/recording/names.ts';
import { isRecord } from '../config/jsonc.ts';

export type Setting = [name: string, value: string];

/** A PIN is worth masking though it is short. */
const SHORTEST_NAMED_SECRET = 4;

/** What a launch configuration sets, in any of the forms that adapters take. */
export function settingsOf({ env, environment }: Launch): Setting[] {
  const pairs = [env, environment].flatMap((given): unknown[][] => {
    if (!Array.isArray(given)) return isRecord(given) ? Object.entries(given) : [];
    return given.map((item) => (isRecord(item) ? [item.name, item.value] : String(item).split(/=(.*)/s)));
  });
  return pairs.flatMap(([name, value]): Setting[] => (value || value === 0 ? [[String(name), String(value)]] : []));
}

/** What a launch set, and what it inherited. */
export class Environment {
  /** The values that are masked wherever they are. */
  readonly secrets: string[];
  readonly #values = new Map<string, Set<string>>();

  /** `isOwnPath` tells the paths in the workspace, which become relative and needn't be masked. */
  constructor(launched: Setting[], inherited: NodeJS.ProcessEnv, isOwnPath: (text: string) => boolean) {
    const others = Object.entries(inherited).filter((pair): pair is Setting => Boolean(pair[1]));
    for (const [name, value] of [...launched, ...others])
      this.#values.set(name, (this.#values.get(name) ?? new Set<string>()).add(value));
    const isLong = ([name, value]: Setting): boolean =>
      value.length >=
      (looksSecret(name) && !/^(true|false|none|null)$/i.test(value) ? SHORTEST_NAMED_SECRET : SHORTEST_SECRET);
    this.secrets = [...launched, ...others.filter(([name]) => looksSecret(name))]
      .filter((pair) => isLong(pair) && !isOwnPath(pair[1]))
      .map(([, value]) => value);
  }

  /** Whether a variable is the environment, or one of its entries. */
  readonly holds = ({ name, value, type, evaluateName = name }: Dap.Variable): boolean =>
    /(^|\.)(process\.env|environb?|envp)$/.test(evaluateName) ||
    type === '_Environ' ||
    value.startsWith('environ({') ||
    (this.#values.get(unquoted(name))?.has(unquoted(value)) ?? false);

  /** Masks a value that follows its own name, however short, as where a program prints its environment. */
  readonly maskEntries = (text: string): string => {
    let [result, done] = ['', 0];
    for (const { 0: whole, 1: name = '', index } of text.matchAll(FIELD)) {
      const values = index < done ? undefined : this.#values.get(name);
      if (!values) continue;
      const after = index + whole.length;
      // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code may come before the quote
      const start = after + (/^(\x1b\[[\d;]*m)?(b?\\?['"])?/.exec(text.substr(after, 20))?.[0].length ?? 0);
      for (const value of values) {
        let length = 0;
        while (length < value.length && text[start + length] === value[length]) length++;
        const next = text.substr(start + length, 3);
        if (length === 0 || !(length === value.length ? !/^\w/.test(next) : /^(…|\.\.\.)/.test(next))) continue;
        result += text.slice(done, start) + MASK;
        done = start + length;
        break;
      }
    }
    return result + text.slice(done);
  };
}
