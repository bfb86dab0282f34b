import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import { Failure, messageOf, problemOf } from '#shared/errors.ts';
import type { Breakpoints } from '../breakpoints/breakpoints.ts';
import { pauseBeforeMappedScripts } from '../breakpoints/load-pause.ts';
import type { Client } from '../client.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { type Remote, thrownText } from '../inspector/remote.ts';
import { positionOf } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';
import { ASYNC_DEPTH, asyncFrames } from './async-frames.ts';
import type { Blackbox } from './blackbox.ts';
import { Entry } from './entry.ts';
import type { Exceptions, Thrown } from './exceptions.ts';
import { framesOfPause, fromUserCode, IDLE_URL } from './frames.ts';
import type { Startup } from './startup.ts';
import { type Move, Step } from './step.ts';
import { Stop } from './stop.ts';
import { Tracing } from './tracing.ts';

export const THREAD_ID = 1;

/** A program that hasn't paused this long after being asked is running none of the user's code. */
const IDLE_MS = 100;
/** A pause that lands in Node's own code leaves this many calls at most to reach the user's. */
const EXITS_TO_USER_CODE = 30;
/** `fork` passes these on, and a child that got ours would wait for a debugger. */
const FORGET_INSPECTOR_FLAGS = `process.execArgv = process.execArgv.filter((flag) => !flag.startsWith('--inspect-brk'))`;

interface Parts {
  inspector: Inspector;
  client: Client;
  scripts: Scripts;
  blackbox: Blackbox;
  breakpoints: Breakpoints;
  exceptions: Exceptions;
  startup: Startup;
  stopped(stop: Stop): void;
}

type Pause = Protocol.Debugger.PausedEvent;
type Verdict = Move | 'Debugger.resume' | { reason: string; hitBreakpointIds?: number[]; thrown?: Thrown };

/** V8 lists the reasons when a pause has several. */
function reasonsOf({ reason, data }: Pause): { reason: string; auxData?: unknown }[] {
  return reason === 'ambiguous' ? data.reasons : [{ reason, auxData: data }];
}

/** Runs and stops one target: it sorts V8's pauses into the user's stops and our own business. */
export class Execution {
  stop: Stop | undefined;
  tracing: Tracing | undefined;
  readonly #parts: Parts;
  #loadBreakpoints: string[] = [];
  #step: Step | undefined;
  #entry: Entry | undefined;
  #pausing: NodeJS.Timeout | undefined;
  #exitsLeft = 0;
  #firstPause = true;
  #restarting = false;
  #recordsAsyncStacks = false;

