import { readFileSync } from 'node:fs';
import { javascript } from './support/programs.ts';
import { expect, test } from './support/test.ts';

const MARK = '.glyph-margin-widgets .breakpoint';

test('the gutter and F9 set and remove breakpoints', async ({ open, ide }) => {
  await open(javascript, { line: 3 });
  await ide.press('F9');
  await ide.clickGutter(12);
  await ide.expectLines(MARK, [3, 12]);
  await expect(ide.region('Breakpoints').getByRole('treeitem')).toHaveText(['main.js:3', 'main.js:12']);
  await ide.clickGutter(3);
  await ide.expectLines(MARK, [12]);
});

test('breakpoints show as verified, moved or pending', async ({ open, ide }) => {
  await open({ 'later.js': 'exports.later = 1;\n', ...javascript });
  await ide.press('F9');
  await ide.row('Files', 'main.js').click();
  await expect(ide.editor).toContainText('running');
  await ide.clickGutter(11);
  await ide.clickGutter(13);
  await ide.press('F5');
  await ide.expectPausedAt(12);
  await expect(ide.row('Breakpoints', 'later.js:1')).toHaveAttribute('data-state', 'pending');
  await expect(ide.row('Breakpoints', 'main.js:12')).toContainText('Moved from line 11');
  await expect(ide.row('Breakpoints', 'main.js:13')).toHaveAttribute('data-state', 'verified');
  await ide.expectLines(MARK, [12, 13]);
});

test('breakpoints follow edits, and with watches outlast the gateway', async ({ open, serve, ide, project }) => {
  const first = await open(javascript, { line: 12 });
  await ide.press('F9');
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

test('discarded edits put breakpoints back', async ({ open, ide, page }) => {
  await open(javascript, { line: 12 });
  await ide.press('F9');
  await ide.press('Control+Home');
  await ide.press('Enter');
  await expect(ide.row('Breakpoints', 'main.js:13')).toBeVisible();
  await ide.button('Close main.js').click();
  await page.getByRole('button', { name: "Don't Save" }).click();
  await ide.row('Breakpoints', 'main.js:12').click();
  await ide.expectLines(MARK, [12]);
});

test('a disabled breakpoint is passed, and one set while paused is hit', async ({ open, ide, page }) => {
  await open(javascript, { line: 12 });
  await ide.runToLine(12);
  await page.getByRole('checkbox', { name: 'Enable main.js:12' }).uncheck();
  await ide.clickGutter(15);
  await ide.press('F5');
  await ide.expectPausedAt(15, { total: '12' });
});
