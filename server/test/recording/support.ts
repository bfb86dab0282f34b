import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { firstFrameIndex, stackOf } from '#shared/debug/snapshot.ts';
import { childrenOf, scopeNodes } from '#shared/debug/value-tree.ts';
import { pastOf } from '#shared/recording/playback.ts';
import { readRecording } from '#shared/recording/read.ts';
import { makeFolders } from '../support/folders.ts';
import { stillpoint } from '../support/processes.ts';

export const textOf = (bytes) => gunzipSync(bytes).toString();

/** What the panels show of a stop: its frames, and by name the variables of its first scope. */
export function shown({ answers, threadId }) {
  const { frames } = stackOf(answers, threadId);
  const frame = frames[firstFrameIndex(frames)];
  const [scope] = scopeNodes(answers, frame.id);
  const nodes = Object.fromEntries(childrenOf(answers, scope).map((node) => [node.variable.name, node]));
  const valuesOf = (list) => Object.fromEntries(list.map(({ variable }) => [variable.name, variable.value]));
  return {
    line: frame.line,
    stack: frames.map(({ name, line }) => `${name}:${line}`),
    values: valuesOf(Object.values(nodes)),
    inside: (name) => valuesOf(childrenOf(answers, nodes[name])),
  };
}

export function stopsOf(recording) {
  const past = pastOf(recording);
  return past.moments.map((moment) => shown(past.snapshotOf(moment)));
}

/** The run that a gateway holds, as the page fetches it. */
export async function fetchRecording({ url }) {
  const headers = { authorization: `Bearer ${url.searchParams.get('token')}` };
  const bytes = new Uint8Array(await (await fetch(new URL('api/recording', url), { headers })).arrayBuffer());
  return { text: textOf(bytes), recording: await readRecording('run', bytes) };
}

/** Starts the real `stillpoint record` in a new folder. */
export function startRecord(files, args, { env = {}, input = '' } = {}) {
  const folders = makeFolders(files);
  const child = spawn(stillpoint[0], [stillpoint[1], 'record', ...args], {
    cwd: folders.root,
    env: { ...process.env, STILLPOINT_STATE_DIR: folders.stateDir, ...env },
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (text) => {
      printed[name] += text;
    });
  child.stdin.on('error', () => {}).end(input);
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill();
    await closed;
    folders.remove();
  });
  const bytes = () => readFileSync(folders.path('run.stillpoint'));
  const read = () => readRecording('run', bytes());
  return { child, printed, done: closed.then(([code]) => ({ ...printed, ...folders, code, bytes, read })) };
}

export const record = (files, args, options = {}) => startRecord(files, args, options).done;
