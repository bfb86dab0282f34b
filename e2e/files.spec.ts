import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { seriousFindings } from './support/axe.ts';
import { hold } from './support/holding.ts';
import { expect, test } from './support/test.ts';

const row = (ide, name) => ide.region('Files').getByRole('treeitem', { name, exact: true });

test('files are created, renamed, moved, deleted and restored', async ({ open, ide, page, project }) => {
  await open({ 'a.txt': 'alpha\n', 'lib/kept.txt': '' });
  const enter = async (label, text) => {
    await page.getByRole('textbox', { name: label }).fill(text);
    await ide.press('Enter');
  };
  await ide.button('New File…').click();
  await enter('Name of the new file', 'a.txt');
  await expect(ide.notice).toContainText('a.txt already exists');
  expect(await seriousFindings(page)).toEqual([]);
  await enter('Name of the new file', 'src/50% #1.txt');
  await ide.expectTab('50% #1.txt');
  await expect(row(ide, '50% #1.txt')).toHaveAttribute('aria-selected', 'true');

  await row(ide, 'a.txt').click();
  await ide.expectTab('a.txt');
  await ide.press('ControlOrMeta+Shift+E');
  await expect(ide.region('Files').getByRole('tree')).toBeFocused();
  await ide.press('F2');
  await page.keyboard.type('b\n');
  await ide.expectTab('b.txt');

  await row(ide, 'b.txt').dragTo(row(ide, 'lib'));
  await expect(ide.region('Files').getByRole('treeitem')).toHaveText(['lib', 'b.txt', 'kept.txt', 'src', '50% #1.txt']);
  await ide.region('Files').getByRole('tree').focus();
  await ide.press('Shift+ArrowDown');
  await ide.press('ControlOrMeta+X');
  await page.keyboard.type('sr');
  await ide.press('ControlOrMeta+V');
  await expect(ide.region('Files').getByRole('treeitem')).toHaveText(['lib', 'src', '50% #1.txt', 'b.txt', 'kept.txt']);
  expect(readFileSync(project.path('src/b.txt'), 'utf8')).toBe('alpha\n');

  await row(ide, 'src').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await expect(row(ide, 'src')).toHaveCount(0);
  // The row shows before the answer comes. The answer must not then take the cursor to the folder, just before Delete.
  const release = await hold(page, '**/api/files/restore*', { answers: true });
  await ide.button('Undo').click();
  await expect(row(ide, 'kept.txt')).toBeVisible();
  await ide.region('Files').getByRole('tree').press('End');
  const answered = page.waitForEvent('requestfinished', (request) => request.url().includes('files/restore'));
  release();
  await answered;
  await ide.press(process.platform === 'darwin' ? 'Meta+Backspace' : 'Delete');
  await expect(row(ide, 'kept.txt')).toHaveCount(0);
  const tree = ide.region('Files').getByRole('tree');
  await expect(tree).toBeFocused();
  await expect(tree).toHaveAttribute(
    'aria-activedescendant',
    await tree.getByRole('treeitem').last().getAttribute('id'),
  );
  await ide.button('More File Actions').click();
  await ide.choose('Restore Deleted…');
  await page.getByRole('option', { name: 'src/kept.txt' }).click();
  await expect(row(ide, 'kept.txt')).toBeVisible();
});

test('files are uploaded, previewed and downloaded', async ({ open, ide, page, project }) => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"/>';
  await open({ 'a.txt': 'old', 'logo.svg': svg });
  const png = (width) => page.screenshot({ clip: { x: 0, y: 0, width, height: 8 } });
  const choose = async (title, files) => {
    const chooser = page.waitForEvent('filechooser');
    await ide.button('More File Actions').click();
    await ide.choose(title);
    await (await chooser).setFiles(files);
  };
  await choose('Upload Files…', [
    { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('new') },
    { name: 'shot.png', mimeType: 'image/png', buffer: await png(12) },
  ]);
  await page.getByRole('dialog', { name: 'Replace a.txt?' }).getByRole('button', { name: 'Replace' }).click();
  await expect(ide.editor).toHaveText('new');

  await row(ide, 'shot.png').click();
  await expect(ide.region('Editor')).toContainText('PNG image · 12 × 8');
  project.write('shot.png', await png(24));
  await expect(ide.region('Editor')).toContainText('PNG image · 24 × 8');
  await ide.menu(row(ide, 'logo.svg'), 'Preview Image');
  await expect(page.getByRole('dialog')).toContainText('SVG image · 30 × 20');
  await ide.press('Escape');

  // A drop as the system makes it, of a folder.
  project.write('../outside/deep/data.bin', '\x7fELF\0\0\0\x01');
  mkdirSync(project.path('../outside/hollow'));
  const { x, y } = await row(ide, 'a.txt').boundingBox();
  const system = await page.context().newCDPSession(page);
  const data = { items: [], files: [project.path('../outside')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await system.send('Input.dispatchDragEvent', { type, x: x + 40, y: y + 5, data });
  for (const name of ['outside', 'deep', 'data.bin']) await row(ide, name).click();
  await expect(ide.region('Editor')).toContainText('ELF program or library · 8 bytes');
  await expect(row(ide, 'hollow')).toHaveAttribute('aria-expanded', 'false');
  const saved = page.waitForEvent('download');
  await ide.button('Download').click();
  expect((await saved).suggestedFilename()).toBe('data.bin');
  expect(readFileSync(await (await saved).path(), 'utf8')).toBe('\x7fELF\0\0\0\x01');
});

test('the tree follows the disk in several roots, and keeps a long folder light', async ({
  open,
  ide,
  page,
  project,
}) => {
  mkdirSync(project.path('../other/many'), { recursive: true });
  for (let index = 1; index <= 3000; index++) writeFileSync(project.path(`../other/many/f${index}`), '');
  symlinkSync('src/a.txt', project.path('link.txt'));
  await open({ 'src/a.txt': '', 'node_modules/dep/old.js': '' }, { args: [project.root, project.path('../other')] });
  await expect(row(ide, 'a.txt')).toHaveAttribute('aria-level', '3');
  await expect(row(ide, 'link.txt')).toHaveAccessibleDescription('link to src/a.txt');

  for (const name of ['node_modules', 'dep']) await row(ide, name).click();
  await expect(row(ide, 'old.js')).toBeVisible();
  rmSync(project.path('node_modules/dep/old.js'));
  project.write('node_modules/dep/new.js', '');
  renameSync(project.path('src'), project.path('lib'));
  await row(ide, 'many').click();
  const top = ['project', 'lib', 'a.txt', 'node_modules', 'dep', 'new.js', 'link.txt', 'other', 'many', 'f1'];
  const rows = ide.region('Files').getByRole('treeitem');
  await expect.poll(async () => (await rows.allTextContents()).slice(0, top.length)).toEqual(top);

  await page.reload();
  await expect(row(ide, 'new.js')).toBeVisible();
  await expect(row(ide, 'f1')).toHaveAttribute('aria-setsize', '3000');
  await ide.ready();
  await ide.region('Files').getByRole('tree').press('End');
  await expect(row(ide, 'f3000')).toBeInViewport();
  await expect(row(ide, 'f3000')).toHaveAttribute('aria-posinset', '3000');
  expect(await rows.count()).toBeLessThan(200);
});
