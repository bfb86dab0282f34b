import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { Debugger, debug, project, values } from './debugger.ts';

const loop = ['for (let i = 1; i <= 6; i++) {', '  globalThis.last = i;', '}', "console.log('done');"];

test.each([
  [{ condition: 'i % 3 === 0' }, ['3', '6']],
  [{ hitCondition: '5' }, ['5']],
  [{ hitCondition: '>= 5' }, ['5', '6']],
  [{ hitCondition: '<2' }, ['1']],
  [{ hitCondition: '%2', condition: 'i > 2' }, ['4', '6']],
])('a breakpoint with %j stops at %j', async (wanted, expected) => {
  const d = await debug({ 'main.js': loop }, { breakpoints: { 'main.js': [{ line: 2, ...wanted }] } });
  for (const i of expected) {
    await d.stopped();
    expect(values(await d.locals())).toEqual({ i });
    await d.ask('continue', { threadId: 1 });
  }
  expect(await d.finish()).toBe(0);
});

test('a log message prints values and does not stop', async () => {
  const logMessage = "i={i} {'}'} {{ list: [i] }} {nope} {";
  const d = await debug(
    { 'main.ts': loop },
    { breakpoints: { 'main.ts': [{ line: 2, logMessage, condition: 'i < 3' }] } },
  );
  expect(await d.finish()).toBe(0);
  expect(d.output('console')).toBe(
    [1, 2].map((i) => `i=${i} } { list: [ ${i} ] } <ReferenceError: nope is not defined> {\n`).join(''),
  );
});

test('a broken condition is reported once, and a broken hit count at once', async () => {
  const wanted = [
    { line: 2, condition: 'i ===' },
    { line: 4, condition: 'nope' },
    { line: 1, hitCondition: 'often' },
  ];
  const d = await debug({ 'main.js': loop }, { breakpoints: { 'main.js': wanted } });
  expect(d.breakpoints['main.js'][2]).toMatchObject({ verified: false, message: expect.stringContaining('"often"') });
  expect(await d.finish()).toBe(0);
  expect(d.output('console').trim().split('\n')).toEqual([
    expect.stringMatching(/main\.js:2 failed: SyntaxError/),
    expect.stringMatching(/main\.js:4 failed: ReferenceError: nope/),
  ]);
});

test.each(['main.js', 'main.mts'])('breakpoints of %s are pending, then moved, and keep their ids', async (main) => {
  const program = ['let a = 1;', '', '// A comment.', 'a++;', 'a++;', 'a++;'];
  const d = await debug({ [main]: program }, { breakpoints: { [main]: [2, 5] } });
  const [moved, removed] = d.breakpoints[main];
  expect(moved).toMatchObject({ verified: false, line: 2 });
  expect((await d.stopped()).at).toBe(`${main}:4`);
  expect((await d.take('breakpoint')).body.breakpoint).toMatchObject({ id: moved.id, verified: true, line: 4 });

  const [kept, twin, added, beyond] = await d.breakAt(main, [2, 3, 6, 99]);
  expect([kept, twin, added, beyond]).toMatchObject([
    { id: moved.id, verified: true, line: 4 },
    { verified: true, line: 4 },
    { verified: true, line: 6 },
    { verified: false },
  ]);
  expect(new Set([kept.id, twin.id, added.id, removed.id]).size).toBe(4);
  expect(await d.move('continue')).toMatchObject({ at: `${main}:6`, hitBreakpointIds: [added.id] });
});

test.each(['cjs', 'mjs', 'cts', 'mts'])('a .%s file is found through odd characters and a link', async (ext) => {
  const real = 'a b%20c #é 日本 [x]';
  const folder = project({ [`${real}/m%41in.${ext}`]: ['let a = 1;', 'a++;'] });
  symlinkSync(join(folder, real), join(folder, 'link'));
  const file = `link/m%41in.${ext}`;
  const d = await new Debugger(folder).run(file, { breakpoints: { [file]: [2] } });
  expect((await d.stopped()).frames[0]).toMatchObject({ line: 2, source: { path: join(folder, file) } });
});

test('a bundle with an external map stops in its sources, on disk or only in the map', async () => {
  const folder = project({ 'src/lib.ts': ['export function twice(n: number) {', '  return n * 2;', '}'] });
  buildSync({
    stdin: {
      contents: "import { twice } from './lib.ts';\n\nconsole.log(twice(2));",
      sourcefile: 'gone.ts',
      resolveDir: join(folder, 'src'),
    },
    absWorkingDir: folder,
    outfile: 'out/main.js',
    bundle: true,
    sourcemap: true,
    platform: 'node',
  });
  const d = await new Debugger(folder).run('out/main.js', { breakpoints: { 'src/lib.ts': [2] } });
  const { frames } = await d.stopped();
  expect(frames.slice(0, 2)).toMatchObject([
    { line: 2, source: { path: join(folder, 'src/lib.ts') } },
    { line: 3, source: { name: 'gone.ts' } },
  ]);
  expect((await d.ask('source', frames[1].source)).content).toContain('import { twice }');
});

test('a script whose map is broken is debugged as it is', async () => {
  const d = await debug(
    { 'main.js': ['let a = 1;', 'a++;', '//# sourceMappingURL=main.js.map'], 'main.js.map': '{' },
    { breakpoints: { 'main.js': [2] } },
  );
  expect((await d.stopped()).at).toBe('main.js:2');
});
