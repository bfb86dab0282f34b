import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/test.ts';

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

test('the TypeScript example runs', async ({ serve, ide }) => {
  await ide.goto((await serve({ args: [] })).url, { file: 'typescript/search-tree.ts' });
  await ide.press('F5');
  await expect(ide.console).toContainText('1 < 3 < 4 < 6 < 8 < 10 < 14');
});
