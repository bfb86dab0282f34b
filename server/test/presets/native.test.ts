import { execFileSync, spawn } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import which from 'which';
import { debug } from '../support/debugging.ts';
import { makeFolders } from '../support/folders.ts';
import { survivors } from '../support/processes.ts';
import { lacking } from '../support/toolchains.ts';

afterEach(() => vi.unstubAllEnvs());

const echo = `#include <stdio.h>
#include <stdlib.h>
int main(int count, char **words) {
  int answer = 42;
  printf("[%s] [%s]\\n", words[count - 1], getenv("GREETING")); // BREAK
  return 0;
}
`;
const awkward = `it's "a" $HOME *`;

describe.skipIf(lacking('cc', 'lldb-dap', 'gdb-adapter'))('C', () => {
  const env = { GREETING: 'a b=c' };
  const environment = [{ name: 'GREETING', value: 'a b=c' }];
  test.each([
    ['lldb-dap', { type: 'lldb-dap', env: ['GREETING=a b=c'] }, 'lldb'],
    ['lldb', { type: 'lldb', env }, 'lldb'],
    ['gdb', { type: 'gdb', env }, 'gdb'],
    ['gdb with no terminal', { type: 'gdb', env, console: 'internalConsole' }, 'gdb'],
    ['cppdbg on gdb', { type: 'cppdbg', MIMode: 'gdb', environment }, 'gdb'],
    ['cppdbg on lldb', { type: 'cppdbg', MIMode: 'lldb', environment }, 'lldb'],
  ])('%s passes arguments and the environment intact', async (_name, launch, used) => {
    const run = await debug({ 'a b.c': echo }, { launch: { program: '${file}', args: [awkward], ...launch } });
    const stop = await run.paused();
    expect(await stop.value('answer + 1')).toBe('43');
    expect(Boolean(stop.session.capabilities.supportsModulesRequest)).toBe(used === 'lldb');
    await stop.resume();
    expect((await run.ended()).problem).toBeUndefined();
    await run.printed(`[${awkward}] [a b=c]`);
    expect(readdirSync(run.root)).toEqual(['a b.c']);
  });

  test.each(['gdb', 'lldb'])('cppdbg on %s stops at main, after its setup commands', async (MIMode) => {
    const setupCommands = [
      { text: '-enable-pretty-printing', ignoreFailures: true },
      ...(MIMode === 'gdb'
        ? [{ text: '-gdb-set nonsense on', ignoreFailures: true }, { text: 'set $mine = 7' }]
        : [{ text: 'expression int $mine = 7' }]),
    ];
    const launch = { type: 'cppdbg', program: '${file}', MIMode, stopAtEntry: true, setupCommands };
    const stop = await (await debug({ 'a.c': echo }, { launch })).paused();
    expect(stop.frame).toMatchObject({ name: expect.stringContaining('main'), line: 4 });
    if (MIMode === 'gdb') expect(await stop.value('$mine')).toBe('7');
  });

  const doubling = '#include <stdio.h>\nint main(void) { int n; scanf("%d", &n); printf("twice is %d\\n", 2 * n); }';

  test.each(['lldb-dap', 'gdb'])('a program on %s reads its terminal', async (type) => {
    const run = await debug({ 'a.c': doubling }, { launch: { type, program: '${file}', runInTerminal: true } });
    await run.type('21\r');
    await run.printed('twice is 42');
  });

  test.each([
    { type: 'cppdbg', MIMode: 'gdb', args: ['<', 'in put'] },
    { type: 'lldb', stdio: ['in put', null] },
  ])('%j reads a file', async (launch) => {
    const run = await debug({ 'a.c': doubling, 'in put': '21' }, { launch: { program: '${file}', ...launch } });
    await run.printed('twice is 42');
  });

  test('a program on gdb that goes on from its crash ends its session', async () => {
    const files = { 'a.c': '#include <stdlib.h>\nint main(void) {\n  abort();\n}\n' };
    const run = await debug(files, { launch: { type: 'gdb', program: '${file}' } });
    await (await run.paused()).resume();
    expect((await run.ended()).problem).toBeUndefined();
    await run.printed('terminated with signal SIGABRT');
  });

  test.each(['lldb-dap', 'gdb'])('a restart on %s builds the edited file', async (type) => {
    const run = await debug({ 'a.c': echo }, { launch: { type, program: '${file}', runInTerminal: true } });
    const first = await run.paused();
    run.write('a.c', echo.replace('42', '7'));
    await first.send('stillpoint/restart');
    const second = await run.paused(2);
    expect(await second.value('answer')).toBe('7');
    await second.resume();
    await run.printed('[(null)]');
    expect((await run.ended()).problem).toBeUndefined();
  });

  test.each(['lldb-dap', 'gdb'])('%s attaches, and leaves the program running', async (type) => {
    const source = `#include <sys/prctl.h>
#include <unistd.h>
int main(void) {
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
  write(1, "up", 2);
  for (int answer = 42;;) {
    usleep(answer * 100); // BREAK
  }
}`;
    const folders = makeFolders({ 'a.c': source });
    execFileSync('cc', ['-g', folders.path('a.c'), '-o', folders.path('a')]);
    const program = spawn(folders.path('a'));
    onTestFinished(() => void program.kill('SIGKILL'));
    await new Promise((resolve) => program.stdout.once('data', resolve));
    const launch = { type, request: 'attach', program: folders.path('a'), pid: `${program.pid}` };
    const run = await debug({ 'a.c': source }, { launch, folders });
    const stop = await run.paused();
    expect(await stop.value('answer')).toBe('42');
    await stop.send('stillpoint/stop');
    await run.ended();
    expect(survivors([program])).toHaveLength(1);
  });

  test("the compiler's errors are in the console and in the failure", async () => {
    const run = await debug({ 'a.c': 'int main(void) { return missing; }' });
    const { problem } = await run.ended();
    expect(problem.message).toBe('a.c could not be built: cc exited with code 1.');
    expect(problem.detail).toMatch(/a\.c:1:\d+: error: .*missing/);
    await run.printed('undeclared');
  });

  test('Stop ends a build', async () => {
    const folders = makeFolders({ 'a.c': echo, 'bin/cc': '#!/bin/sh\necho "$$ compiling" >&2\nexec sleep 600\n' });
    chmodSync(folders.path('bin/cc'), 0o755);
    vi.stubEnv('PATH', `${folders.path('bin')}:${process.env.PATH}`);
    const run = await debug({ 'a.c': echo }, { folders });
    await run.printed('compiling');
    expect(run.sessions()[0].progress).toMatchObject([{ title: 'Building a.c' }]);
    await run.viewer.request('stillpoint/stop');
    expect((await run.ended()).problem).toBeUndefined();
    expect(survivors([{ pid: Number.parseInt(run.viewer.output, 10) }])).toEqual([]);
  });

  test('with no lldb-dap, F5 uses gdb', async () => {
    const folders = makeFolders({ 'a.c': echo });
    const bin = join(folders.base, 'bin');
    mkdirSync(bin);
    for (const name of ['cc', 'as', 'ld', 'gdb', 'tty', 'sleep']) symlinkSync(which.sync(name), join(bin, name));
    vi.stubEnv('PATH', bin);
    const run = await debug({ 'a.c': echo }, { folders });
    expect(await (await run.paused()).value('answer')).toBe('42');
    await run.printed('so gdb is used');
  });

  test('a gdb from version 14 is its own adapter', async () => {
    // No such gdb is packaged for the test machine, so this checks only how one is started.
    const gdb = '#!/bin/sh\n[ "$1" = --version ] && echo "GNU gdb 14.2" && exit\necho "$GREETING $@" > "$0.called"\n';
    const folders = makeFolders({ 'a.c': echo, gdb });
    chmodSync(folders.path('gdb'), 0o755);
    vi.stubEnv('STILLPOINT_CDT_GDB_ADAPTER', '');
    const launch = { type: 'gdb', program: '${file}', gdb: folders.path('gdb'), env, initCommands: ['set x'] };
    await (await debug({ 'a.c': echo }, { launch, folders })).ended();
    expect(readFileSync(folders.path('gdb.called'), 'utf8')).toMatch(
      /^a b=c --quiet --interpreter=dap -ex set basenames-may-differ on -ex set x --tty=\/dev\//,
    );
  });

  test.each([
    [{ type: 'cppdbg', program: 'gone' }, /The program .*gone does not exist/],
    [{ type: 'cppdbg', program: 'a.c', environment: { A: 'b' } }, /environment: .*expected array/],
    [{ type: 'lldb' }, /needs a "program"/],
    [{ type: 'gdb', request: 'attach', pid: 'me' }, /expected a number, not "me"/],
  ])('%j fails with its cause', async (launch, message) => {
    expect((await (await debug({ 'a.c': echo }, { launch })).ended()).problem.message).toMatch(message);
  });
});

