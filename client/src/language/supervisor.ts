import { signal } from '@preact/signals';
import { type Problem, problemOf } from '#shared/errors.ts';
import type { ServerPlace } from '#shared/language.ts';
import { whenConnected } from '../shell/link.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { remembered } from '../shell/remembered.ts';
import { sleep } from '../shell/sleep.ts';
import { loadWorkspace } from '../shell/workspace.ts';
import { ServerLog } from './log.ts';
import { showLog } from './log-panel.tsx';
import type { Slot, Status } from './status.ts';

/** A server that fails this often in a row is left alone until the user asks again. */
const MOST_FAILURES = 4;
/** A server that ran this long was working, so its count starts over. */
const HEALTHY_MS = 60_000;
/** It doubles with each failure. */
const RETRY_MS = 500;

/** The servers whose tool this tab has been told is missing. */
const toldMissing = remembered<Record<string, boolean>>('tab', 'language.missing', {});

/** Keeps one server running: it starts it again after a crash or a lost link. */
export class Supervisor implements Slot {
  readonly id: string;
  readonly folder: string;
  name: string;
  readonly log = new ServerLog();
  readonly #status = signal<Status>({ state: 'starting' });
  #run = new AbortController();
  #gaveUp = false;

  constructor({ id, name, folder }: ServerPlace) {
    this.id = id;
    this.name = name;
    this.folder = folder;
  }

  get status(): Status {
    return this.#status.value;
  }

  update(status: Partial<Status>): void {
    if (status.state === 'ready') this.#forgetFailure();
    this.#status.value = { ...this.#status.peek(), ...status };
  }

  /** Takes a warm process if there is one. */
  start(): void {
    void this.#supervise(false);
  }

  restart(): void {
    this.#forgetFailure();
    void this.#supervise(true);
  }

  stop(): void {
    this.#run.abort();
    this.#forgetFailure();
    this.#status.value = { state: 'stopped' };
  }

  showProblem(): void {
    const { problem } = this.#status.peek();
    const actions = [{ title: 'Try Again', run: () => this.restart() }];
    if (problem?.code === 'tool-failed') actions.push({ title: 'Show Log', run: () => showLog(this) });
    if (problem) notify({ ...problem, topic: this.#topic, actions });
  }

  get #topic(): string {
    return `server ${this.id}`;
  }

  #forgetFailure(): void {
    if (this.#gaveUp) dismiss(this.#topic);
    this.#noteMissing(false);
    this.#gaveUp = false;
  }

  #noteMissing(told: boolean): void {
    toldMissing.value = { ...toldMissing.peek(), [this.id]: told };
  }

  async #supervise(fresh: boolean): Promise<void> {
    this.#run.abort();
    this.#run = new AbortController();
    const stopped = this.#run.signal;
    this.#status.value = { state: 'starting' };
    for (let failures = 0, anew = fresh; !stopped.aborted; ) {
      const began = Date.now();
      // The editor doesn't wait for the client's library, so the rest of the page imports only types from it.
      const problem = await import('./client.ts')
        .then(({ runClient }) => runClient(this, anew, stopped))
        .catch(problemOf);
      if (stopped.aborted) return;
      // A restart that didn't get through is still owed.
      if (problem || this.#status.peek().state === 'ready') anew = false;
      this.#status.value = { state: 'starting', problem };
      if (problem) this.log.add(`[${problem.message}]\n`);
      await whenConnected();
      // The gateway also closes the socket when the server's entry has changed or gone.
      await loadWorkspace().catch(() => {});
      if (stopped.aborted) return;
      if (Date.now() - began > HEALTHY_MS) failures = 0;
      if (problem && (++failures >= MOST_FAILURES || problem.code !== 'tool-failed'))
        return this.#giveUp(problem, failures);
      await sleep(RETRY_MS * 2 ** Math.max(0, failures - 1));
    }
  }

  #giveUp(problem: Problem, failures: number): void {
    const why = failures < MOST_FAILURES ? '' : ` It has failed ${failures} times in a row, so it stays off.`;
    this.#status.value = { state: 'failed', problem: { ...problem, message: problem.message + why } };
    this.#gaveUp = true;
    const missing = problem.code === 'tool-missing';
    if (!missing || toldMissing.peek()[this.id] !== true) this.showProblem();
    if (missing) this.#noteMissing(true);
  }
}
