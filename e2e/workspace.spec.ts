import { renameSync } from 'node:fs';
import { expect, test } from './support/test.ts';

const numbered = (name) => Array.from({ length: 200 }, (_, index) => `${name} ${index + 1}`).join('\n');

test('editors split, go back and forward, and come back as they were on another gateway', async ({
  open,
  serve,
  ide,
  page,
  project,
}) => {
  const frames = [];
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => frames.push(`${payload}`)));
  const rename = async (from, to) => {
    renameSync(project.path(from), project.path(to));
    await expect.poll(() => frames.some((frame) => frame.includes('"moved"') && frame.includes(to))).toBe(true);
  };
  const gateway = await open(
    { 'a.txt': numbered('apple'), 'b.txt': numbered('berry'), 'c.txt': 'cherry' },
    { line: 120 },
  );
  const groups = page.locator('.editor-group');
  const tabsIn = (index) => groups.nth(index).getByRole('tab');
  const position = page.locator('.status-line');

  await test.step('back and forward', async () => {
    await ide.row('Files', 'b.txt').click();
    await expect(ide.editor).toContainText('berry 1');
    await ide.press('Control+End');
    await ide.press('Alt+ArrowLeft');
    await expect(position).toContainText('Ln 1,');
    await ide.button('Go Back').click();
    await ide.expectTab('a.txt');
    await expect(position).toContainText('Ln 120,');
    await expect(ide.button('Go Back')).toBeDisabled();
    await ide.press('Alt+ArrowRight');
    await ide.press('Alt+ArrowRight');
    await expect(position).toContainText('Ln 200,');
    await expect(ide.button('Go Forward')).toBeDisabled();
  });

  await test.step('two groups show one text, and closing one of its tabs asks nothing', async () => {
    await ide.press('Control+\\');
    await expect(groups.nth(1).getByRole('textbox')).toBeFocused();
    await page.keyboard.type('!');
    for (const index of [0, 1]) await expect(groups.nth(index)).toContainText('berry 200!');
    await groups.first().getByTitle('Close b.txt').click();
    await expect(tabsIn(0)).toHaveText(['a.txt']);
    await tabsIn(1).click();
    await ide.press('Control+S');
    await expect(tabsIn(1)).toHaveAccessibleName('b.txt');
    await ide.row('Files', 'c.txt').click();
    await ide.expectTab('c.txt');
    await tabsIn(1).last().dragTo(tabsIn(0).first());
    await expect(tabsIn(0)).toHaveText(['c.txt', 'a.txt']);
    await tabsIn(0).last().click();
  });

  const expectRestored = async () => {
    await expect(tabsIn(0)).toHaveText(['c.txt', 'a.txt']);
    await expect(tabsIn(1)).toHaveText(['b.txt']);
    await expect(groups.first()).toContainText('apple 120');
    await expect(groups.last()).toContainText('berry 200!');
    await expect(position).toContainText('Ln 120,');
  };
  await expect(position).toContainText('Ln 120,');
  await page.waitForResponse(
    (response) =>
      response.url().includes('api/layout') && /"current":0.*"active":"[^"]*a\.txt/.test(response.request().postData()),
  );
  await gateway.stop();
  await ide.goto((await serve()).url);
  await expectRestored();

  await groups.last().getByTitle('Close b.txt').click();
  await expect(groups).toHaveCount(1);

  await test.step('two groups keep their own places in one file, through a rename and a reload', async () => {
    const expectPlaces = async () => {
      await expect(groups.first()).toContainText('apple 120');
      await expect(groups.last()).toContainText('apple 200');
    };
    await ide.press('Control+\\');
    await expect(groups.nth(1).getByRole('textbox')).toBeFocused();
    await expect(groups.last()).toContainText('apple 120');
    await ide.press('Control+End');
    await expectPlaces();
    await rename('a.txt', 'z.txt');
    await ide.expectTab('z.txt');
    await expect(groups.first().getByRole('textbox', { name: 'z.txt' })).toBeAttached();
    await expectPlaces();
    await page.reload();
    await ide.ready();
    await expectPlaces();
  });

  await test.step('a closed tab comes back under the name that its file got before, or while it was read', async () => {
    await ide.goToFile('b.txt');
    await ide.press('Control+Alt+W');
    await ide.expectTab('z.txt');
    await rename('b.txt', 'x.txt');
    await page.route(/api\/file\?.*x\.txt/, async (route) => {
      await rename('x.txt', 'y.txt');
      await route.continue();
    });
    await ide.press('Control+Alt+Shift+W');
    await ide.expectTab('y.txt');
    await expect(groups.last()).toContainText('berry 1');
  });
});

