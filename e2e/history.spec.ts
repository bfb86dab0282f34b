import { seriousFindings } from './support/axe.ts';
import { javascript } from './support/programs.ts';
import { expect, test } from './support/test.ts';

async function expectRecorded(ide, line, values = {}) {
  await ide.expectState('history');
  await ide.expectLines('.paused-line', [line]);
  for (const [name, value] of Object.entries(values)) await expect(ide.value(name)).toHaveText(value);
}

test('every panel goes back to an earlier stop, on Node', async ({ open, ide, page, project }) => {
  const text = javascript['main.js'].replace('point.x += price;', "point.x += price; process.stdout.write('.');");
  await open({ 'main.js': text }, { line: 12 });
  const timeline = ide.region('History').getByRole('slider');
  await expect(ide.button('Step Back')).toBeDisabled();
  await ide.runToLine(12, { total: '0' });
  await ide.addWatch('total + price');
  await ide.variable('point').click();
  await expect(ide.value('x')).toHaveText('1');
  for (const [key, line, values] of [
    ['F11', 3, { a: '0' }],
    ['F5', 12, { total: '3' }],
    ['F10', 13, { total: '7' }],
    ['F5', 12, { price: '5' }],
  ]) {
    await ide.press(key);
    await ide.expectPausedAt(line, values);
  }
  await expect(ide.console).toHaveText('starting..');

  await test.step('the line, values, watches, stack and console are those of the moment', async () => {
    await ide.button('Step Back').click();
    await expectRecorded(ide, 13, { total: '7', x: '4' });
    await expect(ide.region('Variables').locator('.changed')).toHaveText([/^total/]);
    await expect(ide.console).toHaveText('starting.');
    await ide.press('F7');
    await ide.press('F7');
    await expectRecorded(ide, 3, { a: '0' });
    await expect(ide.row('Call Stack', 'add')).toHaveAttribute('aria-selected', 'true');
    await timeline.press('Home');
    await expectRecorded(ide, 12, { total: '0', x: '1' });
    await expect(ide.value('total + price', 'Watch')).toHaveText('3');
    await expect(ide.console).toHaveText('starting');
    await expect(ide.region('History')).toContainText('Stop 1 of 5');
    await ide.hover('point.x += price', 'x');
    await expect(page.getByRole('tooltip').locator('.value')).toHaveText('1');
  });

  await test.step('nothing can be evaluated or set, and what was not captured says so', async () => {
    await expect(ide.prompt).toBeDisabled();
    await ide.value('total').dblclick();
    await expect(page.getByRole('textbox', { name: 'Value of total' })).toHaveCount(0);
    await ide.addWatch('price * 2');
    await expect(ide.variable('price * 2', 'Watch')).toContainText('Not captured');
    expect(await seriousFindings(page)).toEqual([]);
  });

  await test.step("the debugger's keys move through the history, and Escape leaves it", async () => {
    await ide.press('F10');
    await expectRecorded(ide, 12, { total: '3' });
    const box = await timeline.boundingBox();
    await page.mouse.click(box.x + 20, box.y + 10);
    await expectRecorded(ide, 3);
    await ide.press('Control+`');
    const terminal = page.locator('.xterm-rows');
    await expect(page.getByRole('textbox', { name: 'Terminal input' })).toBeFocused();
    await ide.press('Escape');
    await expect(terminal).toContainText('^[');
    await expectRecorded(ide, 3);
    await timeline.press('Escape');
    await ide.expectPausedAt(12, { total: '7', price: '5' });
  });

  await test.step("a value's changes, and a line's stops", async () => {
    await ide.menu(ide.variable('total'), 'Go to Last Change');
    await expectRecorded(ide, 13, { total: '7' });
    const rows = ide.region('Over Time').getByRole('treeitem');
    await expect(rows.locator('.value')).toHaveText(['0', '3', '7']);
    await expect(rows.last()).toContainText('after main, main.js:12');
    await expect(ide.region('Over Time').locator('canvas')).toBeVisible();
    await ide.clickGutter(12, 'right');
    await ide.choose('Show the 3 Stops at This Line');
    await expect(rows).toHaveText([/price: 3/, /price: 4/, /price: 5/]);
    await rows.nth(1).click();
    await expectRecorded(ide, 12, { price: '4' });
  });

  await test.step('it outlasts the run, a change of the file and a reload', async () => {
    await ide.button('Stop').click();
    await ide.press('Escape');
    await ide.expectState('idle');
    project.write('main.js', '// All gone.\n');
    await expect(ide.editor).toContainText('All gone');
    await page.reload();
    await ide.ready();
    await ide.button('Step Back').click();
    await expectRecorded(ide, 12, { price: '5' });
    await expect(ide.region('Editor')).toContainText('This is the source as it was at this stop.');
    await expect(ide.editor).toContainText(/total\s=\sadd/);
    await ide.button('Return to Present').click();
    await expect(ide.editor).toContainText('All gone');
  });
});