describe.skipIf(lacking('rustc', 'cargo', 'lldb-dap', 'gdb-adapter'))('Rust', () => {
  const main =
    'fn main() {\n    let word = String::from("readable");\n    let mark = "é".chars().next().unwrap();\n    println!("{word}{mark}"); // BREAK\n}\n';
  const manifest = { 'Cargo.toml': '[package]\nname = "my-app"\nversion = "0.1.0"\nedition = "2021"\n' };

  test.each(['lldb-dap', 'gdb'])('a lone file has readable values on %s', async (type) => {
    const run = await debug({ 'lone file.rs': main }, { launch: { type, program: '${file}' } });
    const stop = await run.paused();
    expect(await stop.value('word')).toContain('"readable"');
    if (type === 'lldb-dap') expect(await stop.value('mark')).toMatch(/^\S+ 'é'$/);
  });

  test('F5 in a Cargo project runs the target that the file belongs to', async () => {
    const run = await debug({ 'src/bin/other.rs': main, 'src/main.rs': 'fn main() {}', ...manifest });
    expect((await run.paused()).frame.name).toContain('other::main');
    expect(existsSync(run.path('target'))).toBe(false);
  });

  test("CodeLLDB's cargo attribute builds tests", async () => {
    const lib = '#[test]\nfn adds() {\n    let sum = 1 + 2;\n    assert_eq!(sum, 3); // BREAK\n}\n';
    const cargo = { args: ['test', '--no-run'], filter: { name: 'my-app', kind: 'lib' } };
    const files = { 'src/lib.rs': lib, 'src/main.rs': 'fn main() {}', ...manifest };
    const run = await debug(files, { launch: { type: 'lldb', cargo } });
    expect(await (await run.paused()).value('sum')).toBe('3');
  });

  test("Cargo's errors are in the failure", async () => {
    const run = await debug({ 'src/main.rs': 'fn main() { missing(); }', ...manifest });
    expect((await run.ended()).problem.detail).toMatch(/^error\[E0425\].*missing/);
  });
});