const program = `let total=0
for(const n of [1,2,3]){total+=n
total*=2
console.log(total)}
`;

test('breakpoints stay on their statements, and an edit shows that the running code is older', async ({
  open,
  ide,
  page,
  project,
}) => {
  await open({ 'main.js': program }, { line: 3 });
  const expectBreakpoints = (...lines) => ide.expectLines('.glyph-margin-widgets .breakpoint', lines);
  await ide.press('F9');
  await expect(page.locator('[data-server][data-state=ready]')).toHaveCount(1);

  await test.step('formatting, a deleted line, a replaced text, and undoing them', async () => {
    await ide.press('Control+Shift+I');
    await expect(ide.editor).toContainText('total *= 2');
    await expectBreakpoints(4);
    await ide.press('Control+A');
    await page.keyboard.insertText(
      '// one\n// two\nlet total = 0;\nfor (const n of [1]) {\ntotal += n;\ntotal *= 2;\n}',
    );
    await expectBreakpoints(6);
    await ide.press('ArrowUp');
    await ide.press('Control+Shift+K');
    await ide.press('Control+Z');
    await expectBreakpoints(6);
  });

  await test.step('one set among unsaved edits, and a reload', async () => {
    await ide.clickGutter(5);
    await expectBreakpoints(5, 6);
    await expect(ide.region('Breakpoints').getByRole('treeitem')).toHaveCount(2);
    await page.reload();
    await ide.expectTab('main.js, unsaved');
    await expectBreakpoints(5, 6);
    await ide.clickGutter(5);
  });

  await test.step('a save that another program rewrites at once', async () => {
    await page.route(/api\/file\?/, async (route) => {
      if (route.request().method() !== 'PUT') return route.continue();
      const response = await route.fetch();
      project.write('main.js', program);
      await route.fulfill({ response });
    });
    await ide.press('Control+S');
    await expect(ide.editor).toContainText('console.log');
    await page.unrouteAll({ behavior: 'wait' });
    await ide.expectTab('main.js');
    await expect(ide.row('Breakpoints', 'main.js:3')).toBeVisible();
    await expectBreakpoints(3);
  });

  await test.step('an edit while paused', async () => {
    const banner = page.getByText('The running code is older than this file.');
    await ide.press('F5');
    await ide.expectPausedAt(3, { total: '1' });
    await expect(banner).toHaveCount(0);
    await ide.press('Control+Home');
    await page.keyboard.insertText('// Doubles.\n');
    await expect(banner).toBeVisible();
    await ide.press('Control+S');
    await ide.expectTab('main.js');
    await ide.press('F5');
    await ide.expectPausedAt(4, { total: '4' });
    await expectBreakpoints(4);
    await expect(banner).toBeVisible();
    await ide.button('Run the New Code').click();
    await ide.expectPausedAt(4, { total: '1' });
    await expect(banner).toHaveCount(0);
  });

  await test.step('a rename with unsaved edits, where a statement comes twice', async () => {
    await ide.press('Shift+F5');
    await ide.expectState('idle');
    project.write('main.js', 'let total=0\ntotal*=2\ntotal+=1\ntotal-=1\n');
    await expect(ide.editor).toContainText('total-=1');
    await expectBreakpoints(2);
    project.write('main.js', 'let total=0\ntotal*=2\ntotal+=1\ntotal*=2\ntotal-=1\n');
    await expect(ide.editor.locator('.view-line')).toHaveCount(6);
    await ide.editor.click();
    await ide.press('Control+Home');
    await page.keyboard.insertText('// One.\n// Two.\n');
    await expectBreakpoints(4);
    await ide.menu(ide.row('Files', 'main.js'), 'Rename…');
    await page.keyboard.type('next\n');
    await ide.expectTab('next.js, unsaved');
    await expect(ide.editor).toContainText('Two.');
    await expect(ide.row('Breakpoints', 'next.js')).toBeVisible();
    await expectBreakpoints(4);
  });
});
