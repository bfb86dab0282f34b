import { chmodSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { seriousFindings } from './support/axe.ts';
import { Ide } from './support/ide.ts';
import { startProxy } from './support/proxy.ts';
import { expect, test } from './support/test.ts';

const onDisk = (project, name) => expect.poll(() => readFileSync(project.path(name), 'latin1'));
const banner = (ide) => ide.page.locator('.text-banner');

/** Monaco places its lines by their offsets, in whatever order it made them. */
function shows(ide, text) {
  const read = (lines) =>
    lines
      .sort((a, b) => a.offsetTop - b.offsetTop)
      .map((line) => line.textContent.replaceAll('\u00a0', ' '))
      .join('\n');
  return expect.poll(() => ide.editor.locator('.view-line').evaluateAll(read)).toBe(text);
}

async function choose(page, text) {
  const list = page.getByRole('dialog', { name: 'Quick input' });
  await list.getByRole('combobox').pressSequentially(text);
  await list.getByRole('option').filter({ hasText: text }).first().click();
}

async function run(ide, command) {
  await ide.press('F1');
  await choose(ide.page, command);
}

/** Resolves when the browser holds nothing that the gateway hasn't confirmed. */
function confirmed(page) {
  return page.waitForFunction(() => !Object.keys(localStorage).some((key) => key.includes('.draft.')));
}

test('a file keeps its bytes, shows its encoding and line ends, and has them changed', async ({
  open,
  ide,
  page,
  project,
}) => {
  await open({ 'a.txt': Buffer.from('caf\xe9 \xe0 No\xebl\r\ntwo\nthree\r\nend', 'latin1') }, { line: 2 });
  await expect(ide.editor).toContainText('café');
  await page.keyboard.type('2 ');
  await ide.expectTab('a.txt, unsaved');
  await ide.press('Control+S');
  await ide.expectTab('a.txt');
  await onDisk(project, 'a.txt').toBe('caf\xe9 \xe0 No\xebl\r\n2 two\nthree\r\nend');

  await ide.button('Encoding: Windows-1252').click();
  await ide.choose('Reopen with Encoding…');
  await choose(page, 'Windows-1251');
  await expect(ide.editor).toContainText('cafй');
  await run(ide, 'Reopen with Encoding');
  await choose(page, 'Windows-1252');
  await expect(ide.editor).toContainText('café');

  await ide.button('Line Ends: Mixed').click();
  await choose(page, 'CRLF');
  await ide.expectTab('a.txt, unsaved');
  await ide.clickWord('three');
  await ide.press('End');
  await page.keyboard.insertText('日\u2028');
  await ide.press('Control+Home');
  await ide.press('Control+S');
  await expect(page.getByRole('dialog')).toContainText("Windows-1252 can't hold “日” (U+65E5), on line 3");
  await ide.button('Go to the Character').click();
  await expect(page.locator('.status-line')).toContainText('Ln 3, Col 6');
  await ide.press('Control+S');
  await ide.button('Save as UTF-8').click();
  await expect(ide.button('Encoding: UTF-8')).toBeVisible();
  await ide.expectTab('a.txt');
  expect(readFileSync(project.path('a.txt'), 'utf8')).toBe('café à Noël\r\n2 two\r\nthree日\u2028\r\nend');

  await run(ide, 'Save with Encoding');
  await choose(page, 'UTF-16 BE');
  await expect(ide.button('Encoding: UTF-16 BE')).toBeVisible();
  await onDisk(project, 'a.txt').toContain('\xfe\xff\0c\0a\0f\0\xe9');
});

test('unsaved edits outlast a reload, a lost link, a closed page and a killed gateway', async ({
  serve,
  ide,
  page,
  project,
  context,
}) => {
  project.write('a.txt', 'base');
  const gateway = await serve();
  const proxy = await startProxy(Number(gateway.url.port));
  const address = Object.assign(new URL(gateway.url), { port: proxy.port });
  await ide.goto(address, { file: 'a.txt' });
  await page.keyboard.type('1 ');
  await page.reload();
  await shows(ide, '1 base');
  await ide.expectTab('a.txt, unsaved');

  proxy.cut();
  await ide.editor.click();
  await page.keyboard.type(' 2');
  await page.close();
  proxy.restore();
  const second = new Ide(await context.newPage());
  await second.goto(address);
  await shows(second, '1 base 2');
  await second.editor.click();
  await second.page.keyboard.type(' 3');
  await confirmed(second.page);
  await gateway.stop('SIGKILL');
  await second.page.close();
  proxy.close();

  const third = new Ide(await context.newPage());
  await third.goto((await serve()).url);
  await shows(third, '1 base 2 3');
  await expect(banner(third)).toHaveCount(0);
  await third.editor.click();
  await third.press('Control+Z');
  await shows(third, 'base');
  await third.expectTab('a.txt');
  await third.press('Control+Shift+Z');
  await third.press('Control+Alt+W');
  await third.button("Don't Save").click();
  await third.button('Undo').click();
  await third.expectTab('a.txt, unsaved');
  await third.press('Control+S');
  await onDisk(project, 'a.txt').toBe('1 base 2 3');
});

test('two pages that edit one file lose neither text', async ({ open, ide, page, project, context }) => {
  const gateway = await open({ 'a.txt': 'base' });
  await page.keyboard.type('one ');
  const other = new Ide(await context.newPage());
  await other.goto(gateway.url, { file: 'a.txt', line: 1 });
  await other.page.keyboard.type('two ');
  await shows(other, 'two base');
  await other.page.close();
  await page.reload();
  await shows(ide, 'one base');
  await expect(banner(ide)).toContainText('Another page left other unsaved edits');
  await ide.button('Use the Other Edits').click();
  await shows(ide, 'two base');

  const third = new Ide(await context.newPage());
  await third.goto(gateway.url, { file: 'a.txt', line: 1 });
  await third.page.keyboard.type('three ');
  await third.press('Control+S');
  await expect(banner(ide)).toContainText('a.txt has changed on disk');
  await ide.press('Control+S');
  await expect(page.locator('.monaco-diff-editor')).toContainText(/three\sbase/);
  await onDisk(project, 'a.txt').toBe('three base');
  await ide.button('Save Mine').click();
  await onDisk(project, 'a.txt').toBe('two base');
  await shows(third, 'two base');

  for (const [title, text] of [
    ['The text on disk', 'three base'],
    ['Your edits', 'one base'],
  ]) {
    await run(ide, 'Recover Replaced Text');
    await page.getByRole('option').filter({ hasText: title }).first().click();
    await ide.button('Bring It Back').click();
    await shows(ide, text);
    await ide.press('Control+S');
    await ide.expectTab('a.txt');
  }
});

test('a tab follows its file through changes, a rename and a deletion', async ({ open, ide, page, project }) => {
  await open({ 'sub/a.txt': 'a\r\nb\r\n' }, { line: 2 });
  project.write('sub/a.txt', 'new\r\na\r\nb\r\n');
  await shows(ide, 'new\na\nb\n');
  await expect(page.locator('.status-line')).toContainText('Ln 3, Col 1');
  await ide.expectTab('a.txt');

  await page.keyboard.type('mine ');
  project.write('sub/a.txt', 'theirs\r\n');
  await expect(banner(ide)).toContainText('a.txt has changed on disk');
  expect(await seriousFindings(page)).toEqual([]);
  renameSync(project.path('sub/a.txt'), project.path('sub/b.txt'));
  await ide.expectTab('b.txt, unsaved');
  await shows(ide, 'new\na\nmine b\n');
  await ide.button('Use Disk Version').click();
  await shows(ide, 'theirs\n');
  await ide.press('Control+Z');
  await shows(ide, 'new\na\nmine b\n');
  await run(ide, 'Revert File');
  await ide.expectTab('b.txt');

  rmSync(project.path('sub'), { recursive: true });
  await expect(banner(ide)).toContainText('b.txt has been deleted from disk');
  await page.reload();
  await shows(ide, 'theirs\n');
  await ide.button('Save It Again').click();
  await expect(banner(ide)).toHaveCount(0);
  await onDisk(project, 'sub/b.txt').toBe('theirs\r\n');

  chmodSync(project.path('sub/b.txt'), 0o444);
  await expect(ide.region('Editor')).toContainText('This file is marked read-only.');
  await run(ide, 'Save As');
  await ide.fillDialog({ Path: 'c.txt' });
  await expect(ide.region('Editor').getByRole('tab')).toHaveText(['c.txt']);
  await onDisk(project, 'c.txt').toBe('theirs\r\n');

  project.write('d.txt', 'in the way\n');
  await ide.editor.click();
  await ide.press('Control+End');
  await page.keyboard.type('more');
  const full = { code: 'disk-full', message: 'The disk is full, so c.txt was not written.' };
  await page.route('**/api/file?*', (route) =>
    route.request().method() === 'PUT' && route.request().url().includes('c.txt')
      ? route.fulfill({ status: 507, json: full })
      : route.fallback(),
  );
  await ide.press('Control+S');
  await expect(ide.notice).toContainText('c.txt was not saved. The disk is full');
  await ide.expectTab('c.txt, unsaved');
  await ide.button('Save As…').click();
  await ide.fillDialog({ Path: 'd.txt' });
  await ide.button('Replace').click();
  await expect(ide.region('Editor').getByRole('tab')).toHaveText(['d.txt']);
  await shows(ide, 'theirs\nmore');
  await expect(page.locator('.status-line')).toContainText('Ln 2, Col 5');
  await onDisk(project, 'd.txt').toBe('theirs\r\nmore');
  await onDisk(project, 'c.txt').toBe('theirs\r\n');
  await ide.button('Show It').click();
  await expect(page.locator('.monaco-diff-editor')).toContainText(/in\sthe\sway/);
});

test('saves follow .editorconfig, and auto-save replaces no change on disk', async ({ open, ide, page, project }) => {
  await open({
    'a.txt': '',
    'b.txt': '',
    '.editorconfig': 'root = true\n[*]\nindent_style = space\nindent_size = 3\nend_of_line = crlf\n',
  });
  await expect(ide.button('Indentation: Spaces: 3')).toBeVisible();
  await ide.press('Tab');
  await page.keyboard.type('1  \n2');
  const rules = 'indent_style = tab\ntab_width = 8\ntrim_trailing_whitespace = true\ninsert_final_newline = true';
  project.write('.editorconfig', `root = true\n[*]\nend_of_line = crlf\n${rules}\n`);
  await expect(ide.button('Indentation: Tab Size: 8')).toBeVisible();
  await ide.press('Control+S');
  await onDisk(project, 'a.txt').toMatch(/^ {3}1\r\n\s+2\r\n$/);

  await page.keyboard.type('3');
  project.write('a.txt', 'theirs\n');
  await expect(banner(ide)).toBeVisible();
  project.write('.vscode/settings.json', '{ "files.autoSave": "afterDelay", "files.autoSaveDelay": 100 }');
  await ide.row('Files', 'b.txt').click();
  await ide.expectTab('b.txt');
  await ide.editor.click();
  await page.keyboard.type('4 ');
  await onDisk(project, 'b.txt').toBe('4 \r\n');
  await onDisk(project, 'a.txt').toBe('theirs\n');
});

test('a rename opens the other files that it changed, and saving formats them', async ({
  open,
  ide,
  page,
  project,
}) => {
  await open({
    'main.ts': "import * as lib from './lib';\nlib.first();\n",
    'lib.ts': 'export   function first() { }\r\n',
    '.vscode/settings.json': '{ "editor.formatOnSave": true }',
  });
  await expect(page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'ready');
  await ide.clickWord('first');
  await ide.press('F2');
  await page.locator('.rename-box input').fill('second');
  await ide.press('Enter');
  await expect(page.getByRole('tab', { name: 'lib.ts, unsaved' })).toBeVisible();
  await ide.press('Control+Alt+S');
  await onDisk(project, 'lib.ts').toBe('export function second() { }\r\n');
});
