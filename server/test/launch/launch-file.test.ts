import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { lineOf } from '../support/folders.ts';
import { checkout } from '../support/processes.ts';
import { json, node, openProject } from './support.ts';

const WRITTEN = `{
  // A comment
  "configurations": [
    { /* another */ "name": "Größe", "type": "node", "request": "launch", "program": "report.js",
      "args": ["common"], "windows": { "args": ["windows"] },
      "linux": { "args": ["é", 3,], }, "osx": { "args": ["é", 3] },
    },
  ],
}`;

test('comments, trailing commas and platform sections work', async () => {
  const { run, overview } = await openProject({ launch: WRITTEN });
  expect((await overview()).problems).toEqual([]);
  expect((await run('Größe')).args).toEqual(['é', '3']);
});

test('text in an unknown encoding is refused, not guessed at', async () => {
  const { overview } = await openProject({
    launch: iconv.encode(WRITTEN.replace('Größe', 'Размер окна'), 'windows-1251'),
  });
  expect((await overview()).choices[0].problem).toMatchObject({ line: 4, message: expect.stringContaining('UTF-8') });
});

test('thousands of entries with one name each get an id, and the fault of their own line', async () => {
  const entry = (name, slip) => `{ "name": "${name}"${slip ? '' : ','} "type": "node", "request": "launch" }`;
  const entries = [entry('a (3)'), ...Array.from({ length: 5000 }, (_, index) => entry('a', index === 4000))];
  const { overview } = await openProject({ launch: `{ "configurations": [\r\n${entries.join(',\r\n')}] }` });
  const choices = (await overview()).choices.slice(0, entries.length);
  expect([...choices.slice(0, 4), choices.at(-1)].map(({ id }) => id)).toEqual([
    'a (3)',
    'a',
    'a (2)',
    'a (4)',
    'a (5001)',
  ]);
  expect(choices.flatMap(({ id, problem }) => (problem ? [id, problem.line] : []))).toEqual(['a (4002)', 4003]);
});

test('each bad entry is reported with its line, and the others work', async () => {
  const launch = `{ "configurations": [
    { "name": "comma", "type": "node"
      "request": "launch" },
    { "name": "type", "request": "launch",
      "type": "cobol" },
    { "name": "variable", "type": "node", "request": "launch", "deep": [{
      "key": "\${nope}" }] },
    { "name": "input", "type": "node", "request": "launch", "args": ["\${input:gone}"] },
    { "name": "request", "type": "node" },
    42,
    ${JSON.stringify(node('good'))}
  ], "compounds": [{ "name": "both", "configurations": ["good",
    "absent"] }] }`;
  const { run, overview } = await openProject({ launch });
  const { problems, choices } = await overview();
  expect(problems.map(({ line, message }) => [line, message])).toEqual([
    [3, 'This is not valid JSON: comma expected.'],
    [lineOf(launch, 'cobol'), expect.stringContaining('no debug adapter of type "cobol"')],
    [lineOf(launch, 'nope'), '"variable": The variable ${nope} is not known.'],
    [lineOf(launch, 'gone'), expect.stringContaining('${input:gone}')],
    [lineOf(launch, '"name": "request"'), '"request": "request" is missing.'],
    [lineOf(launch, '42'), expect.stringContaining('Entry 6')],
    [lineOf(launch, 'absent'), '"both": There is no configuration named "absent".'],
  ]);
  expect(choices.filter(({ problem }) => !problem).map(({ id }) => id)).toEqual(['good']);
  expect((await run('type')).problem.message).toContain('.vscode/launch.json:5:');
  expect((await run('good')).args).toEqual([]);
});

test('the picker lists configurations, compounds and the current file, without hidden ones', async () => {
  const configurations = [
    node('a'),
    node('a'),
    node('secret', { presentation: { hidden: true } }),
    node('top', { presentation: { group: 'g' } }),
  ];
  const { overview } = await openProject({
    launch: { configurations, compounds: [{ name: 'all', configurations: ['secret'] }] },
  });
  expect((await overview('report.js')).choices.slice(0, 5).map(({ label }) => label)).toEqual([
    'top',
    'a',
    'a (2)',
    'all',
    'report.js',
  ]);
});

