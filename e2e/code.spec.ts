import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scriptedServer } from '../server/test/language/scripted.ts';
import { seriousFindings } from './support/axe.ts';
import { expect, needs, test } from './support/test.ts';

function configure({ stateDir }, entries) {
  mkdirSync(stateDir, { recursive: true });
  writeFileSync(join(stateDir, 'config.json'), JSON.stringify(entries));
}

async function expectSaved(ide, project, files) {
  await ide.press('Control+Alt+S');
  for (const [name, text] of Object.entries(files))
    await expect.poll(() => readFileSync(project.path(name), 'utf8')).toEqual(text);
}

async function quick(ide, text, option) {
  await ide.press('Control+P');
  const box = ide.page.getByRole('dialog');
  await box.getByRole('combobox').fill(text);
  await box.getByRole('option').filter({ hasText: option }).first().click();
}

async function codeAction(ide, title, key = 'Control+.') {
  const row = ide.page.locator('.action-widget .monaco-list-row').filter({ hasText: title }).first();
  await ide.press(key);
  await expect(row).toBeVisible();
  // The menu takes no click until the pointer has moved over it.
  await row.hover({ force: true });
  await row.click();
}

const expectPlace = (page, place) => expect(page.locator('.status-line')).toContainText(place);

/** A lens that comes late would move the lines under the pointer. */
const steady = { 'tsconfig.json': '{}', '.vscode/settings.json': '{ "editor.codeLens": false }' };

const shapes = `export interface Shape {
  area(): number;
}
export class Square implements Shape {
  side = 2;
  area(): number {
    return scale(this.side, 2);
  }
}
export function scale(size: number, by: number): number {
  return size * by;
}
`;

test('finding the way in TypeScript: outline, symbols, hints, peek, calls and folding', async ({ open, ide, page }) => {
  const main =
    "import { type Shape, Square, scale } from './shapes';\nconst box: Shape = new Square();\nexport const all = ['😀', scale(box.area(), 3)];\n";
  await page.setViewportSize({ width: 900, height: 720 });
  await open({ 'shapes.ts': shapes, 'main.ts': main, ...steady }, { line: 7 });
  await expect(ide.editor).toContainText(/this\.side,\sby:\W*2/);
  await page.getByRole('tab', { name: 'Outline' }).click();
  await expect(page.getByRole('tab', { name: 'Outline' })).toBeInViewport({ ratio: 1 });
  const rows = ide.region('Outline').getByRole('treeitem');
  const names = ['Shape', 'area', 'Square', 'side', 'area', 'scale'];
  await expect(rows).toHaveText(names);
  await expect(rows.nth(4)).toHaveAttribute('aria-selected', 'true');

  // An open comment hides all that follows from the server.
  await quick(ide, '@side', 'side');
  await expectPlace(page, 'Ln 5, Col 3');
  await ide.press('End');
  await page.keyboard.insertText('\n\nx = 1 /* ');
  await expect(ide.region('Outline')).toContainText('from before the file had errors');
  await ide.row('Outline', 'scale').click();
  await expectPlace(page, 'Ln 12, Col 17');
  await quick(ide, '>Revert File', 'Revert File');
  await expect(rows).toHaveText(names);
  await ide.row('Outline', 'Shape').locator('.twisty').click();
  await expect(rows).toHaveCount(5);
  await page.getByLabel('Filter Outline').fill('side');
  await expect(rows).toHaveText(['Square', 'side']);
  await page.getByLabel('Filter Outline').press('Escape');
  await expect(rows).toHaveCount(5);

  await ide.row('Outline', 'scale').click();
  await ide.press('Alt+Shift+H');
  await expect(ide.region('Calls').getByRole('treeitem')).toHaveCount(3);
  await expect(ide.row('Calls', 'area')).toContainText('shapes.ts:7');
  expect(await seriousFindings(page)).toEqual([]);
  await ide.row('Calls', 'main.ts:3').click();
  await ide.expectTab('main.ts');
  await ide.button('Outgoing Calls').click();
  await expect(ide.region('Calls')).toContainText('It calls nothing.');

  await ide.clickWord('box.area', 'box');
  await quick(ide, '>Go to Type Definition', 'Go to Type Definition');
  await ide.expectTab('shapes.ts');
  await expectPlace(page, 'Ln 1, Col 18');
  await ide.clickWord('interface Shape', 'Shape');
  await ide.press('Control+F12');
  await expectPlace(page, 'Ln 4, Col 14');
  await ide.press('Shift+F12');
  await expect(page.locator('.peekview-widget')).toContainText('main.ts');
  await expect(page.locator('.peekview-widget')).not.toContainText('~/');
  await ide.press('Escape');

  await quick(ide, '#all', 'main.ts');
  await ide.expectTab('main.ts');
  await expectPlace(page, 'Ln 3,');
  await ide.goToFile('shapes.ts', 11);
  await ide.press('Control+Shift+BracketLeft');
  await expect(ide.editor).not.toContainText(/size\s\*\sby/);

  await test.step('a file that a peek holds while its tab is closed and reopened gets its marks once', async () => {
    await ide.goToFile('shapes.ts', 7);
    await ide.press('Shift+F9');
    await page.getByRole('tab', { name: 'main.ts' }).click();
    await ide.expectTab('main.ts');
    await ide.clickWord('new Square', 'Square');
    await quick(ide, '>Peek Definition', 'Peek Definition');
    await expect(page.locator('.peekview-widget .inline-breakpoint')).toHaveCount(1);
    await page.getByRole('tab', { name: 'shapes.ts' }).click({ button: 'middle' });
    await expect(page.getByRole('tab', { name: 'shapes.ts' })).toHaveCount(0);
    await ide.goToFile('shapes.ts', 7);
    await expect(page.locator('.peekview-widget')).toHaveCount(0);
    await expect(page.locator('.inline-breakpoint')).toHaveCount(1);
  });
});

