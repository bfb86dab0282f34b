// A snapshot's answers as pieces: each variable and frame, each answer, and runs of answers.
import type { Answer, Answers } from '../debug/snapshot.ts';
import type { Piece } from './moment.ts';
import { hash, renumber } from './renumber.ts';

/** The value of an answer's piece. With `list`, the piece's parts are that field of its body. */
export type PackedAnswer = Answer<Record<string, unknown>> & { key: string; list?: string };

/** A run ends at about every so many keys, chosen by the key, so that a new answer disturbs one run only. */
const RUN_LENGTH = 12;
const LISTS = ['variables', 'stackFrames', 'scopes'];

/** `keep` gives the id of the piece with this value and these parts. */
export function pack(answers: Answers, keep: (value: unknown, parts?: number[]) => number): number[] {
  const runs: number[] = [];
  let run: number[] = [];
  for (const [key, answer] of Object.entries(renumber(answers))) {
    const body: Record<string, unknown> = Object(answer.body);
    const list = key.startsWith('evaluate ') ? undefined : LISTS.find((name) => Array.isArray(body[name]));
    const items = list && (body[list] as unknown[]).map((item) => keep(item));
    run.push(items ? keep({ key, list, body: { ...body, [list]: undefined } }, items) : keep({ key, ...answer }));
    if (hash(key) % RUN_LENGTH > 0) continue;
    runs.push(keep(null, run));
    run = [];
  }
  return run.length > 0 ? [...runs, keep(null, run)] : runs;
}

/** One answer of a run. It is made once, so an answer that two stops share is one object. */
const unpacked = new WeakMap<Piece, [string, Answer]>();

function unpackAnswer(piece: Piece, pieces: ReadonlyMap<number, Piece>): [string, Answer] {
  const known = unpacked.get(piece);
  if (known) return known;
  const [, value, parts = []] = piece;
  const { key, list, ...answer } = value as PackedAnswer;
  const items = parts.map((id) => pieces.get(id)?.[1]);
  const made: [string, Answer] = [key, list ? { body: { ...answer.body, [list]: items } } : (answer as Answer)];
  unpacked.set(piece, made);
  return made;
}

export function unpack(runs: number[], pieces: ReadonlyMap<number, Piece>): Answers {
  const answers: Answers = Object.create(null);
  for (const run of runs) {
    for (const id of pieces.get(run)?.[2] ?? []) {
      const piece = pieces.get(id);
      if (!piece) continue;
      const [key, answer] = unpackAnswer(piece, pieces);
      answers[key] = answer;
    }
  }
  return answers;
}

const runTables = new WeakMap<Piece, Map<string, Answer>>();

/** The same answers, each found only when it is looked up. They can't be listed. */
export function unpackLazily(runs: number[], pieces: ReadonlyMap<number, Piece>): Answers {
  const get = (_: Answers, key: string): Answer | undefined => {
    for (const id of runs) {
      const run = pieces.get(id);
      if (!run) continue;
      if (!runTables.has(run)) runTables.set(run, new Map(Object.entries(unpack([id], pieces))));
      const answer = runTables.get(run)?.get(key);
      if (answer) return answer;
    }
    return undefined;
  };
  return new Proxy({}, { get });
}
