import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { seriousFindings } from './support/axe.ts';
import { expect, test } from './support/test.ts';

const sample = readFileSync(new URL('../server/test/samples/recording-1.stillpoint', import.meta.url));

const program = `function main() {
  const user = { name: '<img src=x>', password: 'hunter' + '2222' };
  let total = 0;
  for (const price of [3, 4]) {
    total += price;
    console.log('total', total);
  }
  return user;
}
main();
`;

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    },
    [name, [...bytes]],
  );
  await page.getByRole('region', { name: 'History' }).dispatchEvent('drop', { dataTransfer });
}

test('a run is saved without what the user leaves out, and is stepped through again', async ({ open, ide, page }) => {
  await open({ 'shop.js': program }, { line: 3 });
  await ide.press('F9');
  await ide.press('F5');
  await ide.expectPausedAt(3);
  for (let stop = 2; stop <= 8; stop++) {
    await ide.press('F10');
    await expect(ide.region('History')).toContainText(`Stop ${stop} of ${stop}`);
  }
  await ide.press('F5');
  await ide.expectState('idle');

  await ide.button('Save Recording…').click();
  const dialog = page.getByRole('dialog', { name: 'Save Recording' });
  await expect(dialog.getByRole('checkbox', { name: /^shop.js \d+ bytes/ })).toBeChecked();
  await expect(dialog.getByRole('checkbox', { name: /^password.*Looks secret/ })).not.toBeChecked();
  expect(await seriousFindings(page)).toEqual([]);
  await dialog.getByRole('searchbox').fill('pric');
  await dialog.getByRole('checkbox', { name: /^price/ }).uncheck();
  const [download] = await Promise.all([page.waitForEvent('download'), ide.button('Save').click()]);
  expect(download.suggestedFilename()).toBe('shop.stillpoint');
  const buffer = readFileSync(await download.path());
  expect(gunzipSync(buffer).toString()).not.toContain('hunter2222');

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), ide.button('Open Recording…').click()]);
  await chooser.setFiles({ name: 'shop.stillpoint', mimeType: 'application/gzip', buffer });
  await ide.expectState('history');
  await ide.expectLines('.paused-line', [3]);
  await expect(ide.value('user')).toContainText('<img src=x>');
  await ide.clickGutter(6);
  await ide.press('F5');
  await ide.expectLines('.paused-line', [6]);
  await expect(ide.value('total')).toHaveText('3');
  await expect(ide.value('price')).toHaveText('‹left out›');
  await expect(ide.console).not.toContainText('total 3');
  await ide.press('F10');
  await expect(ide.console).toContainText('total 3');

  const at = await page.getByRole('slider', { name: 'Timeline' }).getAttribute('aria-valuenow');
  await page.reload();
  await expect(ide.region('History')).toContainText(`Stop ${at} of 8`);
  await ide.button('Close Recording').click();
  await ide.expectState('idle');
  await expect(ide.region('Breakpoints').getByRole('treeitem').filter({ hasText: 'shop.js' })).toHaveCount(1);
});

test('a recording opens with no toolchain, and a bad file is refused', async ({ project, serve, ide, page }) => {
  project.write('newer.stillpoint', gzipSync('{"format":"stillpoint-recording","version":2}\n'));
  const gateway = await serve({ args: [project.write('sum.stillpoint', sample)], env: { PATH: '' } });
  await page.goto(gateway.url.href);
  await ide.expectTab('sum.js');
  await ide.expectLines('.paused-line', [5]);
  await expect(ide.value('total')).toHaveText('0');
  await ide.press('F11');
  await expect(ide.value('total')).toHaveText('3');

  await page.getByRole('treeitem', { name: 'newer.stillpoint' }).click();
  await expect(ide.notice.last()).toContainText('newer.stillpoint was made by a newer Stillpoint');
  await drop(page, 'half.stillpoint', sample.subarray(0, 500));
  await expect(ide.notice.last()).toContainText('half.stillpoint is cut short');
  await expect(ide.value('total')).toHaveText('3');
  await drop(page, 'dropped.stillpoint', sample);
  await expect(ide.region('History')).toContainText('dropped.stillpoint');
  await expect(ide.value('total')).toHaveText('0');
});
