import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../src/debug/transport-tcp.ts';
import { startChild } from '../../src/process/child.ts';
import { debug } from '../support/debugging.ts';
import { makeFolders } from '../support/folders.ts';
import { lacking, tool } from '../support/toolchains.ts';

const main = `package main

import "os"

func main() {
	answer := 42
	println(answer, os.Args[len(os.Args)-1], os.Getenv("GREETING")) // BREAK
}
`;
const module = { 'go.mod': 'module example/a\n\ngo 1.19\n' };
const tests = `package a

import "testing"

func TestDouble(t *testing.T) {
	got := double(4)
	t.Log(got) // BREAK
}
`;
const library = { 'a.go': 'package a\n\nfunc double(n int) int { return 2 * n }\n' };

describe.skipIf(lacking('go', 'dlv'))('Go', () => {
  test('a lone file runs beside another, restarts, and leaves nothing in the folder', async () => {
    const run = await debug({ 'a.go': main, 'b.go': 'package main\n\nfunc main() {}\n' });
    const first = await run.paused();
    expect(await first.value('answer')).toBe('42');
    run.write('a.go', main.replace('42', '7'));
    await first.send('stillpoint/restart');
    expect(await (await run.paused(2)).value('answer')).toBe('7');
    expect(readdirSync(run.root)).toEqual(['a.go', 'b.go']);
  });

  test("a package gets its flags, arguments and environment, and its output comes from Delve's", async () => {
    const files = { 'cmd/a.go': `//go:build extra\n\n${main}`, ...module };
    const launch = { type: 'go', mode: 'auto', program: '${fileDirname}', buildFlags: "-tags 'extra'" };
    const run = await debug(files, { launch: { ...launch, args: ['a b'], env: { GREETING: 1 } } });
    await (await run.paused()).resume();
    expect((await run.ended()).problem).toBeUndefined();
    await run.printed('42 a b 1');
    expect(run.viewer.output).not.toContain('listening');
  });

  test('with no configuration a program reads its terminal', async () => {
    const source =
      'package main\n\nimport "fmt"\n\nfunc main() {\n\tvar n int\n\tfmt.Scan(&n)\n\tfmt.Println(n) // BREAK\n}\n';
    const run = await debug({ 'a.go': source });
    await run.type('21\r');
    expect(await (await run.paused()).value('2 * n')).toBe('42');
  });

  test('attaching to a headless Delve connects to its port', async () => {
    const folders = makeFolders({ 'a.go': main });
    const port = await freePort();
    const args = ['debug', '--headless', `--listen=127.0.0.1:${port}`, 'a.go'];
    const server = await startChild({ command: tool('dlv').path, args, cwd: folders.root });
    onTestFinished(async () => void (await server.stop()));
    await once(server.stdout, 'data');
    const run = await debug({ 'a.go': main }, { folders, launch: { type: 'go', request: 'attach', port } });
    expect(await (await run.paused()).value('answer')).toBe('42');
  });

  test('a run without debugging passes the breakpoint', async () => {
    const launch = { type: 'go', program: '${file}', console: 'integratedTerminal', noDebug: true };
    const run = await debug({ 'a.go': main }, { launch });
    expect((await run.ended()).problem).toBeUndefined();
    await run.printed('42 ');
  });

  test('F5 on a test file runs the tests', async () => {
    const run = await debug({ 'a_test.go': tests, ...library, ...module });
    const stop = await run.paused();
    expect(await stop.value('got')).toBe('8');
    await stop.resume();
    await run.printed('PASS');
  });

  test.each([
    [{ 'a.go': 'package main\n\nfunc main() { missing() }\n' }, /a\.go:3:\d+: undefined: missing/],
    [{ ...library, ...module }, /the package a, which is no program/],
  ])('what cannot run says why', async (files, cause) => {
    const { problem } = await (await debug(files)).ended();
    expect(`${problem.message} ${problem.detail}`).toMatch(cause);
  });
});
