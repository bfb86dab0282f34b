import { seriousFindings } from './support/axe.ts';
import { Ide } from './support/ide.ts';
import { socketGate } from './support/socket-gate.ts';
import { expect, test } from './support/test.ts';

const files = {
  'main.js': `function work(box) {
  let total = 1;
  total += 10;
  total += 100;
  total += 1000;
  return total;
}
const cart = { plain: { deep: 7 }, get trap() { return console.log('getter ran'); } };
console.log('started');
work(cart);
`,
  'private.js': 'const hidden = 1;\n',
};

/** Makes a link in the dialog, which stays open, and opens it in a browser of its own. */
async function invite(ide, browser, kind, prepare = async (_page) => {}) {
  await ide.button('Share').click();
  const dialog = ide.page.getByRole('dialog', { name: 'Share' });
  await dialog.getByRole('radio', { name: kind }).check();
  await ide.button('Create Link').click();
  await ide.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await ide.button('Copy').click();
  await expect(ide.button('Copied')).toBeVisible();
  const link = await ide.page.evaluate(() => navigator.clipboard.readText());
  await expect(dialog.getByRole('textbox', { name: 'Link' })).toHaveValue(link);
  const page = await (await browser.newContext()).newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.location().url + message.text()));
  page.on('websocket', (socket) =>
    socket.on('framereceived', ({ payload }) => payload.includes('"forbidden"') && faults.push(payload)),
  );
  const guest = new Ide(page);
  await prepare(page);
  await guest.goto(link);
  return { guest, dialog, link, faults };
}

test('a viewer sees the stop and its past, is refused all else, and is told of the end', async ({
  open,
  ide,
  browser,
}) => {
  await open(files, { line: 3 });
  await ide.runToLine(3);
  await ide.press('F10');
  await ide.expectPausedAt(4);
  const { guest, dialog, faults } = await invite(ide, browser, /^View/);
  const { page } = guest;
  await expect(dialog).toContainText('Control means running code as you');
  await expect(dialog).toContainText('only through a tunnel');
  await expect(dialog.getByRole('listitem')).toContainText('Guest 1');
  expect(await seriousFindings(ide.page)).toEqual([]);

  await guest.expectPausedAt(4, { total: '11' });
  expect(page.url()).not.toContain('share');
  await expect(page.getByRole('banner')).toContainText('Viewing');
  await expect(guest.console).toContainText('started');
  await guest.variable('box').click();
  await guest.variable('plain').click();
  await expect(guest.value('deep')).toHaveText('7');
  await expect(guest.variable('trap')).toContainText('Not evaluated');
  await guest.button('Step Back').click();
  await expect(guest.value('total')).toHaveText('1');
  await guest.press('Escape');
  await guest.button('Show as Diagram').click();
  await expect(page.locator('.diagram')).toContainText('deep');

  for (const name of ['Start', 'Continue', 'Step Over', 'Stop', 'Record', 'Share', 'Add Expression', 'Clear Console'])
    await expect(guest.button(name)).toHaveCount(0);
  await expect(guest.prompt.or(page.getByRole('tab', { name: /Terminal|Files|Protocol/ }))).toHaveCount(0);
  await guest.clickGutter(5);
  await guest.clickWord('return total');
  for (const key of ['x', 'F9', 'F10']) await guest.press(key);
  await expect(guest.editor).toContainText('return total;');
  expect(await seriousFindings(page)).toEqual([]);
  expect(faults).toEqual([]);

  const refusals = await page.evaluate(async () => {
    const socket = new WebSocket(new URL('dap', location.href).href.replace('http', 'ws'));
    await new Promise((resolve) => socket.addEventListener('open', resolve));
    const found = [];
    for (const command of ['evaluate', 'next', 'setVariable', 'stillpoint/start', 'stillpoint/editBreakpoints']) {
      socket.send(JSON.stringify({ seq: 1, type: 'request', command, arguments: {} }));
      const { data } = await new Promise((resolve) => socket.addEventListener('message', resolve));
      found.push(JSON.parse(data).body.problem.code);
    }
    socket.close();
    for (const call of ['PUT api/file?path=main.js', 'GET api/file?path=private.js', 'GET terminal']) {
      const [method, route] = call.split(' ');
      found.push((await (await fetch(route, { method })).json()).code);
    }
    return found;
  });
  expect(refusals).toEqual(Array(8).fill('forbidden'));

  await ide.button('Revoke').click();
  await expect(page.getByRole('dialog', { name: 'Sharing has ended' })).toContainText('revoked');
  await ide.button('Done').click();
  await ide.expectPausedAt(4, { total: '11' });
  await expect(ide.row('Breakpoints', 'main.js')).toHaveCount(1);
  await expect(ide.console).not.toContainText('getter ran');
});

test('a guest in control steps, follows, looks around alone and outlasts the owner', async ({ open, ide, browser }) => {
  await open(files, { line: 2 });
  await ide.runToLine(2);
  const gate = socketGate(/\/dap\b/);
  const { guest, link, faults } = await invite(ide, browser, /^Control/, gate.fit);
  const status = (who, name) => who.page.getByRole('status', { name });
  const choose = async (title) => {
    await guest.page.getByRole('button', { name: /^People/ }).click();
    await guest.page.getByRole('menu').getByText(title).click();
  };
  await ide.goto(link);
  await expect(ide.notice).toContainText('owner’s access, and keeps it');
  await guest.button('Set Your Name').click();
  await guest.fillDialog({ Name: '<b>Bo</b>' });
  await expect(ide.page.getByRole('button', { name: /^People/ })).toHaveAccessibleName(/<b>Bo<\/b> \(In control\)/);
  await guest.press('F10');
  await ide.expectPausedAt(3);
  await expect(status(ide, 'Activity')).toHaveText('<b>Bo</b> stepped over');
  // Word of one's own step ends following, so it must be in before the guest chooses whom to follow.
  await expect(status(guest, 'Activity')).toHaveText('You stepped over');

  await choose(/^Owner/);
  await ide.button('Step Back').click();
  await guest.expectState('history');
  await guest.expectLines('.paused-line', [2]);
  await ide.press('Escape');
  await ide.row('Call Stack', 'main.js:10').click();
  await expect(guest.variable('cart')).toBeVisible();
  await ide.goToFile('private.js');
  await guest.expectTab('private.js');
  await expect(status(guest, 'Following')).toContainText('Following Owner');

  await choose('Look Around Alone');
  // The guest's history gets the next stop before the guest hears of the step.
  gate.hold();
  await ide.press('F10');
  await ide.expectPausedAt(4);
  await expect(guest.region('History').getByRole('slider')).toHaveAttribute('aria-valuemax', '3');
  gate.release();
  await expect(status(guest, 'Activity')).toHaveText('Owner stepped over');
  await guest.expectState('history');
  await guest.expectTab('private.js');
  await guest.button('Follow the Program').click();
  await guest.expectPausedAt(4, { total: '11' });

  await ide.page.close();
  await guest.press('F10');
  await guest.expectPausedAt(5, { total: '111' });
  expect(faults).toEqual([]);
  await guest.page.context().close();
});
