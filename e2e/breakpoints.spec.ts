import { readFileSync } from 'node:fs';
import { javascript } from './support/programs.ts';
import { expect, test } from './support/test.ts';

const MARK = '.glyph-margin-widgets .breakpoint';

test('breakpoints are set and removed, show as verified, moved or pending, and can be disabled', async ({
  open,
  ide,
  page,
}) => {
  await open({ 'later.js': 'exports.later = 1;\n', ...javascript });
  await ide.press('F9');
  await ide.row('Files', 'main.js').click();
  await expect(ide.editor).toContainText('running');
  for (const line of [3, 11, 13]) await ide.clickGutter(line);
  await ide.expectLines(MARK, [3, 11, 13]);
  await ide.clickGutter(3);
  await expect(ide.region('Breakpoints').getByRole('treeitem')).toHaveText(['later.js:1', 'main.js:11', 'main.js:13']);

  await ide.press('F5');
  await ide.expectPausedAt(12);
  await expect(ide.row('Breakpoints', 'later.js:1')).toHaveAttribute('data-state', 'pending');
  await expect(ide.row('Breakpoints', 'main.js:12')).toContainText('Moved from line 11');
  await expect(ide.row('Breakpoints', 'main.js:13')).toHaveAttribute('data-state', 'verified');
  await ide.expectLines(MARK, [12, 13]);

  for (const line of [12, 13]) await page.getByRole('checkbox', { name: `Enable main.js:${line}` }).uncheck();
  await ide.clickGutter(15);
  await ide.press('F5');
  await ide.expectPausedAt(15, { total: '12' });
});

test('breakpoints follow edits, go back when those are discarded, and with watches outlast the gateway', async ({
  open,
  serve,
  ide,
  page,
  project,
}) => {
  const first = await open(javascript, { line: 12 });
  await ide.press('F9');
  await ide.press('Control+Home');
  await ide.press('Enter');
  await expect(ide.row('Breakpoints', 'main.js:13')).toBeVisible();
  await page.getByTitle('Close main.js').click();
  await page.getByRole('button', { name: "Don't Save" }).click();
  await ide.row('Breakpoints', 'main.js:12').click();
  await ide.expectLines(MARK, [12]);

  await ide.press('Control+Home');
  await ide.press('Enter');
  await ide.press('Enter');
  await ide.expectLines(MARK, [14]);
  await ide.addWatch('price * 2');
  await ide.press('F5');
  await ide.expectPausedAt(14, { price: '3' });
  expect(readFileSync(project.path('main.js'), 'utf8')).toBe(`\n\n${javascript['main.js']}`);

  await first.stop();
  await ide.goto((await serve()).url, { file: 'main.js' });
  await ide.expectLines(MARK, [14]);
  await ide.press('F5');
  await ide.expectPausedAt(14);
  await expect(ide.value('price * 2', 'Watch')).toHaveText('6');
});
