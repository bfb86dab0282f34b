import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import type { Client } from '../client.ts';
import type { Scripts } from '../sources/scripts.ts';
import type { Thrown } from './exceptions.ts';
import { asWritten, type Frame } from './frames.ts';

let nextFrameId = 1;

/** What is known of one stop. Its frame ids are never used again. */
export class Stop {
  readonly frames: Frame[];
  /** V8's own stack, which is empty if the program has died. */
  readonly calls: Protocol.Debugger.CallFrame[];
  readonly thrown: Thrown | undefined;
  /** Code has run that may have assigned to variables, and V8's scope objects are copies from before. */
  edited = false;
  /** The calls that have been offered to step into; an id is the index plus one. */
  readonly stepTargets: Protocol.Debugger.Location[] = [];
  readonly #firstId = nextFrameId;

  constructor(frames: Frame[], calls: Protocol.Debugger.CallFrame[], thrown?: Thrown) {
    this.frames = frames;
    this.calls = calls;
    this.thrown = thrown;
    nextFrameId += frames.length;
  }

  idOf(frame: Frame): number {
    return this.#firstId + this.frames.indexOf(frame);
  }

  frame(id: number): Frame {
    const frame = this.frames[id - this.#firstId];
    if (!frame) throw new Failure('wrong-state', 'That frame is not part of the current stop.');
    return frame;
  }

  async stackTrace(
    { startFrame = 0, levels }: Dap.StackTraceArguments,
    first: Client['first'],
    scripts: Scripts,
  ): Promise<Dap.StackTraceResponse['body']> {
    const wanted = this.frames.slice(startFrame, levels ? startFrame + levels : undefined);
    const page = await Promise.all(wanted.map((frame) => asWritten(frame, scripts)));
    const stackFrames = page.map(({ name, place, call, unwound }, index): Dap.StackFrame => {
      const id = this.#firstId + startFrame + index;
      if (!place) return { id, name, line: 0, column: 0, presentationHint: 'label' };
      const frame = {
        id,
        name,
        canRestart: !unwound && !place.skipped && call?.canBeRestarted === true,
        source: place.source,
        line: place.line + first.line,
        column: place.column + first.column,
      };
      if (!place.skipped) return frame;
      return { ...frame, presentationHint: 'subtle', source: { ...place.source, presentationHint: 'deemphasize' } };
    });
    return { stackFrames, totalFrames: this.frames.length };
  }
}