test('variables come from the editor, the settings and the answers, and values are not filled again', async () => {
  const args = [
    '${relativeFileDirname}|${fileBasenameNoExtension}',
    '${lineNumber}',
    '${selectedText}',
    '${config:my.tool.path}',
    '${input:who}',
    '${input:mode}',
    '${command:pickArgs}',
  ];
  const inputs = [
    { id: 'who', type: 'promptString', description: 'Who?' },
    { id: 'mode', type: 'pickString', options: ['fast', { label: 'Slowly', value: 'slow' }], default: 'slow' },
  ];
  const { run, http, root } = await openProject({
    launch: {
      inputs,
      configurations: [node('vars', { args, cwd: '${workspaceRoot}/src', env: { T_CWD: '${cwd}', T_PORT: 80 } })],
    },
    '.vscode/settings.json': '{ "my.tool": { "path": "${workspaceFolder}/bin" }, // mine\n}',
    'src/a.b.js': '',
  });
  const needs = (await http('api/launch/needs?configuration=vars')).body;
  expect(needs).toMatchObject({
    selection: true,
    questions: [{ description: 'Who?' }, { default: 'slow' }, { variable: 'command:pickArgs' }],
  });
  const answers = { 'input:who': '${file}', 'command:pickArgs': `-n "two words" '$HOME'` };
  expect(await run('vars', { file: 'src/a.b.js', line: 7, selectedText: 'it "works"', answers })).toMatchObject({
    args: ['src|a.b', '7', 'it "works"', `${root}/bin`, '${file}', 'slow', '-n', 'two words', '$HOME'],
    cwd: `${root}/src`,
    env: { T_CWD: root, T_PORT: '80' },
  });
  expect((await run('vars', { file: 'src/a.b.js' })).problem.message).toContain('${input:who} has no answer');
  expect((await run('vars', { answers })).problem.message).toContain('needs a file');
});

test('pickProcess offers the processes that run', async () => {
  const { http, path } = await openProject({
    launch: { configurations: [node('p', { processId: '${command:pickProcess}' })] },
  });
  const child = spawn(process.execPath, [path('wait.js')]);
  onTestFinished(() => void child.kill());
  await once(child, 'spawn');
  const [{ options }] = (await http('api/launch/needs?configuration=p')).body.questions;
  expect(options.find(({ value }) => value === `${child.pid}`).label).toContain('wait.js');
});

test('envFile is read for the adapter, and env wins over it', async () => {
  const { run } = await openProject({
    launch: {
      configurations: [
        node('env', { envFile: '${workspaceFolder}/.env', env: { T_B: 'own' } }),
        node('none', { envFile: 'no.env' }),
      ],
    },
    '.env': `\ufeffT_A="two words" # note\r\nT_B=file\r\nexport T_C=\${T_A}!\r\nT_D='\${T_A}'\r\n`,
  });
  expect((await run('env')).env).toEqual({ T_A: 'two words', T_B: 'own', T_C: 'two words!', T_D: '${T_A}' });
  expect((await run('none')).output).toContain('no.env does not exist');
});

test('a restart reads the file again', async () => {
  const waiting = (word) => ({ configurations: [node('app', { program: 'say.js', args: [word] })] });
  const { start, write } = await openProject({
    launch: waiting('before'),
    'say.js': 'console.log(process.argv[2]); setInterval(() => {}, 1000);',
  });
  const { client } = await start('app');
  await expect.poll(() => client.output).toContain('before');
  write('.vscode/launch.json', json(waiting('after')));
  await client.request('stillpoint/restart');
  await expect.poll(() => client.output).toContain('after');
});

test.each([true, false])('a compound starts all its members, and stopAll is %s', async (stopAll) => {
  const configurations = ['a', 'b'].map((name) => node(name, { program: 'wait.js' }));
  const { start } = await openProject({
    launch: { configurations, compounds: [{ name: 'both', configurations: ['a', 'b'], stopAll }] },
  });
  const { client, response, phase } = await start('both');
  const [a, b] = response.body.sessionIds;
  expect([(await phase('running', a)).name, (await phase('running', b)).name]).toEqual(['a', 'b']);
  await client.request('stillpoint/stop', {}, { sessionId: a });
  expect((await client.request('threads', {}, { sessionId: b })).success).toBe(!stopAll);
});

test('debugServer connects to an adapter that is running, of any type', async () => {
  const server = createServer((socket) => {
    const adapter = spawn(process.execPath, [`${checkout}dist/server/node-adapter.js`]);
    socket.on('error', () => {}).pipe(adapter.stdin.on('error', () => {}));
    adapter.stdout.pipe(socket);
    onTestFinished(() => void adapter.kill());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const { run } = await openProject({
    launch: { configurations: [node('remote', { type: 'mine', debugServer: server.address().port, args: ['x'] })] },
  });
  expect((await run('remote')).args).toEqual(['x']);
});

test('making launch.json never replaces one', async () => {
  const { http, read, write } = await openProject({});
  await http('api/launch/file', { method: 'PUT', body: {} });
  expect(JSON.parse(read('.vscode/launch.json')).configurations).toEqual([]);
  write('.vscode/launch.json', '// mine');
  expect((await http('api/launch/file', { method: 'PUT', body: {} })).status).toBe(200);
  expect(read('.vscode/launch.json')).toBe('// mine');
});
