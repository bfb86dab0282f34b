import { copyFileSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeFolders } from '../support/folders.ts';
import { openGateway } from '../support/gateway.ts';

const program = 'let total = 0;\nfor (const n of [1, 2]) {\n  total += n;\n  total *= 2;\n}\n';

async function withBreakpoint(line = 3) {
  const gateway = await openGateway({ 'src/main.js': program });
  const client = await gateway.join();
  const breakpoint = { id: 'b', kind: 'source', enabled: true, path: gateway.path('src/main.js'), line };
  await client.request('stillpoint/editBreakpoints', { put: [breakpoint] });
  const expectAt = (place) =>
    expect.poll(() => client.bodies('stillpoint/breakpoints').at(-1).breakpoints).toMatchObject([place]);
  return { ...gateway, client, breakpoint, expectAt };
}

test('a breakpoint follows its statement on disk: through formatting, to a branch without it and back, and a move', async () => {
  const { write, path, expectAt } = await withBreakpoint();
  write('src/main.js', `// Sums.\n\n${program.replace('[1, 2]', '[\n  1,\n  2,\n]').replaceAll(';', '')}`);
  await expectAt({ line: 8 });
  write('src/main.js', 'other();\n');
  await expectAt({ line: 1 });
  write('src/main.js', program);
  await expectAt({ line: 3 });
  renameSync(path('src'), path('lib'));
  await expectAt({ line: 3, path: path('lib/main.js') });
});

test('a breakpoint finds its statement after a change made while no gateway ran', async () => {
  const { close, folders, write } = await withBreakpoint();
  await close();
  write('src/main.js', `one();\ntwo();\n${program}`);
  const client = await (await openGateway({}, { folders })).join();
  expect((await client.event('stillpoint/state')).breakpoints).toMatchObject([{ line: 5 }]);
});

test('a breakpoint set among unsaved edits is stored at its line on disk, and one that a program moves goes where it is told', async () => {
  const { client, breakpoint, expectAt } = await withBreakpoint();
  await client.request('stillpoint/editBreakpoints', {
    put: [{ ...breakpoint, line: 9 }],
    statements: { b: 'total 2' },
  });
  await expectAt({ line: 4, statement: 'total 2' });
  await client.request('stillpoint/editBreakpoints', { put: [{ ...breakpoint, line: 1, statement: 'total 2' }] });
  await expectAt({ line: 1, statement: 'let total 0' });
});

test('a program whose file has changed still stops at the same statement, and pages are told what it runs', async () => {
  const { client, write, path, expectAt } = await withBreakpoint();
  await client.request('stillpoint/start', { file: path('src/main.js') });
  const { threadId } = await client.stop(1);
  const edited = () => Object.values(client.bodies('stillpoint/edited').at(-1)?.edited ?? {}).flat();

  write('src/main.js', `// New.\n${program}`);
  await expectAt({ line: 4, binding: { verified: true, line: 4 } });
  await expect.poll(edited).toEqual([{ path: path('src/main.js'), runningText: program }]);
  await client.request('continue', { threadId });
  expect(JSON.stringify((await client.stop(2)).answers)).toMatch(/main\.js[^\]]*?"line":3,|"line":3,[^\]]*?main\.js/);

  write('src/main.js', program);
  await expect.poll(edited).toEqual([]);
});

test('a stored layout of version 1 opens, and a wrong one is refused', async () => {
  const { http, stateDir } = await openGateway({}, { folders: makeFolders() });
  expect((await http('api/layout')).body).toEqual({});
  const folder = join(stateDir, 'workspaces', (await http('api/workspace')).body.id);
  mkdirSync(folder, { recursive: true });
  copyFileSync(new URL('../samples/layout-1.json', import.meta.url), join(folder, 'layout.json'));
  const { layout } = (await http('api/layout')).body;
  expect(layout.groups.map(({ tabs }) => tabs.map(({ path, line }) => `${path}:${line}`))).toEqual([
    ['/project/a.js:12', '/project/b.js:1'],
    ['/project/a.js:12'],
  ]);
  expect((await http('api/layout', { method: 'PUT', body: { ...layout, axis: 'z' } })).body.code).toBe('bad-request');
  expect((await http('api/layout')).body.layout).toEqual(layout);
});