  constructor(parts: Parts) {
    this.#parts = parts;
    const { inspector } = parts;
    inspector.on('Debugger.paused', (pause) => this.#onPause(pause).catch((error) => this.#recover(error, pause)));
    inspector.on('NodeRuntime.waitingForDisconnect', () => this.#onFinish().catch(() => inspector.close()));
    inspector.on('close', () => {
      this.stop = undefined;
      clearTimeout(this.#pausing);
    });
  }

  async prepare(entryPath: string | undefined): Promise<void> {
    const { inspector, scripts } = this.#parts;
    this.#loadBreakpoints = await pauseBeforeMappedScripts(inspector, scripts.skipping.pattern);
    // Last, because it pauses before every script, those that we evaluate too.
    if (entryPath) this.#entry = new Entry(inspector, scripts, entryPath);
    await this.#entry?.arm();
  }

  /** Recording makes every `await` several times slower, so it begins only when a stop is to be expected. */
  recordAsyncStacks(): void {
    if (this.#recordsAsyncStacks) return;
    this.#recordsAsyncStacks = true;
    this.#parts.inspector.post('Debugger.setAsyncCallStackDepth', { maxDepth: ASYNC_DEPTH });
  }

  /** While it is on, the program stops at each line of the user's as after a step. */
  async trace(on: boolean): Promise<void> {
    this.tracing?.end();
    this.tracing = undefined;
    if (!on) return;
    this.#entry?.disarm();
    this.#entry = undefined;
    this.recordAsyncStacks();
    this.tracing = new Tracing(this.#parts.inspector, this.#parts.scripts);
    await this.tracing.begin(this.stop?.calls);
  }

  get currentStop(): Stop {
    if (!this.stop) throw new Failure('wrong-state', 'The program is not paused.');
    return this.stop;
  }

  /** Doesn't wait for the inspector, so that the client has its response before the next stop. */
  resume(move?: Move, targetId?: number): void {
    const { inspector, blackbox } = this.#parts;
    const stop = this.currentStop;
    const { calls, stepTargets } = stop;
    const target = targetId === undefined ? undefined : stepTargets[targetId - 1];
    if (targetId !== undefined && !target)
      throw new Failure('wrong-state', 'That call is not part of the current stop.');
    this.stop = undefined;
    this.#step = move && new Step(move, stop, this.#parts, target);
    if (!move) blackbox.leave();
    if (calls.length === 0) inspector.close();
    else if (move) void this.#step?.begin(calls).then(() => inspector.post(move));
    else inspector.post('Debugger.resume');
  }

  /** Unwinds to a frame and stops at the start of its function. */
  async restartFrame(frameId: number): Promise<void> {
    const stop = this.currentStop;
    const { call, unwound, place } = stop.frame(frameId);
    if (!call?.canBeRestarted || unwound || place?.skipped !== false) {
      throw new Failure(
        'unsupported',
        'Only a running function of your own can be restarted, and none that is async or a generator or has called one.',
      );
    }
    this.stop = undefined;
    this.#restarting = true;
    try {
      await this.#parts.inspector.send('Debugger.restartFrame', { callFrameId: call.callFrameId, mode: 'StepInto' });
    } catch (error) {
      this.stop = stop;
      this.#restarting = false;
      throw error;
    }
  }

  pause(): void {
    if (this.stop || this.#pausing) return;
    const { inspector } = this.#parts;
    // Its pauses before scripts would swallow this one.
    void this.trace(false);
    this.#exitsLeft = EXITS_TO_USER_CODE;
    inspector.pausing = true;
    inspector.post('Debugger.pause');
    // Repeated, because V8 drops the request if it arrives during a pause of our own.
    this.#pausing = setInterval(() => {
      inspector.post('Debugger.pause');
      inspector.post('Runtime.evaluate', { expression: `void 0\n//# sourceURL=${IDLE_URL}` });
    }, IDLE_MS);
  }

  async #onPause(pause: Pause): Promise<void> {
    const { inspector, breakpoints, startup } = this.#parts;
    if (startup.claimsPause()) return;
    if (this.#firstPause) inspector.post('Runtime.evaluate', { expression: FORGET_INSPECTOR_FLAGS, silent: true });
    this.#firstPause = false;
    // It isn't idle, so it needs no asking again yet.
    this.#pausing?.refresh();
    await breakpoints.settled;
    await this.tracing?.settled();
    const verdict = await this.#judge(pause);
    if (typeof verdict === 'string') inspector.post(verdict);
    else this.#show(pause, verdict);
  }

  async #judge(pause: Pause): Promise<Verdict> {
    const { breakpoints, exceptions, scripts } = this.#parts;
    const { callFrames: calls, hitBreakpoints = [] } = pause;
    const [top] = calls;
    if (!top) return 'Debugger.resume';
    const reasons = reasonsOf(pause);
    const because = (...names: string[]) => reasons.find(({ reason }) => names.includes(reason));

    // A step that was under way outlives these two kinds of pause.
    if (because('instrumentation')) {
      await this.#entry?.beforeScript(top);
      return 'Debugger.resume';
    }
    const exception = because('exception', 'promiseRejection')?.auxData as
      | (Remote & { uncaught?: boolean })
      | undefined;
    if (exception) {
      const thrown = { value: exception, uncaught: exception.uncaught ?? false };
      return (await exceptions.stopsAt(thrown, !!because('promiseRejection'), calls))
        ? { reason: 'exception', thrown }
        : 'Debugger.resume';
    }

    if (this.#restarting) return { reason: 'restart' };
    const hitBreakpointIds = breakpoints.idsOf(hitBreakpoints);
    if (hitBreakpointIds.length > 0) return { reason: 'breakpoint', hitBreakpointIds };
    const script = scripts.get(top.location.scriptId);
    const onStart = !!because('Break on start');
    // An ES module has the break on start as it is linked, before any of it runs.
    const linking = onStart && script?.isModule;
    const mayBeOwn = !linking && !script?.skipped && !scripts.place(top.location).skipped;
    if (mayBeOwn && (await script?.isDebuggerStatement(positionOf(top.location)))) return { reason: 'breakpoint' };
    if (!linking && this.tracing?.stopsAt(calls)) return { reason: 'step' };
    const interrupts = this.#pausing && mayBeOwn && !onStart;
    if (this.#entry && !interrupts) return (await this.#entry.next(top, onStart)) ?? { reason: 'entry' };
    if (hitBreakpoints.some((id) => this.#loadBreakpoints.includes(id))) {
      return this.#step?.afterInterruption(calls) ?? 'Debugger.resume';
    }
    if (this.#pausing && !onStart) {
      return script?.skipped && this.#exitsLeft-- > 0 ? 'Debugger.stepOut' : { reason: 'pause' };
    }
    if (!this.#step) return 'Debugger.resume';
    return (await this.#step.next(calls)) ?? { reason: 'step' };
  }

  #show({ callFrames, asyncStackTrace }: Pause, { thrown, ...cause }: Exclude<Verdict, string>): void {
    const { scripts, blackbox } = this.#parts;
    if (cause.reason === 'breakpoint' && callFrames[0]) blackbox.enter(callFrames[0]);
    if (cause.reason !== 'step') this.tracing?.stoppedAt(callFrames);
    const frames = framesOfPause(callFrames, scripts);
    const shown = thrown || cause.reason === 'pause' ? fromUserCode(frames) : frames;
    this.recordAsyncStacks();
    this.#announce(new Stop([...shown, ...asyncFrames(asyncStackTrace, scripts)], callFrames, thrown), cause);
  }

  #announce(stop: Stop, cause: Pick<Dap.StoppedEvent['body'], 'reason' | 'hitBreakpointIds'>): void {
    clearTimeout(this.#pausing);
    this.#entry?.disarm();
    this.#step?.end();
    this.#pausing = this.#step = this.#entry = undefined;
    this.#restarting = this.#parts.inspector.pausing = false;
    this.stop = stop;
    this.#parts.stopped(stop);
    const text = stop.thrown && thrownText(stop.thrown.value);
    // What the program printed before it paused is waiting in its pipes, and goes out first.
    setImmediate(() => {
      if (this.stop !== stop) return;
      this.#parts.client.tell('stopped', { ...cause, text, threadId: THREAD_ID, allThreadsStopped: true });
    });
  }

  /** A pause that can't be judged is shown, or the program would hang there unseen. */
  #recover(error: unknown, pause: Pause): void {
    if (problemOf(error).code === 'disconnected') return;
    this.#parts.client.tell('output', { category: 'console', output: `The debugger failed: ${messageOf(error)}\n` });
    this.#show(pause, { reason: 'pause' });
  }

  /** Node prints a fatal error and exits only once we have disconnected. */
  async #onFinish(): Promise<void> {
    clearTimeout(this.#pausing);
    const fatal = await this.#parts.exceptions.fatal();
    if (fatal) this.#announce(new Stop(fatal.frames, [], fatal.thrown), { reason: 'exception' });
    else this.#parts.inspector.close();
  }
}
