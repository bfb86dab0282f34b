import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, needs, test } from './support/test.ts';

test('with no folder, F5 stops in a writable copy of the examples', async ({ serve, ide, page, project }) => {
  const first = await serve({ args: [] });
  await ide.goto(first.url);
  await ide.press('F5');
  await ide.expectPausedAt(15, { total: '0', price: '12.15' });
  await ide.press('Control+Home');
  await page.keyboard.type('// mine ');
  await ide.press('Control+S');
  await ide.expectTab('checkout.js');
  await first.stop();
  await serve({ args: [] });
  expect(readFileSync(join(project.stateDir, 'examples/javascript/checkout.js'), 'utf8')).toMatch(/^\/\/ mine/);
});

const examples = [
  ['typescript/search-tree.ts', '1 < 3 < 4 < 6 < 8 < 10 < 14', []],
  ['python/word_count.py', 'step    3', ['debugpy']],
];
for (const [file, output, tools] of examples) {
  test(`${file} runs`, async ({ serve, ide }) => {
    needs(...tools);
    await ide.goto((await serve({ args: [] })).url, { file });
    await ide.press('F5');
    await expect(ide.console).toContainText(output);
  });
}
