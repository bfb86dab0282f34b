import type { Dap } from '../debug/dap.ts';
import { type AnswerRow, adderTo, emptyRecording, itemTable, once, type Recording } from './format.ts';
import { anyOf, maskOf, SHORTEST_SECRET, treated } from './masking.ts';
import { FIELD, looksSecret, secretFields, unquoted } from './names.ts';

export const LEFT_OUT = '‹left out›';
const PREVIEW_CHARACTERS = 100;

const containerOf = ({ key }: AnswerRow): number => Number(/^variables (\d+)/.exec(key)?.[1] ?? 0);

/** Adds to `found` all that `next` leads to from it. */
function spread(found: Set<number>, next: (from: number) => number[] | undefined): Set<number> {
  for (const from of found) for (const to of next(from) ?? []) found.add(to);
  return found;
}

function append<V>(lists: Map<number, V[]>, key: number, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

/**
 * The recording without the values that `hides` chooses, and without all that only they lead to. A preview may hold
 * such a value in any form, so whatever leads to one gets a new preview, made of its other fields.
 */
export function withoutValues(recording: Recording, hides: (variable: Dap.Variable) => boolean): Recording {
  const hidden = new Set(recording.variable.filter(hides));
  if (hidden.size === 0) return recording;
  const { source, scope, frame, context, output } = recording;
  const result: Recording = { ...emptyRecording(), source, scope, frame, context, output };
  const add = adderTo(result);
  const answers = recording.answer.map((row) => {
    const table = itemTable(row.key);
    const variables = table === 'variable' ? row.items.flatMap((at) => recording.variable[at] ?? []) : [];
    const shown =
      table === 'scope' ? row.items.flatMap((at) => scope[at] ?? []) : variables.filter((one) => !hidden.has(one));
    const leadsTo = shown.map(({ variablesReference }) => variablesReference).filter(Boolean);
    return { row, table, variables, leadsTo, container: containerOf(row), hides: shown.length < variables.length };
  });
  type Answer = (typeof answers)[number];

  const copy = ({ row, table, variables }: Answer, previewOf?: (one: Dap.Variable) => string | undefined): number => {
    if (table !== 'variable') return add('answer', row);
    const items = variables.map((one) => {
      if (hidden.has(one)) return add('variable', { name: one.name, value: LEFT_OUT, variablesReference: 0 });
      return add('variable', { ...one, value: previewOf?.(one) ?? one.value });
    });
    return add('answer', { ...row, items });
  };
  const copyPlain = once((answer: Answer) => copy(answer));
  const groups = recording.group.map((group) => {
    const members = group.flatMap((at) => answers[at] ?? []);
    return { members, hides: members.some((answer) => answer.hides) };
  });
  const copyGroup = once(({ members }: (typeof groups)[number]) => add('group', members.map(copyPlain)));

  const copyStop = (own: typeof groups): number[] => {
    if (!own.some((group) => group.hides)) return own.map(copyGroup);
    const [about, holders, holding] = [new Map<number, Answer[]>(), new Map<number, number[]>(), new Set<number>()];
    for (const answer of own.flatMap(({ members }) => members)) {
      append(about, answer.container, answer);
      for (const child of answer.leadsTo) append(holders, child, answer.container);
      if (answer.hides) holding.add(answer.container);
    }
    // Stacks, scopes and watches count as container 0, from which all else is reached.
    const reached = spread(new Set([0]), (from) => about.get(from)?.flatMap(({ leadsTo }) => leadsTo));
    spread(holding, (from) => holders.get(from)).delete(0);
    const previewOf = ({ variablesReference }: Dap.Variable): string | undefined => {
      if (!holding.has(variablesReference)) return undefined;
      let text = '';
      for (const one of about.get(variablesReference)?.flatMap(({ variables }) => variables) ?? []) {
        const value = hidden.has(one) ? LEFT_OUT : one.variablesReference ? '{…}' : one.value;
        const longer = `${text}${text && ', '}${one.name}: ${value}`;
        if (longer.length > PREVIEW_CHARACTERS) return `{${text}${text && ', '}…}`;
        text = longer;
      }
      return `{${text}}`;
    };
    const isPlain = ({ leadsTo }: Answer): boolean => !leadsTo.some((child) => holding.has(child));
    return own.flatMap((group) => {
      const kept = group.members.filter(({ container }) => reached.has(container));
      if (kept.length === group.members.length && kept.every(isPlain)) return copyGroup(group);
      const copies = kept.map((answer) => (isPlain(answer) ? copyPlain(answer) : copy(answer, previewOf)));
      return copies.length > 0 ? add('group', copies) : [];
    });
  };
  result.stop = recording.stop.map((stop) => ({
    ...stop,
    groups: copyStop(stop.groups.flatMap((at) => groups[at] ?? [])),
  }));
  return result;
}

/** Where a field's value ends can't be told in every language's previews, so the rest goes with it. */
function cutAtField(text: string, names: ReadonlySet<string>, isPreview: boolean): string {
  for (const { 0: whole, 1: name = '', index } of text.matchAll(FIELD)) {
    const start = index + whole.length;
    if (names.has(name) && (isPreview || looksSecret(name)) && !text.startsWith(LEFT_OUT, start))
      return `${text.slice(0, start)}${LEFT_OUT} …`;
  }
  return text;
}

/** The strings that these names hold, as variables or as fields in a text. They may have been copied elsewhere. */
function secretsIn(recording: Recording, names: ReadonlySet<string>): string[] {
  return [...recording.variable, ...secretFields(recording)]
    .filter(({ name, value }) => names.has(unquoted(name)) && unquoted(value) !== value)
    .map(({ value }) => unquoted(value))
    .filter((value) => value.length >= SHORTEST_SECRET);
}

export interface Omissions {
  /** The keys of sources. */
  files?: ReadonlySet<string>;
  names?: ReadonlySet<string>;
  output?: boolean;
}

/** The recording without what the user chose to leave out. */
export function leaveOut(recording: Recording, { files, names = new Set(), output }: Omissions): Recording {
  const source = recording.source.filter(({ key }) => !files?.has(key));
  const rest = { ...recording, source, output: output ? [] : recording.output };
  if (names.size === 0) return rest;
  const mentions = new RegExp(`(?<![\\w$])(${anyOf([...names].filter(Boolean))})(?![\\w$])`);
  const watched = new Set(
    recording.answer.flatMap(({ key, items }) =>
      key.startsWith('evaluate ') ? recording.variable[items[0] ?? -1] : [],
    ),
  );
  const hides = (one: Dap.Variable): boolean =>
    names.has(unquoted(one.name)) || (watched.has(one) && mentions.test(one.name));
  const result = withoutValues(rest, hides);
  const variable = result.variable.map((one) => ({
    ...one,
    value: cutAtField(one.value, names, one.variablesReference > 0),
  }));
  // What the user evaluated in the console is a preview too.
  const entries = result.output.map((one) =>
    one.category === 'result' ? { ...one, text: cutAtField(one.text, names, true) } : one,
  );
  const mask = maskOf(secretsIn(recording, new Set([...names].filter(looksSecret))));
  const masked = treated({ ...result, variable, output: entries }, { text: mask, path: (path) => path });
  return { ...masked, source: masked.source.map((one) => ({ ...one, text: mask(one.text) })) };
}
