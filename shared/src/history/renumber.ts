// Adapters number frames and containers anew at each stop. Numbered by what they are, unchanged ones are equal.
import type { Dap } from '../debug/dap.ts';
import { type Answer, type Answers, stackOf } from '../debug/snapshot.ts';

type Container = { variablesReference: number; identity?: unknown; presentationHint?: unknown };

/** FNV-1a, as a positive 31-bit number. */
export function hash(text: string): number {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  return sum >>> 1 || 1;
}

/** Without the fields that mean something only while the program is at this stop. */
function lasting<T extends object>(item: T): T {
  const {
    id: _,
    valueLocationReference: __,
    declarationLocationReference: ___,
    ...rest
  } = item as T & Record<string, unknown>;
  return rest as T;
}

/**
 * The same answers under numbers that hold from stop to stop: a frame's comes from its height in the stack, and a
 * container's from its identity or else its path. Answers that no frame leads to are left out.
 */
export function renumber(answers: Answers): Answers {
  const result: Answers = {};
  /** The keys of answers about each container or frame, with what follows its number in them. */
  const about = new Map<string, [key: string, rest: string][]>();
  for (const key of Object.keys(answers)) {
    const found = /^(variables \S+(?: \S*)?|\w+ \S+)(.*)$/s.exec(key);
    const subject = found?.[1]?.trimEnd() ?? key;
    const known = about.get(subject) ?? [];
    known.push([key, found?.[2] ?? '']);
    about.set(subject, known);
  }

  const numbers = new Map<string, number>();
  const taken = new Set<number>();
  const numberOf = (name: string): number => {
    let number = numbers.get(name);
    if (number !== undefined) return number;
    for (number = hash(name); taken.has(number); ) number++;
    taken.add(number);
    numbers.set(name, number);
    return number;
  };

  /** Breadth first, so that a container is named by its shortest path and a long chain needs no deep recursion. */
  const queue: { subject: string; number: number; frame: number | undefined }[] = [];
  const seen = new Map<string, number>();
  const container = <T extends Container>(item: T, path: string, frame?: { old: number; now: number }): T => {
    if (!(item.variablesReference > 0)) return lasting(item);
    const subject = `variables ${item.variablesReference}${frame ? ` ${frame.old}` : ''}`;
    let number = seen.get(subject);
    if (number === undefined) {
      const lazy = (item.presentationHint as Dap.VariablePresentationHint | undefined)?.lazy;
      number = numberOf(item.identity === undefined || lazy ? path : `=${item.identity}`);
      seen.set(subject, number);
      queue.push({ subject, number, frame: frame?.now });
    }
    return { ...lasting(item), variablesReference: number };
  };
  const copy = <Body>(key: string, as: string, change: (body: Body) => unknown): void => {
    const answer = answers[key] as Answer<Body> | undefined;
    if (answer && !result[as]?.body) result[as] = answer.body ? { body: change(answer.body) } : answer;
  };

  for (const [subject, pages] of about) {
    if (!subject.startsWith('stackTrace ')) continue;
    const { frames, depth } = stackOf(answers, Number(subject.slice('stackTrace '.length)));
    const ids = new Map(frames.map((frame, index) => [frame, numberOf(`${subject} ${depth - index}`)]));
    for (const [key] of pages)
      copy<{ stackFrames: Dap.StackFrame[] }>(key, key, (body) => ({
        ...body,
        stackFrames: body.stackFrames.map((frame) => ({ ...frame, id: ids.get(frame) ?? 0 })),
      }));
    for (const [{ id: old }, now] of ids) {
      copy<{ scopes: Dap.Scope[] }>(`scopes ${old}`, `scopes ${now}`, ({ scopes }) => ({
        scopes: scopes.map((scope, index) => container(scope, `${now} ${index}`, { old, now })),
      }));
      for (const [key, rest] of about.get(`evaluate ${old}`) ?? [])
        copy<Container>(key, `evaluate ${now}${rest}`, (body) => container(body, `${now}${rest}`));
    }
  }
  for (const { subject, number, frame } of queue) {
    for (const [key, rest] of about.get(subject) ?? [])
      copy<{ variables: Dap.Variable[] }>(
        key,
        `variables ${number} ${frame ?? ''}${rest}`.trimEnd(),
        ({ variables }) => {
          const counts = new Map<string, number>();
          return {
            variables: variables.map((variable) => {
              const count = counts.get(variable.name) ?? 0;
              counts.set(variable.name, count + 1);
              return container(variable, `${number}/${count}/${variable.name}`);
            }),
          };
        },
      );
  }
  return result;
}
