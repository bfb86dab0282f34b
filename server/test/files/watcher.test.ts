import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { Watcher } from '../../src/files/watcher.ts';
import { Workspace } from '../../src/files/workspace.ts';
import { Events } from '../../src/gateway/events.ts';
import { makeFolders } from '../support/folders.ts';

async function watch(files = {}) {
  const folders = makeFolders(files);
  const events = new Events();
  const batches = [];
  const moves = [];
  events.on('changed', (body) => batches.push(body));
  events.on('moved', (body) => moves.push(body));
  const watcher = new Watcher(await Workspace.open(folders.root), events, (message) => expect.unreachable(message));
  onTestFinished(async () => {
    await watcher.close();
    folders.remove();
  });
  // It says that changes may have been missed once it watches everything.
  await expect.poll(() => batches.some(({ incomplete }) => incomplete)).toBe(true);
  const sees = async (kind, path, act) => {
    batches.length = 0;
    act();
    await expect.poll(() => batches.flatMap(({ changes }) => changes)).toContainEqual({ path, kind });
  };
  return { ...folders, watcher, batches, moves, sees };
}

test('tells of files made, changed and deleted, also deep in new and renamed folders', async () => {
  const { path, write, sees } = await watch({ 'old/deep/a.txt': '' });
  await sees('changed', path('old/deep/a.txt'), () => write('old/deep/a.txt', 'a'));
  await sees('created', path('x/y/z/b.txt'), () => write('x/y/z/b.txt', ''));
  await sees('deleted', path('x/y/z/b.txt'), () => rmSync(path('x/y/z/b.txt')));
  await sees('created', path('new'), () => renameSync(path('old'), path('new')));
  await sees('created', path('new/deep/c.txt'), () => write('new/deep/c.txt', ''));
});

test('follows a tracked file through replacements, outside the roots and in node_modules', async () => {
  const { base, path, watcher, sees, moves } = await watch({ 'node_modules/a/index.js': '' });
  mkdirSync(join(base, 'far'));
  for (const file of [join(base, 'far/a.txt'), path('node_modules/a/index.js')]) {
    writeFileSync(file, '');
    watcher.track(file);
    for (const text of ['one', 'two']) {
      writeFileSync(`${file}.tmp`, text);
      await sees('changed', file, () => renameSync(`${file}.tmp`, file));
    }
    await sees('deleted', file, () => rmSync(join(file, '..'), { recursive: true }));
    await sees('created', file, () => {
      mkdirSync(join(file, '..'));
      writeFileSync(file, '');
    });
  }
  expect(moves).toEqual([]);
});

test('pairs the rename of a tracked file, or of its folder, into a move', async () => {
  const { path, watcher, sees, moves } = await watch({ 'src/in/a.txt': 'a' });
  watcher.track(path('src/in/a.txt'));
  await sees('deleted', path('src/in/a.txt'), () => renameSync(path('src/in/a.txt'), path('src/in/b.txt')));
  await sees('deleted', path('src'), () => renameSync(path('src'), path('lib')));
  await sees('created', path('p/q'), () => {
    mkdirSync(path('p/q'), { recursive: true });
    renameSync(path('lib/in/b.txt'), path('p/q/c.txt'));
  });
  expect(moves).toEqual([
    { from: path('src/in/a.txt'), to: path('src/in/b.txt') },
    { from: path('src'), to: path('lib') },
    { from: path('lib/in/b.txt'), to: path('p/q/c.txt') },
  ]);
});

test('finds a file that is renamed right after a save, or that turns up late', async () => {
  const { path, write, watcher, sees, moves } = await watch({ 'a.txt': 'a' });
  watcher.track(path('a.txt'));
  await sees('created', path('b.txt'), () => {
    renameSync(write('saved', 'saved'), path('a.txt'));
    watcher.track(path('a.txt'));
    renameSync(path('a.txt'), path('b.txt'));
  });
  await sees('deleted', path('b.txt'), () => renameSync(path('b.txt'), path('../away')));
  await sees('created', path('c.txt'), () => renameSync(path('../away'), path('c.txt')));
  expect(moves.map(({ to }) => to)).toEqual([path('b.txt'), path('c.txt')]);
});

test('takes neither a save by way of a backup nor a reused inode for a move', async () => {
  const { path, write, watcher, sees, moves } = await watch({ 'a.txt': 'a', 'b.txt': 'b' });
  watcher.track(path('a.txt'));
  watcher.track(path('b.txt'));
  await sees('changed', path('a.txt'), () => {
    renameSync(path('a.txt'), path('a.txt~'));
    write('a.txt', 'saved');
  });
  await sees('deleted', path('b.txt'), () => {
    rmSync(path('b.txt'));
    write('c.txt', 'another');
  });
  expect(moves).toEqual([]);
});

test('leaves node_modules alone but for the folders that it is asked to follow', async () => {
  const { path, write, watcher, sees, batches } = await watch({ 'node_modules/a/1': '', 'node_modules/b/1': '' });
  watcher.follow(path('node_modules/b'));
  await sees('created', path('node_modules/b/2'), () => {
    write('node_modules/a/2', '');
    write('node_modules/b/2', '');
  });
  expect(JSON.stringify(batches)).not.toContain('node_modules/a');
});

test('says that a flood is incomplete rather than listing it', async () => {
  const { base, path, batches } = await watch();
  mkdirSync(join(base, 'many'));
  for (let index = 0; index <= limits.changesAtOnce; index++) writeFileSync(join(base, `many/${index}`), '');
  batches.length = 0;
  renameSync(join(base, 'many'), path('many'));
  await expect.poll(() => batches[0]).toEqual({ changes: [], incomplete: true });
});
