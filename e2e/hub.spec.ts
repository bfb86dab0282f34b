import { noSandbox } from '../server/test/hub/own-network.ts';
import { runHub, visitor } from '../server/test/support/hub.ts';
import { seriousFindings } from './support/axe.ts';
import { PASSWORD, twoUserTour, Visitor } from './support/hub.ts';
import { test as base, expect } from './support/test.ts';

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  hub: async ({}, use) => {
    const hub = await runHub({ args: ['--base-path', '/team'], env: { STILLPOINT_NETWORK: 'off' } });
    const signIn = async () => {
      const admin = visitor(hub.url);
      await admin.api('POST', 'login', { email: 'admin@example.com', password: PASSWORD });
      return admin;
    };
    await use({ link: hub.link, signIn });
    try {
      const { api } = await signIn();
      // Workspaces outlive their hub.
      for (const { id } of await api('GET', 'admin/workspaces')) await api('DELETE', `workspaces/${id}`);
    } finally {
      await hub.close();
    }
  },
});

/** The hub's own pages are checked whole: by axe, and for fitting a phone. */
async function look({ page }, screen) {
  if (page.url().includes('/w/') && !['share', 'stopped'].includes(screen)) return;
  expect(await seriousFindings(page), screen).toEqual([]);
  if (page.url().includes('/w/')) return;
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth), screen).toBe(360);
  expect(await seriousFindings(page), `${screen}, dark on a phone`).toEqual([]);
  await page.setViewportSize({ width: 1440, height: 900 });
  await page.emulateMedia({ colorScheme: 'light' });
}

test.skip(noSandbox, 'needs the sandbox');

