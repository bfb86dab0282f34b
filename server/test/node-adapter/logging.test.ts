import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { runtimes } from '../support/runtimes.ts';
import { Debugger, debug, project, values } from './debugger.ts';

const LOGS = [
  "const user = { name: 'Ada', tags: ['x'] };",
  "console.log('plain'); process.stdout.write('raw\\n');",
  "console.log('user:', user);",
  "console.group('group');",
  "console.log('inside'); console.info(user, new Array(500).fill(0).map((_, i) => i));",
  'console.groupEnd();',
  "require('fs').writeSync(1, 'last\\n');",
  'debugger;',
];
const outputs = (d) => d.events.filter(({ event }) => event === 'output').map(({ body }) => body);

describe.for(runtimes)('$name', ({ path: runtimeExecutable, lacking }) => {
  test.skipIf(lacking)('logged objects open, and the text is that of a plain run', async () => {
    const d = await debug({ 'main.js': LOGS }, { runtimeExecutable });
    await d.stopped();
    expect(d.output()).toBe(execFileSync(runtimeExecutable, ['main.js'], { cwd: d.folder, encoding: 'utf8' }));
    const noted = outputs(d).filter(({ line, group }) => line || group);
    expect(noted.map(({ line, group, variablesReference }) => [line, group, !!variablesReference])).toEqual([
      [3, undefined, true],
      [4, 'start', false],
      [5, undefined, false],
      [5, undefined, true],
      [undefined, 'end', false],
    ]);
    expect(noted[0].source.path).toBe(`${d.folder}/main.js`);
    expect(outputs(d).at(-1).output).toBe('last\n');
    expect(values(await d.open(noted[0]))).toMatchObject({ name: "'Ada'", tags: "[ 'x' ]" });
    expect(await d.open(noted[3])).toMatchObject({
      0: { identity: (await d.eval('user')).identity },
      1: { indexedVariables: 500 },
    });
  });

  test.skipIf(lacking)('the console awaits, and keeps its declarations', async () => {
    const d = await debug(
      {
        'main.js': [
          'const done = Promise.resolve({ n: 5 }), never = new Promise(() => {});',
          'debugger;',
          "setInterval(() => {}, 1000); console.log('running', done, never);",
        ],
      },
      { runtimeExecutable },
    );
    await d.stopped();
    const result = async (text) => (await d.eval(text)).result;
    expect(await result('const { a, b: [c] } = { a: 1, b: [2] }; function twice(x) { return 2 * x; } a + c')).toBe('3');
    expect(await result('var v = twice(c); let a = 7')).toBe('undefined');
    expect(await result('await done')).toBe('{ n: 5 }');
    await result('const { n } = await done;');
    expect(await result('[a, v, n]')).toBe('[ 7, 4, 5 ]');
    await expect(result('await never')).rejects.toThrow(/still pending.*paused/);
    await expect(result('1 + await done')).rejects.toThrow('while the program is paused');
    await expect(result("await Promise.reject(new Error('no'))")).rejects.toThrow('Error: no');
    await d.ask('continue', { threadId: 1 });
    await d.printed('running');
    d.frameId = undefined;
    expect(await result('const later = await new Promise((go) => setTimeout(go, 1, [a])); later')).toBe('[ 7 ]');
    expect(await result('{ sum: later[0] + await n }')).toBe('{ sum: 12 }');
    expect(await result('Promise.resolve(1)')).toBe('Promise { 1 }');
    await expect(result("await Promise.reject(new Error('no'))")).rejects.toThrow('Error: no');
  });
});

test('in a terminal the text is plain, and each logged object is echoed once', async () => {
  const d = new Debugger(project({ 'main.js': LOGS })).offerTerminal();
  await d.run('main.js', { console: 'integratedTerminal', env: { NO_COLOR: '1', FORCE_COLOR: null } });
  await d.stopped();
  expect(outputs(d).map(({ echo }) => echo)).toEqual([true, true, true, true, true]);
  expect(values(await d.open(outputs(d)[0]))).toMatchObject({ name: "'Ada'" });
  await d.finish('continue');
  const plain = execFileSync(process.execPath, ['main.js'], { cwd: d.folder, encoding: 'utf8' });
  await expect.poll(() => d.screen.replaceAll('\r', '')).toBe(plain);
});

test('a flood comes whole and in order, and old objects are let go', async () => {
  const d = await debug({
    'main.js': ['for (let i = 0; i < 1e5; i++) console.log({ i });', "process.stdout.write('', () => { debugger; });"],
  });
  await d.stopped();
  await d.printed('{ i: 99999 }\n');
  expect(d.output() === Array.from({ length: 1e5 }, (_, i) => `{ i: ${i} }\n`).join('')).toBe(true);
  const rows = outputs(d).filter(({ variablesReference }) => variablesReference);
  await expect(d.open(rows[0])).rejects.toThrow('last 1000 logged lines');
  expect(`{ i: ${(await d.open(rows.at(-1))).i.value} }\n`).toBe(rows.at(-1).output);
});
