// The hub's throwaway workspace for this page. Why there is none is asked of the hub alone, never of the gateway.
import { batch, signal } from '@preact/signals';
import { Failure, type Problem, problemOf } from '#shared/errors.ts';
import type { NewRun, RunState } from '#shared/hub/embeds.ts';
import { breakpoints, editBreakpoints } from '../../debug/breakpoints/store.ts';
import { receiveSessions, sessions } from '../../debug/sessions.ts';
import type { SocketEvent } from '../../debug/socket.ts';
import { runBase } from '../../shell/api.ts';
import { linkState } from '../../shell/link.ts';
import { dismiss } from '../../shell/notices.ts';
import { loadWorkspace } from '../../shell/workspace.ts';
import { uploadAll } from './files.ts';

interface Run {
  base?: URL;
  /** Aborted when the page has given it back. */
  life: AbortController;
}

export interface Trouble {
  problem: Problem;
  /** Whether the program was running, or was about to. */
  debugging: boolean;
}

/** A network that drops packets gives no answer at all. */
const ASK_MS = 5000;
const LOST: Problem = { code: 'disconnected', message: 'The connection to the server was lost.' };

/** Why the last run, or its program, was ended or never began. */
export const trouble = signal<Trouble | undefined>(undefined);

let current: { run: Run; ready: Promise<boolean> } | undefined;

async function askHub<T>(address: string | URL, init: RequestInit): Promise<T> {
  const response = await fetch(address, { ...init, credentials: 'omit', cache: 'no-store' }).catch(() => {
    throw new Failure('disconnected', 'The server that runs this example cannot be reached.');
  });
  const body = await response.json().catch(() => undefined);
  if (response.ok && body) return body;
  throw new Failure(body?.code ?? 'internal', body?.message ?? `The server answered with status ${response.status}.`);
}

function giveBack({ base }: Run): void {
  // If this doesn't arrive, the hub finds the run idle.
  if (base) fetch(base, { method: 'DELETE', credentials: 'omit', keepalive: true }).catch(() => {});
}

/** Gives the run back, if there is one. The text, the breakpoints, the output and the history stay. */
export function endRun(): void {
  const run = current?.run;
  current = undefined;
  run?.life.abort();
  batch(() => {
    runBase.value = undefined;
    linkState.value = 'lost';
    receiveSessions([]);
    // What its debugger made of them goes with it.
    const all = breakpoints.peek();
    void editBreakpoints(
      all.filter(({ sessionId }) => sessionId === undefined),
      all,
    );
  });
  if (run) giveBack(run);
}

async function endingOf({ base }: Run): Promise<Problem | undefined> {
  const state = base && (await askHub<RunState>(base, { signal: AbortSignal.timeout(ASK_MS) }).catch(() => undefined));
  return state && !state.live ? state.problem : undefined;
}

async function fail(run: Run, otherwise: Problem): Promise<void> {
  if (run.life.signal.aborted) return;
  run.life.abort();
  const debugging = sessions.peek().length > 0;
  runBase.value = undefined;
  const problem = (await endingOf(run)) ?? otherwise;
  if (current?.run !== run) return;
  endRun();
  trouble.value = { problem, debugging };
}

/** Resolves once the debug socket is open or the run is over. A run whose link is lost is over. */
function link(run: Run): Promise<void> {
  return new Promise((resolve) => {
    batch(() => {
      linkState.value = 'connecting';
      runBase.value = run.base;
    });
    const stop = linkState.subscribe((state) => {
      if (state === 'connected') resolve();
      else if (state !== 'connecting') void fail(run, LOST).then(resolve);
    });
    run.life.signal.addEventListener('abort', () => {
      stop();
      if (current?.run !== run) resolve();
    });
  });
}

async function begin(run: Run): Promise<void> {
  // This isn't aborted: only its answer tells which run to give back.
  const { base } = await askHub<NewRun>('runs', { method: 'POST' });
  run.base = new URL(base, location.href);
  if (run.life.signal.aborted) return giveBack(run);
  await uploadAll(run.base);
  run.life.signal.throwIfAborted();
  await link(run);
  run.life.signal.throwIfAborted();
  await Promise.all([editBreakpoints(breakpoints.peek()), loadWorkspace()]);
}

/** A program that was ended at a limit is told of like a run that was, not by the IDE's notice. */
export function noteEnding({ event, body }: SocketEvent): void {
  if (event !== 'stillpoint/session' || body.session.phase !== 'ended' || !body.session.problem) return;
  dismiss('session');
  trouble.value = { problem: body.session.problem, debugging: true };
}

/** Gets a run unless there is one, and tells whether there now is. If not, `trouble` says why. */
export function ensureRun(): Promise<boolean> {
  if (current?.run.life.signal.aborted) endRun();
  if (!current) {
    const run = { life: new AbortController() };
    const ready = begin(run).catch((error: unknown) => fail(run, problemOf(error)));
    current = { run, ready: ready.then(() => !run.life.signal.aborted) };
    trouble.value = undefined;
  }
  return current.ready;
}