test('changing TypeScript: problems, rename, imports and formatting, after emoji and with CRLF', async ({
  open,
  ide,
  page,
  project,
}) => {
  await open({
    'use.ts': "import { twice } from './lib';\r\nexport const a = ['😀', twice(1)];\r\n",
    'lib.ts': 'export const twice = (n: number) => n * 2;\r\nexport const thrice = 3;\r\n',
    'far.ts': "import { twice, thrice } from './lib';\r\nexport const b = ['😀😀',   twice(2)];\r\n",
    ...steady,
  });
  await ide.goToFile('lib.ts');
  await ide.clickWord('number');
  await ide.press('Control+D');
  await page.keyboard.insertText('string');
  await ide.button('2 errors, 0 warnings').click();
  await expect(ide.row('Problems', 'Argument of type')).toContainText('Ln 2, Col 31');
  expect(await seriousFindings(page)).toEqual([]);
  await page.getByLabel('Filter Problems').fill('!arithmetic');
  await expect(ide.region('Problems').getByRole('treeitem')).toHaveCount(2);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await ide.press(key);
  await ide.expectTab('use.ts');
  await expectPlace(page, 'Ln 2, Col 31');
  await quick(ide, 'lib.ts', 'lib.ts');
  await quick(ide, '>Revert File', 'Revert File');
  await expect(ide.button('0 errors, 0 warnings')).toBeVisible();

  await ide.clickWord('twice');
  await ide.press('F2');
  await page.locator('.rename-box input').fill('double');
  await ide.press('Enter');
  await expect(page.getByRole('tab', { name: 'far.ts' })).toBeVisible();
  await expect(ide.editor).toContainText('double');
  await quick(ide, 'far.ts', 'far.ts');
  await ide.expectTab('far.ts, unsaved');
  // Its inlay hint shows that the file has been given to its server.
  await expect(ide.editor).toContainText(/double\(n:/);
  await ide.press('Alt+Shift+O');
  await expect(ide.editor).not.toContainText('thrice');
  await quick(ide, '>Format Document', 'Format Document');
  await expect(ide.editor).toContainText(/',\sdouble/);
  await quick(ide, 'use.ts:3', 'use.ts');
  await expectPlace(page, 'Ln 3,');
  await page.keyboard.type('thri');
  await page
    .locator('.suggest-widget')
    .getByRole('option', { name: /^thrice/ })
    .click();
  await expect(ide.editor).toContainText(/double,\sthrice/);
  await expectSaved(ide, project, {
    'use.ts': "import { double, thrice } from './lib';\r\nexport const a = ['😀', double(1)];\r\nthrice",
    'far.ts': "import { double } from './lib';\r\nexport const b = ['😀😀', double(2)];\r\n",
  });

  await ide.press('Control+,');
  await ide.expectTab('settings.json');
  await ide.press('Control+A');
  await page.keyboard.insertText('{"editor.codeLens":3}');
  await page.getByLabel('Filter Problems').fill('');
  await expect(ide.row('Problems', 'Incorrect type')).toContainText('settings');
});

test('typescript-language-server: lenses, a move to a new file, and imports that follow a rename', async ({
  open,
  ide,
  page,
  project,
}) => {
  needs('typescript-language-server');
  configure(project, { languages: { typescript: { server: 'typescript-language-server' } } });
  writeFileSync(join(project.stateDir, 'settings.json'), '{ "typescript.referencesCodeLens.enabled": true }');
  await open({
    'lib.ts': 'export function one() {\n  return 1;\n}\nexport const two = 2;\n',
    'main.ts': "import { one } from './lib';\none();\n",
    'tsconfig.json': '{}',
  });
  await page
    .locator('.codelens-decoration a')
    .filter({ hasText: /[12]\sreference/ })
    .first()
    .click();
  await expect(page.locator('.peekview-widget')).toContainText('main.ts');
  await ide.press('Escape');
  await ide.goToFile('lib.ts', 4);
  await ide.press('Shift+End');
  await codeAction(ide, 'Move to a new file');
  await expect(ide.editor).not.toContainText('two');
  await expectSaved(ide, project, { 'two.ts': expect.stringContaining('export const two = 2;') });

  await ide.row('Files', 'lib.ts').click();
  await ide.region('Files').getByRole('tree').press('F2');
  await page.keyboard.type('base\n');
  await expect(ide.notice).toContainText('Updated main.ts');
  await ide.notice.getByRole('button', { name: 'Save' }).click();
  await expect.poll(() => readFileSync(project.path('main.ts'), 'utf8')).toContain("from './base'");
});

test('clangd: semantic colours, snippets, links, related information and a quick fix', async ({ open, ide, page }) => {
  needs('clangd');
  await open({
    'main.c': '#include "sum.h"\nint limit;\nint main(void) {\n  int total = TOP\n  return total;\n}\n',
    'sum.h': '#define TOP 9\nint add_both(int left, int right);\nchar limit;\n',
  });
  await ide.press('Control+Shift+M');
  await expect(ide.row('Problems', 'sum.h:3')).toContainText(/previous definition/i);
  // To the grammar, both are plain words.
  const colorOf = (word) =>
    ide.editor
      .getByText(word)
      .last()
      .evaluate((span) => getComputedStyle(span).color);
  await expect.poll(async () => (await colorOf('TOP')) === (await colorOf('total'))).toBe(false);
  await ide.row('Problems', "Expected ';'").click();
  await expect(
    page.locator('.lightBulbWidget, .codicon-gutter-lightbulb, [class*=gutter-lightbulb]').first(),
  ).toBeVisible();
  await codeAction(ide, "insert ';'");
  await expect(ide.editor).toContainText('TOP;');

  await ide.press('End');
  await page.keyboard.type('\nadd_b');
  await page
    .locator('.suggest-widget')
    .getByRole('option', { name: /add_both/ })
    .click();
  for (const key of ['1', 'Tab', '2']) await ide.press(key);
  await expect(ide.editor).toContainText(/add_both\(\W*(left:)?\W*1,\W*(right:)?\W*2\)/);

  await expect(ide.editor.locator('.detected-link').first()).toBeVisible();
  await page.keyboard.down('Control');
  await ide.clickWord('sum.h');
  await page.keyboard.up('Control');
  await ide.expectTab('sum.h');
});

test('edits to files, 10,000 problems and unsafe links, while a lens never comes', async ({
  open,
  ide,
  page,
  project,
}) => {
  configure(project, {
    servers: { toy: scriptedServer(fileURLToPath(new URL('./support/scenarios/code.js', import.meta.url))) },
    languages: { toy: { extensions: ['.toy'], server: 'toy' } },
  });
  await open({
    'main.toy': 'word\nlink\nx\npage\n',
    'old.txt': '😀\r\nold\r\n',
    'kept.txt': 'kept',
    'over.txt': 'over',
    'gone.txt': 'gone',
    'full/in.txt': 'in',
  });
  await ide.button('1 error, 10000 warnings').click();
  await expect(ide.row('Problems', 'Far away')).toBeVisible();
  await ide.region('Problems').getByRole('tree').press('End');
  await expect(ide.row('Problems', '<i>odd</i> 9999.')).toBeInViewport();
  await ide.clickWord('word');
  await codeAction(ide, 'Forgive');
  await expect(ide.button('1 error, 0 warnings')).toBeVisible();
  await expect(ide.row('Problems', 'Still far')).toBeVisible();

  // These symbols get their ranges only once they are chosen.
  await quick(ide, '#twin', 'in3');
  await expectPlace(page, 'Ln 4, Col 2');
  await quick(ide, '#twin', 'in1');
  await expectPlace(page, 'Ln 2, Col 2');

  await ide.hover('word');
  const hover = page.locator('.monaco-hover:visible');
  await expect(hover).toContainText('<b>bold</b> run ends');
  await expect(hover.locator('a, b')).toHaveCount(0);
  await ide.press('Escape');
  await page.keyboard.down('Control');
  await ide.clickWord('link');
  await page.evaluate('window.open = (...given) => { window.opened = given; }; 0');
  await ide.clickWord('page');
  await page.keyboard.up('Control');
  await expect(ide.notice).toContainText('not "command:" links');
  await expect
    .poll(() => page.evaluate('window.opened'))
    .toEqual(['https://example.invalid/a%20b', '_blank', 'noopener,noreferrer']);

  await codeAction(ide, 'Reshape');
  await expect.poll(() => existsSync(project.path('gone.txt'))).toBe(false);
  await codeAction(ide, 'Collide');
  await expect(ide.notice.last()).toContainText('The edit stopped after 1 of 3 steps');
  await codeAction(ide, 'Overlap');
  await expect(ide.notice.last()).toContainText('Nothing was changed: Two edits overlap at line 2 of main.toy.');
  const answer = async (action, button) => {
    await codeAction(ide, action);
    const dialog = page.getByRole('dialog', { name: 'Apply this edit?' });
    await expect(dialog).toContainText('Delete <full>: It is in use.');
    await dialog.getByRole('button', { name: button }).click();
  };
  await answer('Risky', 'Cancel');
  await answer('Shallow', 'Apply');
  await expect(ide.notice.last()).toContainText('Nothing was changed: full is not empty');
  await answer('Risky', 'Apply');
  await expect.poll(() => existsSync(project.path('full'))).toBe(false);
  await codeAction(ide, 'Stale', 'Control+Shift+R');
  await expect(ide.notice.last()).toContainText('for an earlier text of main.toy');
  await ide.press('F2');
  await page.locator('.rename-box input').fill('other');
  await ide.press('Enter');
  await expect(ide.notice.last()).toContainText('That cannot be renamed.');
  await ide.clickWord('word');
  for (const key of ['Control+End', 'Control+Space']) await ide.press(key);
  await ide.expectSuggested('fetched');
  await ide.press('Enter');
  await expect(ide.editor).toContainText('import');
  await expectSaved(ide, project, {
    'sub/new.txt': 'two one 😀\r\nold\r\n',
    'kept.txt': 'still kept',
    'over.txt': 'fresh',
    'main.toy': 'import word\nlink\nx\npage\nfetched',
  });
  await quick(ide, '>Restore Deleted', 'Restore');
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText([/full\//, /gone\.txt/, /over\.txt/]);
});
