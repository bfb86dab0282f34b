import { readFileSync } from 'node:fs';
import { checkout, descendants, survivors } from '../server/test/support/processes.ts';
import { expect, lineOf, needs, test } from './support/test.ts';

const STAYING = /reaper|langserver|--lsp|gopls|clangd|rust-analyzer/;

/** Each example stops at `at` with `before`, and a step later shows `after`. */
const languages = [
  {
    file: 'python/word_count.py',
    tools: ['debugpy'],
    at: 'counts[word] =',
    before: { word: "'one'", counts: '{}' },
    after: { counts: "{'one': 1}" },
    evaluate: ['len(text) * 1000', '54000'],
    output: 'step    3',
  },
  {
    file: 'go/main.go',
    tools: ['go', 'dlv'],
    at: 'total += prime',
    before: { prime: '2', total: '0', primes: /\[2,3,5,7,/ },
    after: { total: '2' },
    evaluate: ['primes[9] * 1000', '29000'],
    output: '10 primes add up to 129',
  },
  {
    file: 'c/collatz.c',
    tools: ['cc', 'lldb-dap'],
    at: 'value = value % 2',
    before: { value: '27' },
    after: { value: '82' },
    evaluate: ['path.peak * 1000', '27000'],
    output: '111 steps, peak 9232',
  },
  {
    file: 'cpp/inventory.cpp',
    tools: ['c++', 'lldb-dap'],
    at: 'worth +=',
    before: { worth: '0', items: /size=3/ },
    after: { worth: '200' },
    evaluate: ['item.name', '"bolt"'],
    output: '3 items worth 1820 cents',
  },
  {
    file: 'rust/src/main.rs',
    tools: ['cargo', 'lldb-dap'],
    at: 'total += length',
    before: { text: /"aaabccdddd"/, total: '0' },
    after: { total: '3' },
    evaluate: ['length * 1000', '3000'],
    output: '10 letters packed as 3a1b2c4d',
  },
];

for (const { file, tools, at, before, after, evaluate, output } of languages) {
  test(`F5 debugs the example ${file}`, async ({ serve, ide }) => {
    needs(...tools);
    const line = lineOf(readFileSync(`${checkout}examples/${file}`, 'utf8'), at);
    const gateway = await serve({ args: [] });
    await ide.goto(gateway.url, { file, line });
    await ide.runToLine(line, before);
    await ide.press('F10');
    for (const [name, value] of Object.entries(after)) await expect(ide.value(name)).toHaveText(value);
    await ide.evaluate(evaluate[0]);
    await expect(ide.console).toContainText(evaluate[1]);

    // Language servers stay, and so does what they run.
    const started = descendants(gateway.pid)
      .filter(({ parent, command }) => parent === gateway.pid && !STAYING.test(command))
      .flatMap((child) => [child, ...descendants(child.pid)]);
    expect(started.length).toBeGreaterThan(1);
    await ide.press('Shift+F5');
    await ide.expectState('idle');
    expect(survivors(started)).toEqual([]);

    await ide.clickGutter(line);
    await ide.expectLines('.glyph-margin-widgets .breakpoint', []);
    await ide.press('F5');
    await expect(ide.console).toContainText(output);
    await ide.expectState('idle');
  });
}

test("a compiler's error is shown, and nothing starts", async ({ open, ide }) => {
  needs('cc', 'lldb-dap');
  await open({ 'main.c': 'int main(void) {\n  return missing;\n}\n' });
  await ide.press('F5');
  await expect(ide.notice).toContainText('main.c could not be built');
  await expect(ide.console).toContainText(/main\.c:2:\d+: error: .*missing/);
  await ide.expectState('idle');
});
