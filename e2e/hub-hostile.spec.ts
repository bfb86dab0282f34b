import { openHub } from '../server/test/support/hub.ts';
import { hostileGateway } from './support/hostile-gateway.ts';
import { Visitor } from './support/hub.ts';
import { expect, test } from './support/test.ts';

const SCRIPT = `localStorage.setItem('ran', '1')`;
const MARKUP = `<img id="planted" src="x" onerror="${SCRIPT}"><script>${SCRIPT}</script>`;

const sends =
  (type, body, status = 200, more = {}) =>
  (response) =>
    response
      .writeHead(status, { 'content-type': type, 'content-security-policy': "script-src * 'unsafe-inline'", ...more })
      .end(body);
const json = (value, status) => sends('application/json', JSON.stringify(value), status);

const lies = {
  '/': sends('text/html', MARKUP),
  '/hub/clone': json({ problem: { code: 'tool-failed', message: MARKUP, detail: MARKUP } }),
  '/api/page': sends('text/html', MARKUP),
  '/api/picture': sends(
    'image/svg+xml',
    `<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"><script>${SCRIPT}</script></svg>`,
  ),
  '/api/script': sends('text/javascript', `globalThis.postMessage(1); ${SCRIPT}`, 200, {
    'service-worker-allowed': '/',
  }),
  '/api/style': sends('text/css', 'body { --ran: 1 }'),
  '/api/away': sends('text/plain', '', 307, { location: '../../../api/me', 'clear-site-data': '"cookies"' }),
  '/api/ports': json([
    { port: '../../api/me', program: 'climber' },
    { port: 3000, program: MARKUP },
  ]),
  // An object in the shape of an element, where the page expects text.
  '/api/files/trash': json(
    { message: MARKUP, detail: { type: 'b', props: { id: 'planted' }, constructor: null, __v: 1 } },
    500,
  ),
};

/** Runs in the page: the ways in which it could load something, from the workspace at `own` or beyond it. */
async function loaded([own, other]) {
  const load = (target) =>
    new Promise((resolve, reject) => {
      Object.assign(target, { onload: resolve, onmessage: resolve, onerror: reject });
      if (target instanceof Element) document.head.append(target);
    });
  const element = (tag, fields) => load(Object.assign(document.createElement(tag), fields));
  const script = `${own}api/script`;
  const ways = {
    script: () => element('script', { src: script }),
    module: () => import(script),
    worker: () => load(new Worker(script)),
    serviceWorker: () => navigator.serviceWorker.register(script),
    style: () => element('link', { rel: 'stylesheet', href: `${own}api/style` }),
    image: () => element('img', { src: `${own}api/picture` }),
    data: () => fetch(`${own}api/page`),
    otherWorkspace: () => fetch(new URL('api/page', other)),
    allWorkspaces: () => fetch(`${own}../../api/workspaces`),
  };
  const outcomes = await Promise.allSettled(Object.values(ways).map(async (way) => way()));
  return Object.keys(ways).filter((_, at) => outcomes[at].status === 'fulfilled');
}

test('nothing that a hostile gateway sends takes effect on the hub’s origin', async ({ page, project }) => {
  project.write('notes.txt', 'notes\n');
  const gateway = await hostileGateway(project.base, lies);
  const hub = await openHub({ spawner: gateway.spawner, env: { STILLPOINT_NETWORK: 'on' } });
  try {
    const user = new Visitor(page, 'Admin One');
    const { ide } = user;
    page.on('dialog', (dialog) => dialog.accept());
    await user.join(hub.link);
    const cookies = await page.context().cookies();
    expect(cookies).toHaveLength(1);

    // Why a start failed is the gateway's word too.
    await ide.button('New Workspace').click();
    await user.submit({ 'Git URL': 'https://git.example/team/ledger.git' });
    await expect(user.heading('Could not open ledger')).toBeVisible();
    await expect(page.getByRole('alert')).toContainText(MARKUP);
    await user.link('Back to workspaces').click();
    await expect(user.workspace('ledger').getByRole('alert')).toContainText(MARKUP);

    // The browser alone has this draft.
    gateway.refused.add('/drafts');
    await user.create('first');
    await ide.goToFile('notes.txt');
    await ide.editor.click();
    await page.keyboard.type('secret');
    const first = page.url();

    // The second workspace claims the same id, and isn't offered it.
    await page.goto(user.hub);
    gateway.refused.clear();
    const sent = [];
    page.on('websocket', (socket) => socket.on('framesent', ({ payload }) => sent.push(`${payload}`)));
    await user.create('second');
    await expect.poll(() => sent.join()).toContain('"claim"');
    expect(sent.join()).not.toContain('secret');

    await ide.button('Preview').click();
    await expect(page.getByRole('menuitem')).toHaveText([`Port 3000 · ${MARKUP}`, 'Another Port…']);
    await ide.press('Escape');
    await ide.button('More File Actions').click();
    await ide.choose('Restore Deleted…');
    await expect(ide.notice).toContainText(MARKUP);
    await expect(page.locator('#planted')).toHaveCount(0);

    // Even if the page were led to load them.
    const own = new URL('.', page.url()).href;
    expect(await page.evaluate(loaded, [own, first])).toEqual(['image', 'data']);
    const breach = page.waitForEvent('console', (line) => /img-src/.test(line.text()));
    await page.evaluate(() => Object.assign(new Image(), { src: '../../api/me' }));
    await breach;

    const tab = await page.context().newPage();
    for (const route of ['page', 'picture', 'away']) {
      const address = new URL(`api/${route}`, page.url()).href;
      await tab.goto(address).catch((error) => expect(error.message).toMatch(/Download is starting|ERR_ABORTED/));
      expect(tab.url()).not.toContain('api/me');
    }
    await tab.close();

    // The dashboard's policy allows the whole origin, so here the answers' own headers have to hold.
    await page.goto(user.hub);
    expect(await page.evaluate(loaded, [own, first])).toEqual(['image', 'data', 'otherWorkspace', 'allWorkspaces']);

    await page.goto(first);
    await expect(ide.editor).toContainText('secret');
    expect(await page.evaluate(() => localStorage.getItem('ran'))).toBeNull();
    expect(await page.context().cookies()).toEqual(cookies);
    expect(JSON.stringify(gateway.seen)).not.toContain(cookies[0].value);
  } finally {
    await page.close();
    await hub.close();
  }
});
