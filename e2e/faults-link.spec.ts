import { appendFileSync, readFileSync } from 'node:fs';
import { BEAT_MS } from '../shared/src/heartbeat.ts';
import { startProxy } from './support/proxy.ts';
import { expect, test } from './support/test.ts';

/** It prints what is added to `feed`, and at the word "go" it reaches the lines to step through. */
const program = `let read = (globalThis.calls = 0);
function steps(n) {
${'  n++;\n'.repeat(24)}}
setInterval(() => {
  const text = require('node:fs').readFileSync(\`\${__dirname}/feed\`, 'utf8').slice(read);
  read += text.length;
  process.stdout.write(text);
  if (text.includes('go')) steps(0);
}, 10);
`;
const FIRST_STEP = 3;

/** Runs in the page, and lets the test have a heartbeat's time pass. Monaco can't run on Playwright's own clock. */
function offerBeats(beatMs) {
  const [{ setInterval, clearInterval }, watches] = [window, new Map()];
  window.setInterval = (run, ms) => {
    const id = setInterval(run, ms);
    if (ms === beatMs) watches.set(id, run);
    return id;
  };
  window.clearInterval = (id) => {
    watches.delete(id);
    clearInterval(id);
  };
  window.passBeat = () => [...watches.keys()].map((id) => watches.get(id)?.());
}

