import { readFileSync } from 'node:fs';
import { expect, test } from './support/test.ts';

test('files open from the tree into tabs, are saved, and come back after a reload', async ({
  open,
  ide,
  page,
  project,
}) => {
  await open({ 'a.txt': 'first\r\n', 'deep/b.txt': '\ufeffsecond\n' });
  await page.keyboard.type('1 ');
  await ide.expectTab('a.txt, unsaved');
  await ide.press('Control+S');
  await ide.expectTab('a.txt');
  await ide.row('Files', 'deep').click();
  await ide.row('Files', 'b.txt').click();
  await expect(ide.editor).toContainText('second');
  await page.keyboard.type('2 ');
  await ide.press('Control+S');
  await ide.expectTab('b.txt');
  expect(readFileSync(project.path('a.txt'), 'utf8')).toBe('1 first\r\n');
  expect(readFileSync(project.path('deep/b.txt'), 'utf8')).toBe('\ufeff2 second\n');

  await page.reload();
  await expect(ide.region('Editor').getByRole('tab')).toHaveText(['a.txt', 'b.txt']);
  await ide.expectTab('b.txt');
});

test('a save never silently replaces a change made on disk', async ({ open, ide, page, project }) => {
  await open({ 'a.txt': 'base\n' });
  await page.keyboard.type('mine ');
  project.write('a.txt', 'theirs\n');
  await ide.press('Control+S');
  await expect(ide.notice).toContainText('a.txt has changed on disk');
  expect(readFileSync(project.path('a.txt'), 'utf8')).toBe('theirs\n');
  await ide.button('Overwrite It').click();
  await ide.expectTab('a.txt');
  expect(readFileSync(project.path('a.txt'), 'utf8')).toBe('mine base\n');

  project.write('a.txt', 'theirs again\n');
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(ide.editor).toContainText(/theirs\sagain/);
});

test('a rename opens the other files that it changed, unsaved', async ({ open, ide, page, project }) => {
  await open({ 'main.ts': "import * as lib from './lib';\nlib.first();\n", 'lib.ts': 'export function first() {}\n' });
  await expect(page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'ready');
  await ide.clickWord('first');
  await ide.press('F2');
  await page.locator('.rename-box input').fill('second');
  await ide.press('Enter');
  await expect(page.getByRole('tab', { name: 'lib.ts, unsaved' })).toBeVisible();
  await ide.press('Control+Alt+S');
  await expect.poll(() => readFileSync(project.path('lib.ts'), 'utf8')).toBe('export function second() {}\n');
});
