import { descendants, survivors } from '../server/test/support/processes.ts';
import { programs } from './support/programs.ts';
import { expect, needs, test } from './support/test.ts';

const extras = (file) => {
  const extension = file.slice(file.indexOf('.'));
  const [fail, spin] = [`fail${extension}`, `spin${extension}`];
  const typed = extension === '.ts' ? ': number' : '';
  return extension === '.py'
    ? {
        error: 'ValueError',
        files: {
          [fail]: "def check(n):\n    raise ValueError(f'too <b>big</b>: {n}')\n\ncheck(7)\n",
          [spin]: "n = 0; print('spinning')\nwhile True: n += 1\n",
        },
      }
    : {
        error: 'RangeError',
        files: {
          [fail]: `function check(n${typed}) {\n  throw new RangeError('too <b>big</b>: ' + n);\n}\ncheck(7);\n`,
          [spin]: "console.log('spinning');\nfor (let n = 0; ; ) n++;\n",
        },
      };
};

// Opening a page costs as much as a part does, so each language's parts share one.
test.describe.configure({ timeout: 300_000 });

for (const { language, file, text, tools } of programs) {
  test(`debugs ${language}`, async ({ open, ide, page }) => {
    needs(...tools);
    const { error, files } = extras(file);
    const [fail, spin] = Object.keys(files);
    const gateway = await open({ [file]: text, ...files });
    /** Each part begins on a line of a file, with nothing running and no breakpoints. */
    const part = (title, line, run, name = file) =>
      test.step(title, async () => {
        await ide.goToFile(name, line);
        await run();
        await ide.press('Shift+F5');
        await ide.expectState('idle');
        const removeAll = ide.button('Remove All Breakpoints');
        if (await removeAll.isEnabled()) await removeAll.click();
      });

    await part('stops, steps, evaluates, survives a reload and leaves no process', 12, async () => {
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

    await part('keeps rows open, marks changes, and sets a value that the program then uses', 12, async () => {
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

    await part('shows a caller, and values on hover and beside the code', 4, async () => {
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

    await part('obeys a condition, a hit count and a log message', 1, async () => {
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

    await part('restarts as a new process', 12, async () => {
      await ide.runToLine(12);
      await ide.press('F5');
      await ide.expectPausedAt(12, { price: '4' });
      await ide.button('Restart').click();
      await ide.expectPausedAt(12, { price: '3', total: '0' });
    });

    await part(
      'stops at an uncaught exception and shows its message',
      1,
      async () => {
        await ide.press('F5');
        await ide.expectPausedAt(2, { n: '7' });
        await expect(page.getByRole('alert', { name: 'Exception' })).toContainText(`${error} too <b>big</b>: 7`);
        await ide.press('F5');
        await expect(ide.console).toContainText('exited with code 1');
        await expect(page.getByRole('alert', { name: 'Exception' })).toHaveCount(0);
      },
      fail,
    );

    await part(
      'is interrupted by Pause',
      1,
      async () => {
        await ide.press('F5');
        await expect(ide.console).toContainText('spinning');
        await ide.expectState('running');
        await ide.button('Pause').click();
        await ide.expectState('paused');
        await expect(ide.row('Call Stack', spin).first()).toHaveAttribute('aria-selected', 'true');
        await ide.button('Stop').click();
        await ide.expectState('idle');
      },
      spin,
    );
  });
}
