import { expect } from 'vitest';
import { firstFrameIndex, stackOf } from '#shared/debug/snapshot.ts';
import { childrenOf, scopeNodes } from '#shared/debug/value-tree.ts';
import { Past } from '#shared/history/past.ts';
import { openGateway } from '../support/gateway.ts';
import '../support/toolchains.ts';

export const SLOW = { timeout: 55_000 };

/** The history as a page has it now. */
export function pastOf(socket) {
  const past = new Past();
  for (const update of socket.messages.slice(socket.messages.findLastIndex(({ reset }) => reset))) past.apply(update);
  return past;
}

/** The variable at a path of names, from any scope of a frame, if it was captured. */
export function variableAt({ answers, threadId }, names, frameIndex = undefined) {
  const { frames } = stackOf(answers, threadId);
  let nodes = scopeNodes(answers, frames[frameIndex ?? firstFrameIndex(frames)].id);
  let found = null;
  for (const name of names) {
    found = nodes.flatMap((node) => childrenOf(answers, node)).find((node) => node.variable.name === name);
    if (!found) return undefined;
    nodes = [found];
  }
  return found.variable;
}

/** Starts to record the first file, or the configuration named in `start`. */
export async function record(files, request = { mode: 'steps' }, { start = {}, put = (_gateway) => [] } = {}) {
  const gateway = await openGateway(files);
  const [viewer, history] = await Promise.all([gateway.join(), gateway.connect('history')]);
  await viewer.request('stillpoint/editBreakpoints', { put: put(gateway) });
  const started = await viewer.request('stillpoint/start', { file: Object.keys(files)[0], record: request, ...start });
  expect(started).toMatchObject({ success: true });
  const info = () => viewer.bodies('stillpoint/session').at(-1)?.session.recording;
  /** Waits for the recording's end, and for the history to have it all. */
  const done = async () => {
    await expect.poll(() => info()?.ended, SLOW).toBeDefined();
    await expect.poll(() => pastOf(history).moments.length).toBeGreaterThanOrEqual(info().stops);
    const past = pastOf(history);
    const at = (line) => past.moments.filter(({ place }) => place.line === line);
    const values = (line, ...names) => at(line).map((moment) => variableAt(past.snapshotOf(moment), names)?.value);
    return { ...info(), past, at, values, lines: past.moments.map(({ place }) => place.line) };
  };
  return { ...gateway, viewer, history, info, done };
}
