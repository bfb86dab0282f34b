import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { AWKWARD, awkwardFolders } from '../support/awkward.ts';
import { debug } from '../support/debugging.ts';
import { lineOf } from '../support/folders.ts';
import { lacking } from '../support/toolchains.ts';

/** Opens an awkward folder through a link, and expects a stop at the true path of each file that says BREAK, in order. */
async function expectStops(files, { links = {}, launch, before = (_folders) => {}, name = AWKWARD }) {
  const folders = awkwardFolders(files, links, name);
  before(folders);
  const run = await debug(files, { folders, paths: [folders.opened], launch: launch(folders) });
  const marked = Object.entries(files).filter(([, text]) => text.includes('BREAK'));
  for (const [index, [file, text]] of marked.entries()) {
    const stop = await run.paused(index + 1);
    expect(stop.frame).toMatchObject({ source: { path: folders.path(file) }, line: lineOf(text, 'BREAK') });
    await stop.resume();
  }
  expect((await run.ended()).problem).toBeUndefined();
}

const FILE = `é #? 100% 'x' 😀`;

describe.each([
  ['node', ''],
  ['js-debug', lacking('js-debug')],
])('%s', (type, missing) => {
  test.skipIf(missing).each([
    ['cjs', "require('./linked/lib.cjs');"],
    ['mjs', "await import('./linked/lib.mjs');"],
  ])('stops in a program and a module that are reached through links (%s)', (extension, load) =>
    expectStops(
      {
        [`${FILE}.${extension}`]: `let a = 1;\na++; // BREAK\n${load}\n`,
        [`${FILE}/lib.${extension}`]: 'let b = 1;\nb++; // BREAK\n',
      },
      {
        links: { linked: FILE, [`start.${extension}`]: `${FILE}.${extension}` },
        launch: ({ opened }) => ({ type, program: `${opened}/start.${extension}` }),
      },
    ),
  );
});

test('TypeScript stops behind links too, and says why it cannot run from a path with a question mark', async () => {
  const files = {
    'main.ts': "let a: number = 1;\na++; // BREAK\nrequire('./linked/lib.ts');\n",
    'é #/lib.ts': 'let b: number = 1;\nb++; // BREAK\n',
  };
  await expectStops(files, {
    name: AWKWARD.replace('?', ''),
    links: { linked: 'é #' },
    launch: ({ opened }) => ({ type: 'node', program: `${opened}/main.ts` }),
  });
  const run = await debug(files, { folders: awkwardFolders(files) });
  expect((await run.ended()).problem.message).toContain('the path holds a "?"');
});

test.skipIf(lacking('debugpy'))('debugpy stops in a program and a module that are reached through links', () =>
  expectStops(
    { [`${FILE}.py`]: 'a = 1\na += 1  # BREAK\nimport linked.lib\n', [`${FILE}/lib.py`]: 'b = 1\nb += 1  # BREAK\n' },
    {
      links: { linked: FILE, 'start.py': `${FILE}.py` },
      launch: ({ opened }) => ({ type: 'debugpy', program: `${opened}/start.py` }),
    },
  ),
);

describe.skipIf(lacking('go', 'dlv'))('Delve', () => {
  const files = {
    [`m ${FILE}.go`]: 'package main\n\nimport "app/linked"\n\nfunc main() {\n\tlinked.Run() // BREAK\n}\n',
    [`${FILE}/lib.go`]: 'package linked\n\nfunc Run() {\n\tprintln(1) // BREAK\n}\n',
    'go.mod': 'module app\n\ngo 1.19\n',
  };
  test('stops in a program and a package that are reached through links', () =>
    expectStops(files, { links: { linked: FILE }, launch: ({ opened }) => ({ type: 'go', program: opened }) }));
});

describe.skipIf(lacking('cc', 'lldb-dap', 'gdb-adapter')).each(['lldb-dap', 'gdb'])('%s', (type) => {
  const main = 'int lib(void);\nint main(void) {\n  return lib(); // BREAK\n}\n';
  const lib = 'int lib(void) {\n  return 0; // BREAK\n}\n';

  test('builds and stops in a file with an awkward name', () =>
    expectStops(
      { [`${AWKWARD}.c`]: 'int main(void) {\n  return 0; // BREAK\n}\n' },
      { launch: () => ({ type, program: '${file}' }) },
    ));

  test('stops where the debug information names links', () =>
    expectStops(
      { [`${FILE}.c`]: main, [`${FILE}/lib.c`]: lib },
      {
        links: { linked: FILE, 'start.c': `${FILE}.c` },
        before: ({ opened }) =>
          execFileSync('cc', ['-g', '-o', 'app', 'start.c', 'linked/lib.c'], {
            cwd: opened,
            env: { ...process.env, PWD: opened },
          }),
        launch: ({ opened }) => ({ type, program: `${opened}/app` }),
      },
    ));
});
