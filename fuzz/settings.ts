// Files that people write, and files that we store.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Failure } from '#shared/errors.ts';
import { leaveOut } from '#shared/recording/leave-out.ts';
import { namesIn } from '#shared/recording/names.ts';
import { readRecording } from '#shared/recording/read.ts';
import { JsoncFile } from '../server/src/config/jsonc.ts';
import { listedFolders } from '../server/src/config/workspace-file.ts';
import { withEnvFile } from '../server/src/launch/env-file.ts';
import { LaunchFile } from '../server/src/launch/launch-file.ts';
import { shellLine } from '../server/src/launch/tasks/shell-line.ts';
import { TaskFile } from '../server/src/launch/tasks/task-file.ts';
import { testLaunch } from '../server/src/launch/test-file.ts';
import { splitWords } from '../server/src/launch/words.ts';
import { readAttachOptions, readLaunchOptions } from '../server/src/node-adapter/launch/options.ts';
import { catalogOf, presets } from '../server/src/presets/catalog.ts';
import { targetOf } from '../server/src/presets/native/dialects.ts';
import { substitute, variablesAt } from '../server/src/presets/variables.ts';
import { settingIn } from '../server/src/settings/layers.ts';
import { changeSetting } from '../server/src/settings/write.ts';
import { encodingOf } from '../server/src/text/detect.ts';
import { decode } from '../server/src/text/encoding.ts';
import { readJournal } from '../server/src/text/journal.ts';
import type { Target } from './trial.ts';

const root = mkdtempSync(join(tmpdir(), 'stillpoint-'));
process.on('exit', () => rmSync(root, { recursive: true }));
const catalog = catalogOf(presets);
const place = { root, stateDir: root, file: join(root, 'a b.js') };
const lookUp = variablesAt(place, { ...catalog, tools: new Map() });
const sample = (name: string): Buffer => readFileSync(new URL(`../server/test/samples/${name}`, import.meta.url));

function saved(text: string, name = 'file'): string {
  writeFileSync(join(root, name), text);
  return join(root, name);
}

/** For a parser whose input has come as a JSON object. */
function objectIn(text: string): never {
  try {
    return { ...JSON.parse(text) } as never;
  } catch {
    throw new Failure('bad-request', 'It is not JSON.');
  }
}

const LAUNCH = `{ // A comment
"configurations": [{ "name": "a", "type": "node", "request": "launch", "program": "\${input:i}", "preLaunchTask": "t",
  "linux": { "args": ["b",] }, "presentation": { "order": 1 } }],
"inputs": [{ "id": "i", "type": "pickString", "options": ["x"] }], "compounds": [{ "name": "c", "configurations": ["a"] }],
"tasks": [{ "label": "t", "type": "shell", "command": "make", "dependsOn": ["u"], "options": { "env": { "A": "b" } } },
  { "label": "u", "type": "npm", "script": "build", "group": { "kind": "build", "isDefault": true } }] }`;
const [header = '', ...entries] = sample('draft-1.jsonl').toString().split('\n');

export const settings: Record<string, Target> = {
  'launch.json and tasks.json': {
    seeds: [LAUNCH],
    async parse(text) {
      const file = await JsoncFile.read(saved(text));
      return new LaunchFile(file, { catalog, pending: [] } as never, new TaskFile(file));
    },
  },
  'settings.json': {
    seeds: [
      sample('settings-1.jsonc').toString(),
      '{ "python.analysis.a.b": 1, "python": { "analysis": { "c": [2] } } }',
    ],
    async parse(text) {
      settingIn([await JsoncFile.read(saved(text))], 'python.analysis');
      await changeSetting(saved(text), 'editor.fontSize', 12);
    },
  },
  '.code-workspace': {
    seeds: ['{ "folders": [{ "path": "~/a", "name": "A" }, { "uri": "file:///tmp/a%20b" }] }'],
    parse: (text) => listedFolders(saved(text)),
  },
  '.env': {
    seeds: ['A=1\n# note\nexport B = \'${A}\'\nC="${A}\nnext" # why\n'],
    parse: (text) => withEnvFile({ envFile: saved(text) } as never, root, () => {}),
  },
  variables: {
    seeds: ['${workspaceFolder}/${fileBasename} ${env:HOME} ${workspaceFolder:a}'],
    parse: (text) => substitute({ [text]: [text] }, lookUp),
  },
  arguments: { seeds: ['a "b \\" c" \'d e\' f\\ g'], parse: splitWords },
  'shell tasks': {
    seeds: ['cc "${file}" -o \'${fileDirname}/a\' \\" $HOME'],
    parse: (text) =>
      shellLine(text, [text, { value: text, quoting: 'weak' }, { value: text, quoting: 'escape' }], lookUp),
  },
  'Node configurations': {
    seeds: [
      '{ "program": "a.js", "args": ["b"], "env": { "A": "b" }, "cwd": "/", "port": 9229, "skipFiles": ["**/a"] }',
    ],
    parse: (text) => [readAttachOptions(objectIn(text)), readLaunchOptions(objectIn(text))],
  },
  'native configurations': {
    seeds: ['cppdbg', 'lldb', 'gdb', 'lldb-dap'].map(
      (type) =>
        `{ "type": "${type}", "request": "launch", "program": "a", "args": ["b"], "env": { "A": "b" }, "pid": "1" }`,
    ),
    parse: (text) => targetOf({ ...(objectIn(text) as object), name: 'a' } as never),
  },
  'test files': {
    seeds: ["import { test } from 'node:test';\n\n  await test.only('a', () => {});\n"],
    parse: (text) => testLaunch({ ...place, root: join(root, '..'), file: saved(text, 'a.test.js') }),
  },
  encodings: {
    seeds: ['# coding: latin1\ncaf\xe9\n', '\xff\xfea\0b\0', '\0a\0b\0\n', '\x93\xfa\x96{\x8c\xea \xc3\xa9'],
    async parse(text) {
      const bytes = Buffer.from(text, 'latin1');
      return decode(bytes, (await encodingOf(bytes)) ?? 'utf-8');
    },
  },
  'draft journals': { seeds: [entries.join('\n')], parse: (text) => readJournal(saved(`${header}\n${text}`)) },
  recordings: {
    seeds: [gunzipSync(sample('recording-1.stillpoint')).toString()],
    async parse(text) {
      const recording = await readRecording('It', Buffer.from(text), { unpacked: true });
      return leaveOut(recording, { names: new Set(namesIn(recording).map(({ name }) => name)) });
    },
  },
};
