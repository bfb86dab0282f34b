// The files that people write, as each editor and system saves them.
import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { readHubCommand } from '../../src/cli/hub-settings.ts';
import { dropLineEnds } from '../../src/cli/settings.ts';
import { listedFolders } from '../../src/config/workspace-file.ts';
import { readKubeconfig } from '../../src/hub/spawners/kubernetes/settings.ts';
import { withEnvFile } from '../../src/launch/env-file.ts';
import { changeSetting } from '../../src/settings/write.ts';
import { json, node, openProject } from '../launch/support.ts';
import { makeFolders } from '../support/folders.ts';

const WORD = 'Größe café 5€';
const forms = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'].flatMap((encoding) =>
  (encoding.startsWith('utf') ? [false, true] : [false]).flatMap((addBOM) =>
    ['\n', '\r\n', '\r'].map((end) => ({
      name: JSON.stringify([encoding, addBOM, end]),
      save: (text) => iconv.encode(text.replaceAll('\n', end), encoding, { addBOM }),
    })),
  ),
);
const commented = (value) => `// ${WORD}\n${json(value)}\n`;

function folders() {
  const made = makeFolders();
  onTestFinished(made.remove);
  return made;
}

test('the configuration, settings, launch.json and tasks.json read the same in every encoding and line ending', async () => {
  const files = {
    '../state/config.json': { languages: { own: { extensions: ['.own'], configurations: [node('a'), node(WORD)] } } },
    '.vscode/settings.json': { 'editor.fontSize': 17, keybindings: {} },
    '.vscode/launch.json': { configurations: [node(WORD, { preLaunchTask: WORD }), { name: 'bad' }] },
    '.vscode/tasks.json': { version: '2.0.0', tasks: [{ label: WORD, command: 'true' }] },
  };
  const { write, overview, http } = await openProject({ 'a.own': '' });
  let first = null;
  for (const { name, save } of forms) {
    for (const [file, value] of Object.entries(files)) write(file, save(commented(value)));
    const read = { launch: await overview('a.own'), settings: (await http('api/settings')).body };
    first ??= read;
    expect(read, name).toEqual(first);
  }
  expect(first.launch.choices.filter(({ label, problem }) => label === WORD && !problem)).toHaveLength(2);
  expect(first.launch.problems).toMatchObject([{ line: 11 }]);
  expect(first.settings).toMatchObject({ values: { 'editor.fontSize': 17 }, problems: [{ line: 4 }] });
});

test('an .env file, a workspace file and a kubeconfig read the same in every encoding and line ending', async () => {
  const { write, root, path } = folders();
  const env = `A=${WORD}\n# note\nexport B='\${A}'\nC="\${A}\nnext"\n`;
  const kubeconfig = `clusters:\n- name: c\n  cluster:\n    server: https://127.0.0.1:1\n    certificate-authority: ${WORD}
contexts:\n- name: x\n  context: { cluster: c, user: u }\ncurrent-context: x\n`;
  for (const { name, save } of forms) {
    const notices = [];
    const launch = await withEnvFile({ envFile: write('.env', save(env)) }, root, (_, text) => notices.push(text));
    expect(launch.env, name).toEqual({ A: WORD, B: '${A}', C: `${WORD}\nnext` });
    expect(notices.join().includes('is read as Windows-1252'), name).toBe(name.includes('1252'));
    const listed = await listedFolders(write('a.code-workspace', save(commented({ folders: [{ path: WORD }] }))));
    expect(listed, name).toMatchObject([{ path: path(WORD), missing: { line: 4 } }]);
    const config = await readKubeconfig({ STILLPOINT_KUBE_CONFIG: write('kubeconfig', save(kubeconfig)) });
    expect(config.getCurrentCluster().caFile, name).toBe(path(WORD));
  }
  const cyrillic = (text) => write('other', iconv.encode(text.replace(WORD, 'Размер окна'), 'windows-1251'));
  await expect(withEnvFile({ envFile: cyrillic(env) }, root)).rejects.toThrow('unknown encoding');
  await expect(readKubeconfig({ STILLPOINT_KUBE_CONFIG: cyrillic(kubeconfig) })).rejects.toThrow('unknown encoding');
});

test("changing a setting keeps the file's encoding and line ends", async () => {
  const { write } = folders();
  for (const { name, save } of forms) {
    const file = write('settings.json', save(commented({ a: 1 })));
    await changeSetting(file, 'b', 2);
    expect(readFileSync(file), name).toEqual(save(commented({ b: 2, a: 1 })));
  }
});

test("a line end after a variable's value is no part of it", () => {
  const env = { STILLPOINT_PORT: '81\r', STILLPOINT_METRICS_TOKEN: 'a b\n', DATABASE_URL: 'postgres://h/d\r\n' };
  dropLineEnds(env);
  expect(readHubCommand([], env).settings).toMatchObject({
    port: 81,
    metricsToken: 'a b',
    databaseUrl: 'postgres://h/d',
  });
});
