import type { Dap } from '#shared/debug/dap.ts';
import type { Answer, Answers, VariablesQuery } from '#shared/debug/snapshot.ts';
import { limits } from '#shared/limits.ts';

/** The ways by which adapters lead from a program's own values to its environment. */
const OUTWARD = /^(env|envp|_*environb?|process|special variables|__globals__|\[\[Scopes\]\])$/;

type Container = Partial<Dap.Variable> & { expensive?: boolean };

function isClosed({ name = '', type, expensive, presentationHint }: Container): boolean {
  const runsCode = presentationHint?.lazy || presentationHint?.attributes?.includes('hasSideEffects');
  return Boolean(runsCode || expensive || type === 'module' || OUTWARD.test(name));
}

/** The frames and containers that answers about one stop have named. A viewer may ask about nothing else. */
export class Shown {
  readonly frames = new Map<number, Dap.StackFrame>();
  readonly #containers = new Map<number, { closed: boolean; long: boolean; scope: boolean }>();
  readonly #read = new WeakSet<Answer>();

  /** Takes in those that it hasn't seen. */
  learn(answers: Answers): void {
    for (const [key, answer] of Object.entries(answers)) {
      if (this.#read.has(answer)) continue;
      this.#read.add(answer);
      const body = Object(answer.body);
      if (key.startsWith('evaluate ')) this.#note({ ...body, name: key.split(/[ .]/).at(-1) });
      else if (key.startsWith('stackTrace '))
        for (const frame of body.stackFrames ?? []) this.frames.set(frame.id, frame);
      else for (const container of body.scopes ?? body.variables ?? []) this.#note(container, 'scopes' in body);
    }
  }

  isScope(variablesReference: number): boolean {
    return this.#containers.get(variablesReference)?.scope === true;
  }

  /** Whether the query lists one page of a container that can be opened without running code. */
  allows({ variablesReference, frameId, filter, start = 0, count }: VariablesQuery['arguments']): boolean {
    const container = this.#containers.get(variablesReference);
    if (!container || container.closed || (frameId !== undefined && !this.frames.has(frameId)) || start < 0)
      return false;
    return count === undefined ? !container.long || filter === 'named' : count > 0 && count <= limits.childrenPerPage;
  }

  #note(container: Container, scope = false): void {
    const { variablesReference, indexedVariables = 0 } = container;
    if (!variablesReference) return;
    const before = this.#containers.get(variablesReference);
    this.#containers.set(variablesReference, {
      closed: isClosed(container) || before?.closed === true,
      scope,
      long: indexedVariables > limits.childrenPerPage,
    });
  }
}
