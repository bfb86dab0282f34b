// In an embed's run: stops a program that goes too far, and says why, so that the reader can mend it and start again.
// This is a kindness. What protects the hub is the spawner's caps, and the hub's own count of time and bytes.

import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { Dap } from '#shared/debug/dap.ts';
import type { ConsoleEntry } from '#shared/debug/messages.ts';
import { Failure, type Problem } from '#shared/errors.ts';
import { counted } from '#shared/text/counts.ts';
import { validate } from '#shared/validate.ts';
import type { Debugger } from '../debug/debugger.ts';
import { describeExit } from '../process/child.ts';
import { readsTerminal } from '../process/reading.ts';
import type { Terminals } from '../terminal/terminals.ts';
import { makeRoom } from './room.ts';

const amount = z.number().positive();
const schema = z.object({ programSeconds: amount, outputKiB: amount, memoryMiB: amount, diskMiB: amount });
type Limits = z.infer<typeof schema>;

export interface Watched {
  debug: Debugger;
  terminals: Terminals;
  /** Where a program is likely to write. */
  folders: string[];
}

const LOOK_MS = 200;
/** Room for a stack trace after the words that name the cause. */
const TAIL_CHARACTERS = 8000;
/** An entry costs this much to send, however little it says. */
const ENTRY_BYTES = 16;
/** Death by SIGKILL, which here is the kernel's doing: as a shell tells it, and as debugpy does. */
const KILLED = new Set([137, 247, -9]);
const ADAPTER_KILLED = describeExit({ code: null, signal: 'SIGKILL' });
const NO_MEMORY = /heap out of memory|^MemoryError\b|Array buffer allocation failed|std::bad_alloc/m;
const NO_SPACE = /No space left on device/i;
const END_OF_INPUT = '\x04';

class Watch {
  readonly #watched: Watched;
  readonly #limits: Limits;
  #printed = 0;
  #tail = '';
  #runningSince: number | undefined;
  #looking: NodeJS.Timeout | undefined;

  constructor(watched: Watched, limits: Limits) {
    this.#watched = watched;
    this.#limits = limits;
    const { debug } = watched;
    debug.admits = (entry) => this.#admits(entry);
    // The kernel may take the adapter instead of the program, or as well.
    debug.explainCrash = (problem) =>
      problem.message.includes(ADAPTER_KILLED) ? { code: 'over-limit', message: this.#outOfMemory } : problem;
    debug.join({
      expansion: {},
      screened: true,
      publish: () => this.#changed(),
      relay: (id, event) => this.#onEvent(id, event),
      outputArrived: () => {},
    });
  }

  get #outOfMemory(): string {
    return `The program ran out of memory. An example has ${this.#limits.memoryMiB} MiB, its debugger included.`;
  }

  #changed(): void {
    const phases = this.#watched.debug.sessions.map(({ info }) => info.phase);
    if (phases.length > 0 && phases.every((phase) => phase === 'starting')) [this.#printed, this.#tail] = [0, ''];
    // However it ended: it may have caught the error, or been stopped by the reader.
    if (phases.includes('ended')) makeRoom(this.#watched.folders);
    if (phases.includes('running') && !phases.includes('paused')) {
      this.#runningSince ??= performance.now();
      this.#looking ??= setInterval(() => void this.#look().catch(() => {}), LOOK_MS).unref();
    } else {
      clearInterval(this.#looking);
      this.#looking = this.#runningSince = undefined;
    }
  }

  async #look(): Promise<void> {
    const { programSeconds } = this.#limits;
    if (performance.now() - (this.#runningSince ?? performance.now()) > programSeconds * 1000) {
      const time = counted(programSeconds, 'second');
      return this.#stop(`The program was stopped after running for ${time} without a pause. Is a loop endless?`);
    }
    // An embed has no terminal to type in.
    for (const terminal of this.#watched.terminals.all)
      if (!terminal.info.ended && (await readsTerminal(terminal.pid))) terminal.type(END_OF_INPUT);
  }

  #admits({ category, text, echo = '' }: ConsoleEntry): boolean {
    if (['error', 'notice', 'input', 'result'].includes(category)) return true;
    const { outputKiB } = this.#limits;
    if (this.#printed > outputKiB * 1024) return false;
    this.#printed += Math.max(ENTRY_BYTES, Buffer.byteLength(text + echo));
    this.#tail = (this.#tail + text + echo).slice(-TAIL_CHARACTERS);
    if (this.#printed <= outputKiB * 1024) return true;
    this.#stop(`The program was stopped because it printed more than ${outputKiB} KiB of output.`);
    return false;
  }

  #onEvent(sessionId: number, { event, body }: Dap.Event): void {
    const { debug, terminals } = this.#watched;
    if (!debug.sessions.find(({ id }) => id === sessionId)?.live) return;
    // Left paused there, the reader would see the error and not the cap behind it.
    if (event === 'stopped' && body?.reason === 'exception') this.#judge(`${body.text}\n${body.description}`);
    if (event !== 'exited' || !body?.exitCode) return;
    for (const terminal of terminals.all) if (!terminal.info.ended) terminal.drain();
    this.#judge(this.#tail, KILLED.has(body.exitCode));
  }

  #judge(lastWords: string, killed = false): void {
    const { diskMiB } = this.#limits;
    if (killed || NO_MEMORY.test(lastWords)) this.#stop(this.#outOfMemory);
    else if (NO_SPACE.test(lastWords))
      this.#stop(
        `The program filled the disk. An example has ${diskMiB} MiB, so its large files are deleted.`,
        'disk-full',
      );
  }

  #stop(message: string, code: Problem['code'] = 'over-limit'): void {
    for (const session of this.#watched.debug.sessions)
      if (!session.parent) void session.stop({ problem: { code, message } });
  }
}

/** The hub calls this route once, before any reader is let in. A user's workspace is never limited. */
export function programLimitsRoute(app: FastifyInstance, watched: Watched): void {
  let watch: Watch | undefined;
  app.post('/hub/limits', { config: { ownerOnly: true } }, ({ body }) => {
    if (watch) throw new Failure('wrong-state', 'The limits are set already.');
    watch = new Watch(watched, validate(schema, body, 'The limits'));
    return {};
  });
}
