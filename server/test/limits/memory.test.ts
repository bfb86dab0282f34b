import { spawnSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { limits } from '#shared/limits.ts';
import { makeFolders } from '../support/folders.ts';
import { runGateway } from '../support/processes.ts';

const CAP = '--max-old-space-size=64';

test('what is kept of a flood fits in a small heap', () => {
  const flood = fileURLToPath(new URL('flood.ts', import.meta.url));
  const { stdout } = spawnSync(process.execPath, [CAP, '--import', 'tsx', flood], { encoding: 'utf8' });
  expect(stdout.trim().split('\n')).toEqual([
    ...['console', 'inspector', 'values', 'history'].map((name) => `${name} true`),
    expect.stringContaining('recording It is too large'),
  ]);
});

test.runIf(process.platform === 'linux')(
  'a file or a message past its limit is refused without being held',
  async () => {
    const { root, stateDir, write, remove } = makeFolders();
    for (const name of ['big', '.vscode/launch.json']) truncateSync(write(name, ''), limits.fileBytes + 1);
    const args = [root, '--port', '0', '--no-open', '--state-dir', stateDir];
    const { url, pid, stop } = await runGateway(args, { env: { NODE_OPTIONS: CAP } });
    onTestFinished(() => stop().then(remove));
    const headers = { authorization: `Bearer ${new URL(url).searchParams.get('token')}` };
    const get = async (route) => (await fetch(new URL(route, url), { headers })).text();
    // Buffers are outside the heap, so no cap on it would show them.
    const peak = () => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
    expect(await get('api/launch')).toContain('larger than 50 MiB');
    const before = peak();
    expect(await get('api/file?path=big')).toContain('up to 50 MiB');
    const socket = new WebSocket(new URL('dap', url), { headers }).on('error', () => {});
    socket.on('open', () => socket.send(Buffer.alloc(limits.messageBytes + 1)));
    await new Promise((resolve) => socket.on('close', resolve));
    expect(await get('healthz')).toContain('ok');
    expect(peak() - before).toBeLessThan(limits.fileBytes);
  },
);
