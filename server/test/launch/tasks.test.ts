import { expect, test } from 'vitest';
import { lineOf } from '../support/folders.ts';
import { json, node, openProject } from './support.ts';

const note = (label, more = {}) => ({ label, type: 'shell', command: `echo ${label} >> log`, ...more });
const after = (preLaunchTask, more = {}) => ({ configurations: [node('app', { preLaunchTask, ...more })] });
const isAlive = (pid) => {
  try {
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
};
const SAVE = `require('fs').writeFileSync('saved', JSON.stringify({ args: process.argv.slice(2), cwd: process.cwd(), a: process.env.T_A, b: process.env.T_B }))`;

test('dependencies run first, in order and once each, and the postDebugTask last', async () => {
  const tasks = [
    { label: 'all', dependsOn: ['two', 'three'], dependsOrder: 'sequence', group: { kind: 'build', isDefault: true } },
    note('one'),
    note('two', { dependsOn: 'one' }),
    note('three', { dependsOn: ['one'] }),
    note('last'),
  ];
  const { run, read } = await openProject({
    launch: after('${defaultBuildTask}', { postDebugTask: 'last' }),
    tasks: { tasks },
  });
  expect((await run('app')).problem).toBeUndefined();
  expect(read('log')).toBe('one\ntwo\nthree\nlast\n');
});

test.each(['shell', 'cppbuild', 'process'])(
  "a %s task gets its options, and a file's name stays text",
  async (type) => {
    const file = `it's "a" $(touch x); b.js`;
    const own = { options: { env: { T_B: 'platform' } } };
    const task = {
      label: 't',
      type,
      command: 'node',
      args: ['${workspaceFolder}/save.cjs', 'two words', '${fileBasename}', { value: '$T_A', quoting: 'strong' }],
      options: { cwd: 'sub' },
      linux: own,
      osx: own,
    };
    const { run, read, root } = await openProject({
      launch: after('t'),
      tasks: { options: { env: { T_A: 'file' } }, tasks: [task] },
      'save.cjs': SAVE,
      [file]: '',
      'sub/keep': '',
    });
    await run('app', { file });
    expect(JSON.parse(read('sub/saved'))).toEqual({
      args: ['two words', file, '$T_A'],
      cwd: `${root}/sub`,
      a: 'file',
      b: 'platform',
    });
  },
);

test('npm and tsc tasks need no entry, and an envFile may come from a task', async () => {
  const { run, read } = await openProject({
    launch: {
      configurations: [
        node('npm', { preLaunchTask: 'npm: build', envFile: '.env' }),
        node('tsc', { preLaunchTask: 'tsc: build - tsconfig.json' }),
      ],
    },
    'package.json': { scripts: { build: 'echo T_BUILT=yes > .env' } },
    'tsconfig.json': { files: ['a.ts'], compilerOptions: { types: [], lib: ['es5'] } },
    'a.ts': 'const a: number = 1;',
  });
  expect((await run('npm')).env).toEqual({ T_BUILT: 'yes' });
  await run('tsc');
  expect(read('a.js')).toContain('a = 1');
});

test('a failing task stops the launch with its output', async () => {
  const { run } = await openProject({
    launch: after('t'),
    tasks: { tasks: [{ label: 't', type: 'shell', command: 'echo it broke; exit 3' }] },
  });
  const { problem, args } = await run('app');
  expect(problem).toMatchObject({ message: 'The task "t" exited with code 3.', detail: 'it broke' });
  expect(args).toBeUndefined();
});

test('cycles, missing tasks and unknown types are named before anything runs', async () => {
  const tasks = json({
    tasks: [
      note('a', { dependsOn: ['ok', 'b'] }),
      note('b', { dependsOn: 'a' }),
      note('ok'),
      note('c', { dependsOn: 'gone' }),
      { label: 'd', type: 'gulp', dependsOn: 'ok' },
      { label: 'e', args: 5 },
    ],
  });
  const names = ['a', 'c', 'd', 'e', 'f'];
  const { run, read, overview } = await openProject({
    launch: { configurations: names.map((name) => node(name, { preLaunchTask: name })) },
    tasks,
  });
  expect((await overview()).problems.filter(({ path }) => path.endsWith('launch.json'))).toHaveLength(4);
  const messages = [];
  for (const name of names) messages.push((await run(name)).problem.message);
  expect(messages).toEqual(
    [
      'a → b → a',
      `tasks.json:${lineOf(tasks, 'gone')}: The task "c" depends on "gone"`,
      'type "gulp"',
      `tasks.json:${lineOf(tasks, '"args"')}:`,
      'no task "f"',
    ].map((part) => expect.stringContaining(part)),
  );
  expect(read('log')).toBeUndefined();
});

test('Stop during a task ends it', async () => {
  const { start, read } = await openProject({
    launch: after('t'),
    tasks: { tasks: [{ label: 't', type: 'shell', command: 'echo $$ > pid; echo going; exec node wait.js' }] },
  });
  const { client, phase } = await start('app');
  await expect.poll(() => client.output).toContain('going');
  await client.request('stillpoint/stop');
  expect((await phase('ended')).problem).toBeUndefined();
  expect(isAlive(read('pid'))).toBe(false);
});

test('a background task is waited for, is not started twice, and ends with the gateway', async () => {
  const problemMatcher = { background: { beginsPattern: '^building', endsPattern: { regexp: '^ready' } } };
  const command = 'echo $$ >> pid; echo building; echo T_READY=yes > .env; printf "\\033[32mready"; exec node wait.js';
  const { run, read, close } = await openProject({
    launch: after('t', { envFile: '.env' }),
    tasks: { tasks: [{ label: 't', type: 'shell', command, isBackground: true, problemMatcher }] },
  });
  expect((await run('app')).env).toEqual({ T_READY: 'yes' });
  await run('app');
  expect(read('pid')).toMatch(/^\d+\n$/);
  expect(isAlive(read('pid'))).toBe(true);
  await close();
  expect(isAlive(read('pid'))).toBe(false);
});

test("a watching compiler's errors stop the launch, until they are mended", async () => {
  const { run, http } = await openProject({
    launch: after('tsc: watch - tsconfig.json'),
    'tsconfig.json': { files: ['a.ts'], compilerOptions: { types: [], lib: ['es5'] } },
    'a.ts': 'const a: number = "one";',
  });
  expect((await run('app')).problem).toMatchObject({
    message: expect.stringContaining('found errors'),
    detail: expect.stringContaining('TS2322'),
  });
  await http('api/file?path=a.ts', { method: 'PUT', body: { text: 'const a: number = 1;' } });
  await expect.poll(async () => (await run('app')).problem).toBeUndefined();
});

test("a compound's task runs once, before a task that its members share", async () => {
  const configurations = ['a', 'b'].map((name) => node(name, { preLaunchTask: 'shared' }));
  const { start, read } = await openProject({
    launch: { configurations, compounds: [{ name: 'both', configurations: ['a', 'b'], preLaunchTask: 'first' }] },
    tasks: { tasks: [note('first'), note('shared')] },
  });
  const { response, phase } = await start('both');
  for (const id of response.body.sessionIds) await phase('ended', id);
  expect(read('log')).toBe('first\nshared\n');
});

test('a postDebugTask that never ends does not keep the gateway open', async () => {
  const { start, read, close } = await openProject({
    launch: after(undefined, { postDebugTask: 't' }),
    tasks: { tasks: [{ label: 't', type: 'shell', command: 'echo $$ > pid; echo going; exec node wait.js' }] },
  });
  const { client } = await start('app');
  await expect.poll(() => client.output).toContain('going');
  await close();
  expect(isAlive(read('pid'))).toBe(false);
});
