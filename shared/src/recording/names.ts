// Variables by name, which is how a user chooses what to leave out.
import { once, type Recording } from './format.ts';

const SECRET =
  /(^|_)(pass(word|wd|phrase)s?|secrets?|credentials?|token|authorization|cookies?|jwt|bearer|dsn|(api|access|private|signing|encryption|license|ssh)_?keys?|(db|user|admin|smtp)_(pass|pwd))\d*(_|$)|password|secret$/;
/** Such as `token_count`. */
const ABOUT_ONE = /_(count|index|type|kind|length|len|size|start|end)$|^(is|has|max|min|num)_/;
/** A field in a preview, such as `'name': `, `name=` or `"name" => `. */
export const FIELD = /(?<![\w$-])([\w$-]{1,100})\\?['"]?\s?(?::|=>?)\s?/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code may come before the quote
const QUOTED = /^(?:\x1b\[[\d;]*m)?((['"])(?:\\.|(?!\2)[^\\])*\2)/;
const FIELD_CHARACTERS = 4000;
const SAMPLES = 3;
const SAMPLE_CHARACTERS = 200;

/** Without the quotes that adapters put around a string or a dictionary's key. */
export function unquoted(text: string): string {
  return /^b?(['"`])(.*)\1$/s.exec(text)?.[2] ?? text;
}

export function looksSecret(name: string): boolean {
  const words = unquoted(name.slice(0, 200))
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/\W+/g, '_')
    .toLowerCase();
  return SECRET.test(words) && !ABOUT_ONE.test(words);
}

/** An object that was never opened shows its fields in its preview, or where the program prints it. */
export function secretFields({ variable, output }: Recording): { name: string; value: string }[] {
  const isSecret = once(looksSecret);
  const fieldsOf = (text: string, isPreview: boolean): { name: string; value: string }[] =>
    [...text.matchAll(FIELD)].flatMap(({ 0: whole, 1: name = '', index }) => {
      if (!isSecret(name)) return [];
      const rest = text.substr(index + whole.length, FIELD_CHARACTERS);
      const value = QUOTED.exec(rest)?.[1] ?? (isPreview ? /^[^,)}]*/.exec(rest)?.[0] : undefined);
      return value ? { name, value } : [];
    });
  return [
    ...variable.flatMap(({ value }) => fieldsOf(value, true)),
    ...output.flatMap(({ text }) => fieldsOf(text, false)),
  ];
}

export interface Named {
  name: string;
  secret: boolean;
  /** How many different values it has. */
  count: number;
  samples: string[];
  /** All of them, for searching. */
  values: ReadonlySet<string>;
}

/** Every name in a recording: those that look like secrets first, and indexes last. */
export function namesIn(recording: Recording): Named[] {
  const all = new Map<string, Set<string>>();
  const note = (name: string, value: string): unknown => all.set(name, (all.get(name) ?? new Set<string>()).add(value));
  for (const { name, value } of [...recording.variable, ...secretFields(recording)]) note(unquoted(name), value);
  const rank = ({ name, secret }: Named): number => (secret ? 0 : /^\p{L}/u.test(name) ? 1 : /^\D/.test(name) ? 2 : 3);
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...all]
    .map(([name, values]) => {
      const samples = [...values].slice(-SAMPLES).map((value) => value.slice(0, SAMPLE_CHARACTERS));
      return { name, secret: looksSecret(name), count: values.size, samples, values };
    })
    .sort((a, b) => rank(a) - rank(b) || compare(a.name, b.name));
}
