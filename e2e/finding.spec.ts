import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { seriousFindings } from './support/axe.ts';
import { expect, test } from './support/test.ts';

test('quick open and the palette reach files, lines and commands', async ({ open, ide, page, project }) => {
  await open({
    'notes.txt': 'one\ntwo\nthree\n',
    'src/quick-open.txt': 'a\nbcd\n',
    'src/quota.txt': '',
    'out/quick-open.txt': '',
    '.gitignore': 'out',
  });
  const box = page.getByRole('dialog', { name: 'Quick input' });
  const options = box.getByRole('option');
  const status = page.locator('footer');

  await ide.press('ControlOrMeta+P');
  await page.keyboard.type('quiop:2:3\n');
  await ide.expectTab('quick-open.txt');
  await expect(status).toContainText('Ln 2, Col 3');

  await ide.button('Go to File').click();
  await expect(options.first()).toContainText('recently opened');
  await box.getByRole('combobox').fill('src qo');
  await expect(options).toHaveText([/^quick-open.txtsrc/, 'quota.txtsrc']);
  await expect(options.first().locator('mark')).toHaveText(['q', 'o', 'src']);
  expect(await seriousFindings(page)).toEqual([]);
  project.write('src/qo.txt', '');
  await expect(options).toHaveCount(3);
  await box.getByRole('combobox').fill(':1');
  await ide.press('Enter');
  await expect(status).toContainText('Ln 1, Col 1');

  await ide.press('F1');
  await page.keyboard.type('step over');
  await expect(options.first()).toContainText('F10');
  await expect(options.first()).toBeDisabled();
  await ide.press('Escape');
  await page.keyboard.type('typed ');
  await expect(ide.editor).toContainText('typed a');

  await ide.press('ControlOrMeta+Shift+P');
  await page.keyboard.type('transform to upper');
  await expect(options.first()).toContainText('Uppercase');
  await ide.press('Enter');
  await expect(ide.editor).toContainText('typed A');
  await ide.press('F1');
  await expect(options.first()).toContainText(/Uppercase.*recently used/);

  await test.step('only commands that are never on together share a key', async () => {
    await ide.press('ArrowUp');
    // Read together, since commands join the list as the editor comes to offer them.
    await expect.poll(() => options.evaluateAll((all) => all[0]?.ariaSetSize - all.length)).toBe(0);
    const listed = await options.evaluateAll((all) =>
      all.map((one) => [...one.querySelectorAll('.quick-label, kbd')].map(({ textContent }) => textContent)),
    );
    const shared = listed
      .flatMap(([, ...keys]) => keys)
      .map((key) => listed.flatMap(([label, ...keys]) => (keys.includes(key) ? label : [])).sort())
      .filter((labels) => labels.length > 1 && !labels.every((label) => label.startsWith('Editor:')));
    expect([...new Set(shared.map((labels) => labels.join(' / ')))].sort()).toEqual([
      'Debug: Continue / Launch: Start',
      'History: Record / History: Stop Recording',
    ]);
  });

  await page.keyboard.type('toggle match case\n');
  await expect(ide.button('Match Case')).toHaveAttribute('aria-pressed', 'true');
  await ide.press('F1');
  await page.keyboard.type('add configuration\n');
  await expect(page.getByRole('menu')).toContainText('(node)');
});

test('search covers unsaved text, follows edits, and explains a bad expression', async ({ open, ide, page }) => {
  await open({ 'a.txt': 'saved\n', 'b.md': '😀 Needle\n', 'skipped.log': 'needle', '.gitignore': '*.log' });
  const view = ide.region('Search');
  const rows = view.getByRole('treeitem');

  await page.keyboard.type('needle');
  await ide.press('Shift+Home');
  await ide.press('ControlOrMeta+Shift+F');
  await expect(view.getByRole('textbox', { name: 'Search' })).toBeFocused();
  await expect(rows).toHaveText(['a.txt1', 'needlesaved', 'b.md1', '😀 Needle']);
  await ide.press('Shift+F4');
  await ide.expectTab('b.md');
  await expect(page.locator('footer')).toContainText('Ln 1, Col 10');
  await page.keyboard.type('needle needle');
  await expect(ide.editor).toHaveText('😀 needle needle');
  await expect(view.getByRole('status')).toHaveText('3 matches in 2 files');

  await ide.button('Choose Files to Search').click();
  await ide.button('Skip Files in .gitignore').click();
  await view.getByRole('textbox', { name: 'Files to exclude' }).fill('*.txt, *.md');
  await expect(rows).toHaveText(['skipped.log1', 'needle']);

  await ide.button('Use Regular Expression').click();
  await view.getByRole('textbox', { name: 'Search' }).fill('(');
  await expect(view.getByRole('alert')).toContainText('unclosed group');
});

test('Replace All keeps every other byte, reports what it skips, and is undone', async ({
  open,
  ide,
  page,
  project,
}) => {
  const mixed = (word) => iconv.encode(`é\r\n${word}\nlast`, 'utf-16le', { addBOM: true });
  const latin = iconv.encode('Le café coûte 3 € à Noël. id_3\r\n', 'windows-1252');
  await open({ 'open.txt': 'id_1\n', 'wide.txt': mixed('id_2'), 'latin.txt': latin, 'moved.txt': 'id_4\n' });
  const view = ide.region('Search');
  const bytes = (name) => readFileSync(project.path(name));

  await ide.press('ControlOrMeta+Shift+H');
  await view.getByRole('textbox', { name: 'Search' }).fill('id_(\\d)');
  await ide.press('Alt+R');
  await view.getByRole('textbox', { name: 'Replace' }).fill('$1→');
  await expect(view.locator('ins')).toHaveText(['3→', '4→', '1→', '2→']);
  expect(await seriousFindings(page)).toEqual([]);
  await ide.button('Replace All').click();
  await expect(page.getByRole('dialog')).toContainText('Replace 4 matches in 4 files');
  project.write('moved.txt', 'new id_4\n');
  await ide.press('Enter');

  await expect(ide.notice).toContainText('Replaced 2 matches in 2 files.');
  await expect(ide.notice).toContainText('moved.txt: 1 match no longer there.');
  await expect(ide.notice).toContainText(/latin.txt: .*→/);
  await expect(ide.editor).toContainText('1→');
  expect(['wide.txt', 'latin.txt', 'moved.txt'].map(bytes)).toEqual([mixed('2→'), latin, Buffer.from('new id_4\n')]);

  await ide.button('Undo').click();
  await expect(ide.notice).toContainText('Undid the replacement in 2 files.');
  await expect(ide.editor).toContainText('id_1');
  expect(bytes('wide.txt')).toEqual(mixed('id_2'));
  await expect(view.getByRole('status')).toHaveText('4 matches in 4 files');
});
