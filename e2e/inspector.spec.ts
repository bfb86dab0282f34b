import { readFileSync } from 'node:fs';
import { seriousFindings } from './support/axe.ts';
import { expect, test } from './support/test.ts';

test('the Protocol panel pairs, filters, opens, sends and exports the messages of a server and an adapter', async ({
  open,
  ide,
  page,
}) => {
  const sockets = [];
  page.on('websocket', (socket) => socket.url().includes('/inspector?') && sockets.push(socket));
  await open({ 'main.js': "const marked = '<b>bold</b>';\nconsole.log(marked);\n" }, { line: 2 });
  await expect(page.locator('[data-server=typescript]')).toHaveAttribute('data-state', 'ready');
  await ide.runToLine(2);
  expect(sockets).toEqual([]);

  await ide.showPanel('Protocol');
  const rows = page.getByRole('tree', { name: 'Messages' }).getByRole('treeitem');
  const details = page.getByRole('tree', { name: 'Message', exact: true });
  await page.getByLabel('Filter Messages').fill('"initialize"');
  await expect(rows).toHaveText([/initializeTypeScript[\d.]+ m?s$/, /initializeNode adapter[\d.]+ m?s$/]);
  await rows.last().click();
  await expect(details).toContainText(/Request.*command"initialize"/);

  await page.getByLabel('Filter Messages').fill('"next"');
  await expect(rows).toHaveCount(0);
  await ide.press('F10');
  await expect(rows).toHaveText([/next.*[\d.]+ m?s$/]);

  await ide.button('Send a Request…').click();
  await page.getByLabel('Send To').selectOption({ index: 0 });
  await page.getByLabel('Method').fill('workspace/symbol');
  await page.getByLabel('Parameters').fill('{"query": marked}');
  await ide.button('Send').click();
  await expect(ide.region('Protocol').getByRole('alert')).toContainText('The parameters are not JSON');
  expect(await seriousFindings(page)).toEqual([]);
  await page.getByLabel('Parameters').fill('{"query": "marked"}');
  await ide.button('Send').click();
  await expect(details).toContainText(/Request.*workspace\/symbol.*Response.*name"marked"/);
  expect(await seriousFindings(page)).toEqual([]);

  await page.getByLabel('Filter Messages').fill('<b>bold didOpen');
  await expect(rows).toHaveCount(1);
  const [download] = await Promise.all([page.waitForEvent('download'), ide.button('Export as JSON Lines').click()]);
  expect(JSON.parse(readFileSync(await download.path(), 'utf8'))).toMatchObject({
    protocol: 'lsp',
    direction: 'to',
    message: { method: 'textDocument/didOpen' },
  });

  await ide.showPanel('Debug Console');
  await expect.poll(() => sockets.map((socket) => socket.isClosed())).toEqual([true]);

  await ide.press('F1');
  const [again] = await Promise.all([page.waitForEvent('download'), page.keyboard.type('protocol export\n')]);
  expect(readFileSync(await again.path(), 'utf8')).toContain('textDocument/didOpen');
});
