import { descendants, survivors } from '../server/test/support/processes.ts';
import { programs } from './support/programs.ts';
import { expect, needs, test } from './support/test.ts';

for (const { language, file, text, tools } of programs) {
  test.describe(language, () => {
    test.beforeEach(() => needs(...tools));

    test('stops, steps, evaluates, survives a reload and leaves no process', async ({ open, ide, page }) => {
      const gateway = await open({ [file]: text }, { line: 12 });
      await ide.runToLine(12, { total: '0', price: '3' });
      await expect(ide.console).toContainText('starting');

      await ide.press('F11');
      await ide.expectPausedAt(3, { a: '0', b: '3' });
      await ide.press('F10');
      await ide.expectPausedAt(4, { sum: '3' });
      await ide.press('Shift+F11');
      await expect(ide.value('price')).toHaveText('3');
      await ide.expectState('paused');
      await ide.press('F5');
      await ide.expectPausedAt(12, { total: '3', price: '4' });

      await ide.evaluate('total * 100 + price');
      await expect(ide.console.locator('[data-category=result]')).toHaveText('304');
      await ide.evaluate('missing_name');
      await expect(ide.console.locator('[data-category=error]')).toContainText(/missing_name.* is not defined/);

      const debugging = () =>
        descendants(gateway.pid).filter(({ command }) => /node-adapter|debugpy|main\./.test(command));
      const before = debugging();
      expect(before.length).toBeGreaterThanOrEqual(2);
      await page.reload();
      await ide.expectPausedAt(12, { total: '3', price: '4' });
      await expect(ide.console).toContainText(/starting.*304/);
      expect(survivors(before)).toEqual(before);
      await ide.press('F10');
      await ide.expectPausedAt(13, { total: '7' });

      await ide.press('Shift+F5');
      await ide.expectState('idle');
      await ide.expectLines('.paused-line', []);
      expect(survivors(before)).toEqual([]);
    });

    test('keeps rows open, marks changes, and sets a value that the program then uses', async ({ open, ide }) => {
      await open({ [file]: text }, { line: 12 });
      await ide.runToLine(12);
      await ide.addWatch('total + price');
      await expect(ide.value('total + price', 'Watch')).toHaveText('3');
      await ide.variable('point').click();
      await expect(ide.value('x')).toHaveText('1');

      await ide.press('F5');
      await ide.expectPausedAt(12, { x: '4', total: '3' });
      await expect(ide.value('total + price', 'Watch')).toHaveText('7');
      await ide.press('F10');
      await ide.expectPausedAt(13, { total: '7' });
      await expect(ide.region('Variables').locator('.changed')).toHaveText([/^total/]);

      await ide.setValue('total', '1000');
      await expect(ide.value('total + price', 'Watch')).toHaveText('1004');
      await ide.clickGutter(12);
      await ide.button('Continue').click();
      await expect(ide.console).toContainText('total 1005 13');
      await expect(ide.console).toContainText('exited with code 0');
      await ide.expectState('idle');
    });

    test('shows a caller, and values on hover and beside the code', async ({ open, ide, page }) => {
      await open({ [file]: text }, { line: 4 });
      await ide.runToLine(4, { sum: '3' });
      await expect(ide.editor).toContainText(/return\ssum;?\s+sum:\s3/);
      await ide.row('Call Stack', `${file}:12`).click();
      await ide.expectPausedAt(12, { price: '3' });
      await ide.hover('point.x += price', 'x');
      await expect(page.getByRole('tooltip').locator('.value')).toHaveText('1');
      await ide.evaluate('price * 2');
      await expect(ide.console.locator('[data-category=result]')).toHaveText('6');
      await ide.expectPausedAt(12, { price: '3' });
    });

    test('obeys a condition, a hit count and a log message', async ({ open, ide }) => {
      await open({ [file]: text });
      await ide.clickGutter(3, 'right');
      await ide.choose('Add Logpoint…');
      await ide.fillDialog({ 'Log message': 'adding {b}' });
      await ide.clickGutter(12, 'right');
      await ide.choose('Add Conditional Breakpoint…');
      await ide.fillDialog({ Condition: 'price == 4' });
      await ide.clickGutter(13, 'right');
      await ide.choose('Add Conditional Breakpoint…');
      await ide.fillDialog({ 'Hit count': '3' });

      await ide.button('Start').click();
      await ide.expectPausedAt(12, { price: '4' });
      await ide.press('F5');
      await ide.expectPausedAt(13, { price: '5' });
      await expect(ide.console).toContainText(/adding 3.*adding 4.*adding 5/);
    });

    test('restarts as a new process', async ({ open, ide }) => {
      await open({ [file]: text }, { line: 12 });
      await ide.runToLine(12);
      await ide.press('F5');
      await ide.expectPausedAt(12, { price: '4' });
      await ide.button('Restart').click();
      await ide.expectPausedAt(12, { price: '3', total: '0' });
    });
  });
}

const throwing = [
  ['fail.js', "function check(n) {\n  throw new RangeError('too <b>big</b>: ' + n);\n}\ncheck(7);\n", 'RangeError', []],
  [
    'fail.ts',
    "function check(n: number) {\n  throw new RangeError('too <b>big</b>: ' + n);\n}\ncheck(7);\n",
    'RangeError',
    [],
  ],
  ['fail.py', "def check(n):\n    raise ValueError(f'too <b>big</b>: {n}')\n\ncheck(7)\n", 'ValueError', ['debugpy']],
];
for (const [file, text, name, tools] of throwing) {
  test(`an uncaught exception in ${file} stops at its line and shows its message`, async ({ open, ide, page }) => {
    needs(...tools);
    await open({ [file]: text });
    await ide.press('F5');
    await ide.expectPausedAt(2, { n: '7' });
    await expect(page.getByRole('alert', { name: 'Exception' })).toContainText(`${name} too <b>big</b>: 7`);
    await ide.press('F5');
    await expect(ide.console).toContainText('exited with code 1');
    await expect(page.getByRole('alert', { name: 'Exception' })).toHaveCount(0);
  });
}

const spinning = [
  ['spin.js', "console.log('spinning');\nfor (let n = 0; ; ) n++;\n", []],
  ['spin.py', "n = 0; print('spinning')\nwhile True: n += 1\n", ['debugpy']],
];
for (const [file, text, tools] of spinning) {
  test(`Pause interrupts ${file}`, async ({ open, ide }) => {
    needs(...tools);
    await open({ [file]: text });
    await ide.press('F5');
    await expect(ide.console).toContainText('spinning');
    await ide.expectState('running');
    await ide.button('Pause').click();
    await ide.expectState('paused');
    await expect(ide.row('Call Stack', file).first()).toHaveAttribute('aria-selected', 'true');
    await ide.button('Stop').click();
    await ide.expectState('idle');
  });
}
