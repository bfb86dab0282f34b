import { limits } from '../limits.ts';
import type { ArgumentsOf, BodyOf, Dap } from './dap.ts';

/** `frameId` is given for the variables of a scope, because some adapters use one reference for every frame's. */
export type VariablesQuery = { command: 'variables'; arguments: ArgumentsOf<'variables'> & { frameId?: number } };

/** A question about a stop: a DAP request that only reads. */
export type Query =
  | { command: 'stackTrace'; arguments: ArgumentsOf<'stackTrace'> }
  | { command: 'scopes'; arguments: ArgumentsOf<'scopes'> }
  | { command: 'evaluate'; arguments: ArgumentsOf<'evaluate'> }
  | VariablesQuery;

export type Answer<Body = unknown> = { body: Body; error?: undefined } | { body?: undefined; error: string };

/** Answers by `queryKey`. */
export type Answers = Record<string, Answer>;

/** What is known of one stop. Everything that the panels show is read from this value. */
export interface Snapshot {
  /** Unique in a gateway. A stop gets a new snapshot whenever its values may have changed. */
  id: number;
  /** Counts the session's stops from 1. */
  stop: number;
  threadId: number;
  reason: string;
  description?: string | undefined;
  text?: string | undefined;
  exception?: BodyOf<'exceptionInfo'> | undefined;
  /** Its values are written in another way than those of the stop before. */
  reformatted?: boolean | undefined;
  answers: Answers;
}

export function queryKey(query: Query): string {
  switch (query.command) {
    case 'stackTrace':
      return `stackTrace ${query.arguments.threadId} ${query.arguments.startFrame ?? 0}`;
    case 'scopes':
      return `scopes ${query.arguments.frameId}`;
    case 'evaluate':
      return `evaluate ${query.arguments.frameId} ${query.arguments.context} ${query.arguments.expression}`;
    case 'variables': {
      const { variablesReference, frameId, filter, start, count } = query.arguments;
      return `variables ${[variablesReference, frameId, filter, start, count].join(' ').trimEnd()}`;
    }
  }
}

export function lookUp<Q extends Query>(answers: Answers, query: Q): Answer<BodyOf<Q['command']>> | undefined {
  return answers[queryKey(query)] as Answer<BodyOf<Q['command']>> | undefined;
}

export function stackQuery(threadId: number, startFrame = 0): Query & { command: 'stackTrace' } {
  return { command: 'stackTrace', arguments: { threadId, startFrame, levels: limits.framesPerPage } };
}

export interface Stack {
  frames: Dap.StackFrame[];
  /** The depth of the whole stack, as far as the adapter tells it. */
  depth: number;
  /** Asks for the frames that follow, if there may be any. */
  more?: Query | undefined;
  error?: string | undefined;
}

/** A thread's frames, as far as they have been fetched. */
export function stackOf(answers: Answers, threadId: number): Stack {
  const frames: Dap.StackFrame[] = [];
  let depth = 0;
  for (;;) {
    const more = stackQuery(threadId, frames.length);
    const answer = lookUp(answers, more);
    if (!answer) return { frames, depth, more };
    if (!answer.body) return { frames, depth, error: answer.error };
    const { stackFrames, totalFrames } = answer.body;
    // One that doesn't page, and has exactly a page of frames, sends them again.
    if (frames[0] && stackFrames[0]?.id === frames[0].id) return { frames, depth };
    for (const frame of stackFrames) frames.push(frame);
    depth = Math.max(totalFrames ?? 0, frames.length);
    // An adapter that doesn't page sends all its frames at once, however many were asked for.
    if (stackFrames.length !== limits.framesPerPage || frames.length === totalFrames) return { frames, depth };
  }
}

/** Whether a frame is in code that the user is likely to care about. */
export function isOwnFrame({ source, presentationHint }: Dap.StackFrame): boolean {
  const hasText = Boolean(source?.path || source?.sourceReference);
  return hasText && source?.presentationHint !== 'deemphasize' && (presentationHint ?? 'normal') === 'normal';
}

/** The index of the frame to show first: the innermost in the user's own code. */
export function firstFrameIndex(frames: Dap.StackFrame[]): number {
  return Math.max(0, frames.findIndex(isOwnFrame));
}

/** The frame of `earlier` that stands for the same call as the frame at `index` of `stack`. */
export function sameCall(stack: Stack, index: number, earlier: Stack): Dap.StackFrame | undefined {
  const frame = stack.frames[index];
  const candidate = earlier.frames[index + earlier.depth - stack.depth];
  const same = frame && candidate?.name === frame.name && candidate.source?.path === frame.source?.path;
  return same ? candidate : undefined;
}