test('a page outlasts a link that flaps or stalls, and a gateway that is killed', async ({
  project,
  serve,
  ide,
  page,
}) => {
  project.write('main.js', program);
  project.write('notes.txt', 'base');
  let fed = '';
  const feed = (text) => {
    fed += text;
    appendFileSync(project.path('feed'), text);
  };
  feed('start,');
  const gateway = await serve({ env: { SHELL: '/bin/sh' } });
  const proxy = await startProxy(Number(gateway.url.port));
  const status = page.getByRole('status', { name: 'Connection' });
  const server = page.locator('[data-server=typescript]');
  const screen = page.locator('.xterm-rows');
  const timeline = ide.region('History').getByRole('slider');
  const openings = [];
  page.on('websocket', (socket) => openings.push(new URL(socket.url()).pathname.split('/')[1]));
  /** Cuts the link, does something meanwhile, and waits until the page has opened a new one. */
  const flap = async (meanwhile) => {
    proxy.cut();
    await expect(status).toContainText('Connection lost');
    await meanwhile();
    proxy.restore();
    await page.waitForFunction(() => document.querySelector('[data-link=connected]'));
  };
  const passBeat = () => page.evaluate(() => window.passBeat());
  let n = 0;
  const step = async () => {
    await ide.press('F10');
    await ide.expectPausedAt(FIRST_STEP + ++n, { n: `${n}` });
  };

  await page.addInitScript(offerBeats, BEAT_MS);
  await ide.goto(Object.assign(new URL(gateway.url), { port: proxy.port }), { file: 'main.js', line: FIRST_STEP });
  await ide.press('F9');
  await ide.press('F5');
  await expect(ide.console).toHaveText(fed);
  await ide.press('Control+Shift+`');
  await expect(page.getByRole('textbox', { name: 'Terminal input' })).toBeFocused();
  await page.keyboard.type('PS1=; clear; tail -s 0.02 -f feed\n');
  await expect(screen).toHaveText(fed);

  await test.step('ten cuts while printing lose and double nothing', async () => {
    for (let turn = 0; turn < 10; turn++) {
      feed(`up${turn},`);
      await flap(() => feed(`down${turn},`));
    }
    feed('go');
    await expect(screen).toHaveText(fed);
    await ide.showPanel('Debug Console');
    await expect(ide.console).toHaveText(fed);
    await ide.expectPausedAt(FIRST_STEP, { n: '0' });
  });

  await test.step('ten cuts, each just after a step is asked for, run none twice', async () => {
    for (let turn = 0; turn < 10; turn++) {
      await ide.press('F10');
      await flap(() => {});
    }
    const answer = ide.console.getByText(/steps \d+/).first();
    // The question is refused while the last step is under way.
    await expect(async () => {
      await ide.evaluate('"steps " + n');
      await expect(answer).toBeVisible({ timeout: 3000 });
    }).toPass();
    n = Number(/\d+/.exec(await answer.textContent()));
    expect(n).toBeGreaterThan(0);
    expect(n).toBeLessThanOrEqual(10);
    await ide.expectPausedAt(FIRST_STEP + n, { n: `${n}` });
    await expect(timeline).toHaveAttribute('aria-valuemax', `${n + 1}`);
  });

  await test.step('each of the other sockets finds by itself that it has stalled', async () => {
    // Its code has yet to be fetched.
    await flap(() => ide.showPanel('Protocol'));
    await expect(page.getByRole('tree', { name: 'Messages' })).toBeVisible();
    await page.getByLabel('Filter Messages').fill('"evaluate" landmark');
    await expect(server).toHaveAttribute('data-state', 'ready');
    openings.length = 0;
    proxy.stall((line) => /^GET \/(history|events|drafts|terminal|lsp|inspector)\b/.test(line));
    proxy.restore();
    project.write('made-meanwhile.txt', '');
    for (let beat = 0; beat < 4; beat++) {
      await step();
      await passBeat();
    }
    await expect
      .poll(() => [...new Set(openings)].sort())
      .toEqual(['drafts', 'events', 'history', 'inspector', 'lsp', 'terminal']);
    await expect(page.getByRole('treeitem', { name: 'made-meanwhile.txt' })).toBeVisible();
    await expect(timeline).toHaveAttribute('aria-valuemax', `${n + 1}`);
    await expect(server).toHaveAttribute('data-state', 'ready');
    await ide.addWatch('"landmark"');
    await expect(page.getByRole('tree', { name: 'Messages' })).toContainText('evaluate');
    feed(',more');
    await ide.showPanel('Terminal');
    await expect(screen).toHaveText(fed);
    await proxy.release();
  });

  await test.step('a command that was given again does not also arrive late, and a save does not hang', async () => {
    await ide.showPanel('Debug Console');
    await ide.goToFile('notes.txt');
    proxy.stall();
    await page.keyboard.type('saved ');
    await ide.press('Control+S');
    await ide.evaluate('++calls');
    await expect(async () => {
      await passBeat();
      expect(await status.textContent()).toContain('Connection lost');
    }).toPass({ intervals: [10] });
    await expect(ide.notice.filter({ hasText: 'notes.txt was not saved' })).toBeVisible();
    await expect(ide.prompt).toHaveValue('++calls');
    proxy.restore();
    await expect(async () => {
      await passBeat();
      await expect(status).toHaveText('Connected', { timeout: 500 });
    }).toPass({ intervals: [10] });
    await ide.prompt.press('Enter');
    await ide.button('Try Again').click();
    await ide.expectTab('notes.txt');
    await proxy.release();
    await ide.evaluate('"calls " + calls');
    await expect(ide.console).toContainText('calls 1');
    expect(readFileSync(project.path('notes.txt'), 'utf8')).toBe('saved base');
  });

  await test.step('the gateway is killed and started again, with text typed before and meanwhile', async () => {
    await ide.editor.click();
    await page.keyboard.type(' before');
    await gateway.stop('SIGKILL');
    await expect(status).toContainText('Connection lost');
    await page.keyboard.type(' meanwhile');
    const { url } = await serve({ args: [project.root, '--port', gateway.url.port] });
    await expect(status).toContainText('The gateway has a new token');
    await page.request.get(Object.assign(url, { port: proxy.port }).href);
    await expect(ide.notice).toContainText(['ended while the link was down']);
    await ide.expectState('idle');
    await expect(ide.row('Breakpoints', 'main.js')).toBeVisible();
    await ide.press('Control+S');
    await ide.expectTab('notes.txt');
    expect(readFileSync(project.path('notes.txt'), 'utf8')).toBe('saved base before meanwhile');
    await ide.goToFile('main.js');
    await ide.press('F5');
    await ide.expectPausedAt(FIRST_STEP, { n: '0' });
    await expect(server).toHaveAttribute('data-state', 'ready');
  });
  proxy.close();
});
