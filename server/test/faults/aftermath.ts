// What must hold after any fault: a clear message, no process left, and a gateway that still serves.
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { descendants } from '../support/processes.ts';

/** With this variable set, suites try every case and at full size, which takes minutes. */
export const ALL_FAULTS = Boolean(process.env.ALL_FAULTS);

const MARK = 'FAULT_TEST';
// What a gateway in this process starts inherits it, and so is found even as an orphan.
process.env[MARK] = randomUUID();

/** An environment for a gateway of its own, by which its processes are told from those of other tests. */
export const newMark = () => ({ [MARK]: randomUUID() });

function read(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

/** The living processes that have the mark in their environment. Without /proc, only descendants can be found. */
export function marked(mark = process.env) {
  if (process.platform !== 'linux')
    return descendants(process.pid).filter(({ command }) => !/^ps |reaper/.test(command));
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && read(name, 'environ').includes(`${MARK}=${mark[MARK]}`))
    .map((pid) => ({ pid: Number(pid), command: read(pid, 'cmdline').replaceAll('\0', ' ').trim() }));
}

/** Waits until nothing with the mark runs, but for the process `except`. */
export async function expectNoneLeft(mark = process.env, except = process.pid) {
  // Unlike `expect.poll`, this works in tests that run side by side.
  await vi.waitFor(() => expect(marked(mark).filter(({ pid }) => pid !== except)).toEqual([]), 20_000);
}

/** A message names its cause, in words for a user and not in those of a bug. */
export function expectClear(message, cause) {
  expect(message).toMatch(cause);
  expect(message).not.toMatch(/undefined|\[object |Cannot read prop|is not a function|not iterable|\n\s+at /);
}

/** `gateway` is from `openGateway`, or from `runGateway` with a `mark` as its environment. */
export async function expectAftermath(gateway, { message = undefined, cause = undefined, mark = process.env } = {}) {
  if (cause) expectClear(message, cause);
  await expectNoneLeft(mark, gateway.pid);
  expect((await fetch(new URL('healthz', gateway.url))).status).toBe(200);
}
