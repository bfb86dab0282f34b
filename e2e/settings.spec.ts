import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ide } from './support/ide.ts';
import { expect, test } from './support/test.ts';

test('settings are edited in a tab, with help, and apply in every page', async ({ open, ide, page, project }) => {
  // As an earlier version stored it.
  await page.addInitScript(() => {
    localStorage['stillpoint.1.theme'] ??= '"dark"';
  });
  const { url } = await open({ 'a.txt': 'text\n' });
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  const file = join(project.stateDir, 'settings.json');
  expect(readFileSync(file, 'utf8')).toContain('{\n  "workbench.theme": "dark",\n');
  const other = new Ide(await page.context().newPage());
  await other.goto(url, { file: 'a.txt' });
  await page.bringToFront();

  await ide.press('Control+,');
  await ide.expectTab('settings.json');
  await expect(ide.editor).toContainText('Your settings');
  await ide.press('Alt+Z');
  await expect(ide.editor.locator('.view-line').filter({ hasText: /^\s*"editor.wordWrap":\s"on"/ })).toBeVisible();
  await ide.expectTab('settings.json');
  await ide.press('Control+a');
  await ide.press('Delete');
  await page.keyboard.insertText('{"editor.fontSize":20,\n"editor.wordWrap":3,\n"keybindings":{}}');
  await ide.press('Control+s');
  await expect(ide.notice).toContainText('Your settings, line 2: "editor.wordWrap"');
  await expect(page.locator('.squiggly-warning')).toHaveCount(1);
  await expect(other.page.locator('html')).toHaveCSS('color-scheme', 'light');
  await expect(other.editor).toHaveCSS('font-size', '20px');

  for (const key of ['Control+End', 'ArrowLeft', 'ArrowLeft']) await ide.press(key);
  await page.keyboard.type('"debug.stepOv');
  await ide.expectSuggested('debug.stepOver');
});

test("a user's keys win over the defaults, but not over typing", async ({ open, ide, page, project }) => {
  mkdirSync(project.stateDir);
  const keybindings = {
    'debug.toggleBreakpoint': ['mod+shift+2', 'x'],
    'settings.darkTheme': 'Mod+,',
    'settings.largerFont': 'F9',
    'no.such': 'F7',
  };
  writeFileSync(join(project.stateDir, 'settings.json'), JSON.stringify({ keybindings }, null, 2));
  project.write('.vscode/settings.json', '{ "editor.fontSize": 11 }');
  await open({ 'a.js': '1;\n' });
  await expect(ide.notice).toContainText('line 9: There is no command "no.such".');
  await ide.press('x');
  await expect(ide.editor).toContainText('x1;');
  await ide.press('Control+Shift+2');
  await expect(ide.region('Breakpoints')).toContainText('a.js');
  await ide.press('Control+,');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await ide.expectTab(/a\.js/);
  await ide.press('F9');
  await expect(ide.notice.last()).toContainText('.vscode/settings.json, line 1: "editor.fontSize" is set here');
});
