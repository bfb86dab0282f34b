import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Workspace } from '../src/files/workspace.ts';
import { StateStore } from '../src/state/store.ts';
import { makeFolders } from './support/folders.ts';

const sample = readFileSync(new URL('samples/state-1.json', import.meta.url), 'utf8');

async function stored(content) {
  const folders = makeFolders();
  onTestFinished(folders.remove);
  const workspace = await Workspace.open(folders.root);
  const file = folders.write(`../state/workspaces/${workspace.id}/state.json`, content);
  const warnings = [];
  return {
    ...folders,
    file,
    warnings,
    open: () => StateStore.open(folders.stateDir, workspace, (text) => warnings.push(text)),
  };
}

test.each([
  ['as it was written', sample],
  ['after Notepad saved it', Buffer.from(`\ufeff${sample.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('state of version 1 opens whole, %s', async (_, content) => {
  const { open, warnings } = await stored(content);
  expect((await open()).state).toMatchObject(JSON.parse(sample));
  expect(warnings).toEqual([]);
});

test("a change is kept, and nothing goes into the user's folder", async () => {
  const { open, root } = await stored(sample);
  const store = await open();
  store.update({ watches: ['a'] });
  store.update({ watches: ['b'] });
  await store.flush();
  expect((await open()).state).toMatchObject({ ...JSON.parse(sample), watches: ['b'] });
  expect(readdirSync(root)).toEqual([]);
});

test('damaged state is set aside, not lost', async () => {
  const { open, file, warnings } = await stored(sample.slice(0, 80));
  expect((await open()).state.breakpoints).toEqual([]);
  const [aside] = readdirSync(dirname(file));
  expect(warnings[0]).toContain(aside);
  expect(readFileSync(`${dirname(file)}/${aside}`, 'utf8')).toBe(sample.slice(0, 80));
});

test('state from a newer release is refused and left alone', async () => {
  const { open, file } = await stored('{"version":999}');
  await expect(open()).rejects.toThrow('written by a newer Stillpoint');
  expect(readFileSync(file, 'utf8')).toBe('{"version":999}');
});
