import { lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { defaultSettings } from '#shared/settings.ts';
import { Workspace } from '../src/files/workspace.ts';
import { layersOf, readLayers, settingIn } from '../src/settings/layers.ts';
import { makeFolders } from './support/folders.ts';
import { openGateway } from './support/gateway.ts';

function foldersWith(own, files = {}) {
  const folders = makeFolders(files);
  mkdirSync(folders.stateDir);
  const userFile = join(folders.stateDir, 'settings.json');
  if (own !== undefined) writeFileSync(userFile, own);
  return { ...folders, userFile };
}

async function open(own, files = {}, opened = '') {
  const folders = foldersWith(own, files);
  const gateway = await openGateway({}, { folders, paths: [folders.path(opened)] });
  return {
    ...gateway,
    report: async () => (await gateway.http('api/settings')).body,
    put: (key, value) => gateway.http('api/settings', { method: 'PUT', body: { key, value } }),
    text: () => readFileSync(folders.userFile, 'utf8'),
  };
}

test('a file of format 1 is read, and the page starts in its theme', async () => {
  const { report, http } = await open(readFileSync(new URL('samples/settings-1.jsonc', import.meta.url)));
  const { values, problems } = await report();
  expect(problems).toEqual([]);
  expect(values).toEqual({
    'workbench.theme': 'dark',
    'editor.fontSize': 15,
    'editor.wordWrap': 'on',
    'editor.formatOnSave': true,
    'editor.inlayHints.enabled': 'on',
    'editor.codeLens': true,
    'editor.semanticHighlighting.enabled': true,
    'files.autoSave': 'afterDelay',
    'files.autoSaveDelay': 250,
    keybindings: { 'debug.stepOver': ['F10', 'Mod+Alt+ArrowDown'], 'debug.pause': [], 'text.save': ['Mod+\\'] },
  });
  expect((await http('')).body).toContain('<meta name="color-scheme" content="dark"');
});

test('a bad value is reported with its line and falls back, alone', async () => {
  const own = `{
    "editor.fontSize": 20,
    "workbench.theme": "pink",
    "keybindings": {
      "a.good": "F8",
      "a.bad": "Ctrl+Nonsense",
      "a.worse": 7
    }
  }`;
  const shared = `{
    "editor.fontSize": "large",
    "editor.wordWrap": "bounded",
    "some.extension": [1],
    "keybindings": { "launch.start": "Down" }
  }`;
  const { report, userFile } = await open(own, { '.vscode/settings.json': shared });
  const { values, problems } = await report();
  const kept = { 'editor.fontSize': 20, 'editor.wordWrap': 'on', keybindings: { 'a.good': ['F8'] } };
  expect(values).toEqual({ ...defaultSettings, ...kept });
  expect(problems).toMatchObject([
    { path: userFile, line: 3, message: expect.stringContaining('"dark"') },
    { path: userFile, line: 6, message: expect.stringContaining('"Ctrl+Nonsense" is not a key') },
    { path: userFile, line: 7, message: expect.stringContaining('expected a key or a list') },
    { path: '.vscode/settings.json', line: 2, message: expect.stringContaining('expected number') },
    { path: '.vscode/settings.json', line: 5, message: expect.stringContaining('only from your own') },
  ]);
});

const layered = {
  'w.code-workspace': JSON.stringify({
    folders: [{ path: 'a' }, { path: 'b' }],
    settings: { 'editor.fontSize': 16, py: { lint: { level: 2 } } },
  }),
  'a/.vscode/settings.json': '{ "editor.fontSize": 17, "workbench.theme": "dark", "py.lint.skip": { "*.x": true } }',
  'b/file': '',
};

test("a root's settings lie over the workspace file's, and those over the user's", async () => {
  const { report, path } = await open(
    '{ "editor.fontSize": 15, "editor.wordWrap": "on" }',
    layered,
    'w.code-workspace',
  );
  const { values, roots } = await report();
  expect(values).toMatchObject({ 'editor.fontSize': 16, 'editor.wordWrap': 'on' });
  expect(roots[path('b')].values).toEqual(values);
  expect(roots[path('a')].values).toEqual({ ...values, 'editor.fontSize': 17 });
});

test('keys that Stillpoint does not know can be had for a root, by section', async () => {
  const { path, stateDir, remove } = foldersWith('{ "py.lint.level": 1, "py.lint.on": true }', layered);
  onTestFinished(remove);
  const layers = await readLayers({ workspace: await Workspace.open(path('w.code-workspace')), stateDir });
  expect(settingIn(layersOf(layers, path('a')), 'py')).toEqual({ lint: { level: 2, on: true, skip: { '*.x': true } } });
  expect(settingIn(layersOf(layers, path('b')), 'py.lint')).toEqual({ level: 2, on: true });
  expect(settingIn(layersOf(layers, path('b')), 'py.other')).toBeUndefined();
});

test.each([
  ['{\n  "editor.fontSize": 9, // small\n}', '{\n  "editor.fontSize": 14, // small\n}'],
  [
    '\uFEFF{\r\n\t// mine\r\n\t"x": [1,2] // kept\r\n}',
    '\uFEFF{\r\n\t"editor.fontSize": 14,\r\n\t// mine\r\n\t"x": [1,2] // kept\r\n}',
  ],
  ['// only a note', '// only a note\n{\n  "editor.fontSize": 14\n}\n'],
])('a change keeps the rest of %j', async (before, after) => {
  const { put, text } = await open(before);
  expect((await put('editor.fontSize', 14)).body.values['editor.fontSize']).toBe(14);
  expect(text()).toBe(after);
});

test('changes at the same time all arrive, through a link, and bad ones leave the file alone', async () => {
  const { put, text, report, base, userFile } = await open(undefined);
  writeFileSync(join(base, 'dotfile'), '{}');
  symlinkSync(join(base, 'dotfile'), userFile);
  await Promise.all([put('editor.fontSize', 14), put('editor.wordWrap', 'on')]);
  expect((await report()).values).toMatchObject({ 'editor.fontSize': 14, 'editor.wordWrap': 'on' });
  expect(lstatSync(userFile).isSymbolicLink()).toBe(true);
  const before = text();
  for (const [key, value] of [['editor.fontSize', 1000], ['nonsense', 1], ['editor.wordWrap']])
    expect((await put(key, value)).status).toBe(400);
  expect(text()).toBe(before);
  writeFileSync(userFile, '{\n"a": }');
  expect((await put('editor.fontSize', 15)).body.message).toContain('settings.json:2: This is not valid JSON');
  expect(text()).toBe('{\n"a": }');
});

test("the user's file is made on request and can be saved, unlike its neighbours, and every page hears", async () => {
  const { http, connect, report, userFile, stateDir, write } = await open(undefined);
  const events = await connect('events');
  expect((await http('api/settings/file', { method: 'PUT', body: {} })).body).toEqual({ path: userFile });
  expect(await report()).toMatchObject({ values: defaultSettings, problems: [] });
  await events.event('settings');

  const save = (path) =>
    http(`api/file?${new URLSearchParams({ path })}`, { method: 'PUT', body: { text: '{ "editor.fontSize": 30 }' } });
  expect((await save(join(stateDir, 'config.json'))).body.code).toBe('outside-workspace');
  events.messages.length = 0;
  expect((await save(userFile)).status).toBe(200);
  await events.event('settings');
  events.messages.length = 0;
  write('.vscode/settings.json', '{ "editor.wordWrap": "on" }');
  await events.event('settings');
  expect((await report()).values).toMatchObject({ 'editor.fontSize': 30, 'editor.wordWrap': 'on' });
});
