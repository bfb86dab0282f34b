import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { debug } from './debugger.ts';

const CALLS = [
  'function inner(n) {',
  '  return n + 1;',
  '}',
  'function outer(n) {',
  '  return n * 2;',
  '}',
  'function main(seen) {',
  '  seen.push(1);',
  '  outer(inner(1) + inner(2));',
  '  const a = 1; const b = inner(a); seen.push(b);',
  '}',
  'main([]);',
];

describe.each(['js', 'ts'])('in a .%s file', (ext) => {
  const file = `main.${ext}`;
  const pausedAt = async (line) => {
    const d = await debug({ [file]: CALLS }, { breakpoints: { [file]: [line] } });
    await d.stopped();
    return d;
  };

  test('a step goes into the chosen call, past the others', async () => {
    const d = await pausedAt(9);
    const stepInto = async (index) => {
      const { targets } = await d.ask('stepInTargets', { frameId: d.frameId });
      expect(targets.map(({ label, column }) => `${label}@${column}`)).toEqual(['outer@3', 'inner@9', 'inner@20']);
      await d.ask('stepIn', { threadId: 1, targetId: targets[index].id });
      const { at, frames } = await d.stopped();
      return { frames, seen: [at, (await d.locals()).n.value] };
    };
    await expect(d.ask('stepIn', { threadId: 1, targetId: 9 })).rejects.toThrow('not part of the current stop');
    const { frames, seen } = await stepInto(2);
    expect(seen).toEqual([`${file}:2`, '2']);

    expect(frames[1].canRestart).toBe(true);
    await expect(d.ask('restartFrame', { frameId: frames.at(-1).id })).rejects.toThrow('can be restarted');
    await d.ask('restartFrame', { frameId: frames[1].id });
    expect(await d.stopped()).toMatchObject({ reason: 'restart', at: `${file}:8` });
    await d.move('continue');
    expect((await d.locals()).seen.value).toBe('[ 1, 1 ]');
    expect((await stepInto(0)).seen).toEqual([`${file}:5`, '5']);
  });

  test('a breakpoint stops at each column that is offered', async () => {
    const d = await pausedAt(9);
    const source = { path: join(d.folder, file) };
    const { breakpoints } = await d.ask('breakpointLocations', { source, line: 10 });
    expect(breakpoints.map(({ column }) => column)).toEqual([13, 26, 41]);
    expect((await d.ask('breakpointLocations', { source, line: 10, column: 14, endColumn: 30 })).breakpoints).toEqual([
      { line: 10, column: 26 },
    ]);
    expect(await d.breakAt(file, breakpoints)).toMatchObject(breakpoints);
    await d.breakAt(file, [{ line: 10, column: 41 }]);
    expect((await d.move('continue')).frames[0]).toMatchObject({ line: 10, column: 41 });
    expect((await d.locals()).b.value).toBe('2');
  });

  test('a function leads to its definition', async () => {
    const d = await pausedAt(9);
    const { valueLocationReference: locationReference } = await d.eval('outer', 'watch');
    expect(await d.ask('locations', { locationReference })).toMatchObject({ source: { name: file }, line: 4 });
    expect((await d.eval('Math.max')).valueLocationReference).toBeUndefined();
  });
});

test('loaded sources are listed and announced, and those without a file take breakpoints', async () => {
  const map = { version: 3, sources: ['lost.ts'], sourcesContent: ['\n\nlost();\n'], mappings: ';AAEA' };
  const d = await debug({
    'main.js': [
      "const made = eval('(n) => {\\n  return n + 1;\\n}\\n//# sourceURL=made.js');",
      'debugger;',
      "const lost = require('./built.js');",
      'debugger;',
      'made(1), made(2), lost();',
    ],
    'built.js': ['module.exports = () => {', 'return 1;', '};', '//# sourceMappingURL=built.js.map'],
    'built.js.map': JSON.stringify(map),
  });
  await d.stopped();
  const { sources } = await d.ask('loadedSources');
  const names = sources.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(['main.js', 'made.js', 'node:fs']));
  expect(names.filter((name) => /stillpoint|eval \d/.test(name))).toEqual([]);
  await d.move('continue');
  const announced = d.events.filter(({ event }) => event === 'loadedSource').map(({ body }) => body.source);
  expect(announced.map(({ name }) => name).filter((name) => !name.startsWith('node:'))).toEqual(['main.js', 'lost.ts']);

  const set = async (source, ...breakpoints) => (await d.ask('setBreakpoints', { source, breakpoints })).breakpoints;
  const made = sources.find(({ name }) => name === 'made.js');
  expect((await d.ask('breakpointLocations', { source: made, line: 2 })).breakpoints[0]).toEqual({
    line: 2,
    column: 3,
  });
  await set(made, { line: 2 });
  expect(await set(made, { line: 2, condition: 'n === 2' }, { line: 90 })).toMatchObject([
    { verified: true },
    { verified: false },
  ]);
  expect(
    await set(
      announced.find(({ name }) => name === 'lost.ts'),
      { line: 3 },
    ),
  ).toMatchObject([{ verified: true }]);
  expect(await set({ sourceReference: 99_999 }, { line: 1 })).toMatchObject([{ verified: false }]);
  expect((await d.move('continue')).at).toBe('made.js:2');
  expect((await d.locals()).n.value).toBe('2');
  expect((await d.move('continue')).at).toBe('lost.ts:3');
});
