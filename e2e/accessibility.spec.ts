import { seriousFindings } from './support/axe.ts';
import { javascript } from './support/programs.ts';
import { expect, test } from './support/test.ts';

test.use({ viewport: { width: 900, height: 640 } });

/** Runs in the page: controls of the bars that are cut off by the window or by their own pane. */
function cutOff() {
  const controls = document.querySelectorAll('.top-bar button, .status-line > *, header button, .side-tabs button');
  return [...controls]
    .filter((control) => {
      const room = (control.closest('.pane, .middle') ?? document.body).getBoundingClientRect();
      const box = control.getBoundingClientRect();
      return box.width > 0 && (box.left < room.left || box.right > room.right + 1);
    })
    .map((control) => control.outerHTML);
}

/** Runs in the page: neighbours in the top bar that lie over each other. */
function overlapping() {
  const parts = [...document.querySelectorAll('.top-bar :is(button, .debug-status > *)')].filter(
    (part) => part.offsetWidth > 0,
  );
  return parts
    .filter((part, index) => part.getBoundingClientRect().right > parts[index + 1]?.getBoundingClientRect().left + 1)
    .map((part) => part.outerHTML);
}

test('at 900 px and in both themes, a stop is announced, all controls fit and axe finds nothing serious', async ({
  open,
  ide,
  page,
}) => {
  await open({ ...javascript, 'lib/notes.txt': 'total\n' }, { line: 12 });
  const announced = page.getByRole('status', { name: 'Debugger' });
  const check = async () => {
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      const background = colorScheme === 'dark' ? 'rgb(20, 22, 28)' : 'rgb(255, 255, 255)';
      await expect(page.locator('.monaco-editor-background').first()).toHaveCSS('background-color', background);
      await expect(page.locator('.monaco-editor').first()).toContainClass(colorScheme === 'dark' ? 'vs-dark' : 'vs');
      await page.waitForFunction(() =>
        document
          .getAnimations()
          .every(({ effect, playState }) => playState !== 'running' || effect.getTiming().iterations > 1),
      );
      expect.soft(await seriousFindings(page)).toEqual([]);
    }
    expect.soft(await page.evaluate(cutOff)).toEqual([]);
  };

  await ide.runToLine(12);
  await expect(announced).toHaveText('Paused on breakpoint at line 12 of main.js, in main.');
  await test.step('at the widths where the bars change, nothing overlaps and Clear stays beside its filter', async () => {
    const middle = (locator) => locator.boundingBox().then(({ y, height }) => y + height / 2);
    for (const width of [1340, 1280, 1200, 1160, 1100, 900]) {
      await page.setViewportSize({ width, height: 640 });
      expect.soft(await page.evaluate(overlapping), `${width} px`).toEqual([]);
      const beside =
        width >= 1200 ? page.getByRole('tab', { name: 'Debug Console' }) : page.getByLabel('Filter Output');
      expect.soft(await middle(ide.button('Clear Console')), `${width} px`).toBeCloseTo(await middle(beside), -1);
    }
  });
  await ide.addWatch('missing');
  await ide.press('F10');
  await expect(announced).toHaveText('Paused on step at line 13 of main.js, in main.');
  await ide.evaluate('point');
  await ide.variable('point').click();
  await check();

  await ide.press('Control+Shift+F');
  await page.keyboard.type('total');
  await expect(ide.row('Search', 'notes.txt')).toBeVisible();
  await ide.press('Control+1');
  await page.keyboard.type(' ');
  await ide.press('Control+\\');
  await ide.showPanel('Terminal');
  await check();

  await ide.press('Control+1');
  await expect(page.locator('.editor-group.current').getByRole('textbox')).toBeFocused();
  await ide.press('Alt+F9');
  await expect(page.getByRole('dialog')).toBeVisible();
  await check();
  await ide.press('Escape');
  await expect(page.locator('.editor-group.current').getByRole('textbox')).toBeFocused();
  await ide.press('Shift+F5');
  await expect(announced).toHaveText('Debugging has ended.');
});
