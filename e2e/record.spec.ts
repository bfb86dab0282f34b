import { seriousFindings } from './support/axe.ts';
import { expect, test } from './support/test.ts';

const PROGRAM = `const seen = { squares: [] };
for (const n of [1, 2, 3]) {
  seen.squares.push(n * n);
}
console.log('ready');
process.stdin.once('data', () => process.exit());
`;

test('Record shows its progress, is stopped, goes on from a stop, and leaves a history', async ({
  open,
  ide,
  page,
}) => {
  await open({ 'main.js': PROGRAM });
  const record = page.getByRole('button', { name: 'Record', exact: true });
  const stop = page.getByRole('button', { name: 'Stop Recording' });

  await test.step('a program that waits for input just waits', async () => {
    await record.click();
    await expect(page.getByRole('progressbar', { name: 'Stops recorded' })).toHaveAttribute('value', '10');
    await expect(page.getByRole('slider', { name: 'Timeline' })).toHaveAttribute('aria-valuemax', '10');
    await expect(page.getByRole('status', { name: 'Session' })).toContainText('Recording');
    await expect(page.locator('.xterm')).toContainText('ready');
    await ide.expectState('running');
    expect(await seriousFindings(page)).toEqual([]);
    await stop.click();
    await ide.expectState('paused');
  });

  await test.step('it goes on from there to the end', async () => {
    await record.click();
    await expect(stop).toBeVisible();
    await page.getByRole('tab', { name: 'Terminal' }).click();
    await page.locator('.xterm').click();
    await page.keyboard.press('Enter');
    await expect(page.getByText("Recorded 1 stop, to the program's end.")).toBeVisible();
  });

  await test.step('values that nobody had opened are in the history', async () => {
    await page.getByRole('button', { name: 'Go to First Stop' }).last().click();
    await ide.expectState('history');
    for (let step = 0; step < 5; step++) await ide.press('Shift+F7');
    await ide.expectLines('.paused-line', [2]);
    await ide.variable('seen').click();
    await ide.variable('squares').click();
    await expect(ide.value('1')).toHaveText('4');
  });
});