test('a team works on a hub', async ({ browser, hub }) => {
  test.slow();
  const { admin, member } = await twoUserTour(browser, hub.link, look);
  const alert = ({ page }) => page.getByRole('alert');
  const { api } = await hub.signIn();
  const [shop] = await api('GET', 'workspaces');

  await test.step('a reset link lets someone back in, and their page carries on', async () => {
    const tries = [];
    member.page.on('websocket', (socket) => tries.push(socket.url()));
    await look(admin, 'users');
    await admin.act(member.name, 'Enable');
    await expect(admin.page.getByRole('row', { name: member.name })).not.toContainText('Disabled');
    await admin.act(member.name, 'Create Password Reset Link');
    await expect(admin.dialog).toContainText(member.email);
    await look(admin, 'reset-link');
    const link = await admin.takeLink();
    await admin.link('Invitations').click();
    await expect(admin.page.getByRole('row', { name: member.email })).toContainText('A new password');
    await look(admin, 'invitations');
    const tab = new Visitor(await member.popup(() => member.link('Sign In').click()), member.name);
    await tab.signIn('not the password');
    await expect(alert(tab)).toContainText('password');
    await look(tab, 'sign-in');
    await tab.page.goto(link);
    await tab.submit({ 'New password': 'another long one', 'Repeat it': 'another long on' });
    await expect(alert(tab)).toHaveText('The two passwords differ.');
    await look(tab, 'reset');
    // Until then the page has left the hub alone.
    expect(tries).toEqual([]);
    await tab.submit({ 'Repeat it': 'another long one' });
    await expect(tab.workspace('shop')).toContainText('Admin One lets you control');
    await look(tab, 'dashboard');
    await tab.page.goto(link);
    await expect(tab.heading('This link does not work')).toBeVisible();
    await tab.page.close();
    await expect(member.dialog).toHaveCount(0);
    await member.ide.ready();
  });

  await test.step('an address in the terminal leads to its preview', async () => {
    await member.ide.showPanel('Terminal');
    await member.page.locator('.xterm-rows').getByText('localhost:3000/cart').hover({ force: true });
    await expect(member.page.locator('.xterm-cursor-pointer')).toBeVisible();
    const tab = await member.popup(() => member.page.mouse.down().then(() => member.page.mouse.up()));
    await expect(tab.locator('body')).toHaveText('Total 12 at /cart');
    await tab.close();
  });

  await test.step('unsaved text outlasts a stop, and can be taken along when access ends', async () => {
    await member.ide.editor.click();
    await member.page.keyboard.type('// unsaved');
    await admin.link('Running').click();
    await expect(admin.ide.button('Stop shop')).toBeVisible();
    await look(admin, 'running');
    await admin.ide.button('Stop shop').click();
    await admin.ide.button('Stop Workspace').click();
    await expect(member.dialog).toContainText('This workspace has stopped');
    await look(member, 'stopped');
    await member.ide.button('Start Again').click();
    await expect(member.dialog).toHaveCount(0);
    await member.ide.ready();
    await member.page.keyboard.type(' still');
    await expect(member.ide.editor).toContainText('// unsaved still');

    await admin.link('Workspaces').click();
    await admin.act('shop', 'Share…');
    await admin.ide.button(`Remove ${member.name}`).click();
    await admin.ide.button('Done').click();
    await expect(member.dialog).toContainText('You no longer have access');
    await look(member, 'removed');
    const [download] = await Promise.all([member.page.waitForEvent('download'), member.ide.button('app.js').click()]);
    expect(`${Buffer.concat(await (await download.createReadStream()).toArray())}`).toContain('// unsaved still');
    await member.page.close();
  });

  await test.step('the dashboard renames, deletes, and keeps to the quota', async () => {
    await admin.ide.button('New Workspace').click();
    await admin.submit({ 'Git URL': 'https://git.example/team/ledger.git' });
    await expect(admin.dialog.getByRole('alert')).toContainText('no network');
    await look(admin, 'create');
    await admin.ide.press('Escape');
    await api('POST', 'workspaces', { name: 'ledger' });
    await admin.act('ledger', 'Rename…');
    await admin.submit({ Name: '<b>books</b>' });
    await admin.act('<b>books</b>', 'Delete…');
    await expect(admin.ide.button('Cancel')).toBeFocused();
    await look(admin, 'delete');
    await admin.ide.button('Delete Workspace').click();
    await expect(admin.page.getByRole('listitem')).toHaveCount(1);

    await admin.link('Administration').click();
    await admin.act(admin.name, 'Change Quota…');
    await admin.submit({ Workspaces: '1', 'Running at once': '1' });
    await expect(admin.dialog).toHaveCount(0);
    await admin.link('Workspaces').click();
    await expect(admin.page.getByText('1 of 1 in use')).toBeVisible();
    await admin.ide.button('New Workspace').click();
    await admin.submit({ Name: 'one more' });
    await expect(admin.dialog.getByRole('alert')).toBeVisible();
    await expect(admin.dialog.getByLabel('Name')).toHaveValue('one more');
    await admin.ide.press('Escape');
    await expect(admin.ide.button('New Workspace')).toBeFocused();
  });

  await test.step('the audit log has pages', async () => {
    await admin.link('Administration').click();
    await admin.link('Audit Log').click();
    const log = admin.page.getByRole('table', { name: 'Audit log' });
    await expect(log).toContainText('workspace.create');
    await look(admin, 'audit');
    await Promise.all(Array.from({ length: 100 }, () => api('POST', 'admin/invitations', {})));
    await admin.page.reload();
    await admin.ide.button('Older').click();
    await expect(log).toContainText('workspace.create');
    await expect(admin.ide.button('Older')).toBeDisabled();
    await admin.ide.button('Newer').click();
    await expect(log).not.toContainText('workspace.create');
  });

  await test.step('a link to a line leads through signing in and starting', async () => {
    await admin.link('Workspaces').click();
    await admin.act('shop', 'Stop');
    await expect(admin.workspace('shop')).toContainText('Stopped');
    await admin.ide.button(`Account: ${admin.name}`).click();
    await admin.ide.choose('Change Password…');
    await admin.submit({ 'Current password': PASSWORD, 'New password': PASSWORD, 'Repeat it': PASSWORD });
    await expect(admin.ide.notice).toHaveText('Your password has been changed.');
    await admin.ide.button(`Account: ${admin.name}`).click();
    await admin.ide.choose('Sign Out');
    await expect(admin.heading('Sign in to Stillpoint')).toBeVisible();
    await admin.page.goto(`${admin.hub}w/${shop.id}/?file=app.js&line=4`);
    await admin.signIn();
    await expect(admin.page.locator('.status-line')).toContainText('Ln 4,');
  });
  expect([...admin.faults, ...member.faults]).toEqual([]);
  await admin.page.context().close();
});
