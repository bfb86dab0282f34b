// The live embed on a real hub and sandbox, framed by a page of another site, with all storage blocked.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test as base, expect } from '@playwright/test';
import { noSandbox } from '../server/test/hub/own-network.ts';
import { runHub } from '../server/test/support/hub.ts';
import { writeOptions } from '../shared/src/embed/options.ts';
import { seriousFindings } from './support/axe.ts';
import { Reader } from './support/reader.ts';

const CAPS = { runs: 5, runsPerClient: 5, startsPerHour: 100, lifeSeconds: 900, programSeconds: 60 };

const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const hub = await runHub({ args: ['--base-path', '/team'], env: { STILLPOINT_NETWORK: 'off' } });
      const server = createServer((request, response) => {
        const source = new URL(request.url, hub.url).searchParams.get('embed')?.replaceAll('&', '&amp;');
        response.setHeader('content-type', 'text/html');
        response.end(`<!doctype html><body style="margin: 0; height: 3000px"><input aria-label="Before">
          <iframe title="Example" src="${source}" style="display: block; width: 100%; height: 480px; border: 0"></iframe>
          <input aria-label="After">`);
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const origin = `http://localhost:${server.address().port}`;
      const { api } = await hub.admin();
      const set = (caps, enabled = true) =>
        api('PATCH', 'admin/embeds', { enabled, origins: [origin], caps: { ...CAPS, ...caps } });
      const runs = async () => (await api('GET', 'admin/embeds/runs')).length;
      const pageOf = (options) => `${origin}/?embed=${encodeURIComponent(`${hub.url}embed/${writeOptions(options)}`)}`;
      await use({ set, runs, pageOf });
      try {
        // Runs outlive their hub.
        await set({}, false);
        await expect.poll(runs).toBe(0);
      } finally {
        server.close();
        await hub.close();
      }
    },
    { scope: 'worker' },
  ],

  /** Each call is another reader. A test fails if an embed throws or breaks its content security policy. */
  read: async ({ browser, site }, use) => {
    const readers = [];
    await site.set({});
    await use(async (options) => {
      readers.push(await Reader.arrive(browser, site.pageOf(options)));
      return readers.at(-1);
    });
    for (const reader of readers) await reader.leave();
    expect(readers.flatMap(({ faults }) => faults)).toEqual([]);
    await expect.poll(site.runs, 'a page that goes gives its run back').toBe(0);
  },
});

test.skip(noSandbox, 'needs the sandbox');
test.describe.configure({ mode: 'default' });

const shop = [
  {
    name: 'main.js',
    text: `const { priceOf } = require('./lib/prices.js');
${'\n'.repeat(20)}const cart = { items: ['tea', 'milk'], total: 0 };
for (const item of cart.items) {
  cart.total += priceOf(item);
}
console.log('Total', cart.total);
`,
  },
  { name: 'lib/prices.js', text: 'exports.priceOf = (item) => {\n  return item.length;\n};\n' },
];

test('a reader edits an example and debugs it', async ({ read, site }) => {
  const reader = await read({ files: shop, breakpoints: [{ line: 24 }] });
  const { ide, page, frame } = reader;

  await test.step('nothing starts, and no editor loads, before the reader acts', async () => {
    await reader.gutter(26).click();
    await expect(reader.gutter(24)).toHaveAttribute('aria-pressed', 'true');
    expect(reader.asked.filter((address) => /\/runs|\.wasm|\.ttf|editor-/.test(address))).toEqual([]);
    expect(await site.runs()).toBe(0);
  });

  await test.step('Monaco takes over the scroll, the clicked place, early keys and the breakpoints', async () => {
    const word = frame.locator('.code-line').getByText("'Total'");
    await word.scrollIntoViewIfNeeded();
    const before = await word.evaluate((one) => one.getBoundingClientRect().toJSON());
    const release = await reader.holdEditor();
    await word.click({ position: { x: 1, y: 8 } });
    await page.keyboard.type('1 +');
    release();
    await reader.expectEditor();
    await ide.expectLines('.breakpoint', [24, 26]);
    const fonts = () => [...document.fonts].map(({ family, status }) => `${family} ${status}`);
    await expect.poll(() => frame.evaluate(fonts), 'their marks can be drawn').toEqual(['codicon loaded']);
    expect(Math.abs((await ide.pointAt("'Total'")).y - before.y - before.height / 2)).toBeLessThan(2);
    await page.keyboard.type(' ');
    await expect(ide.editor).toContainText("console.log(1 + 'Total'");
    for (const _ of '1 + ') await ide.press('Backspace');
  });

  await test.step("the run's language server finds a fault and completes", async () => {
    await reader.type('Control+End', 'cart.items.');
    await expect(frame.locator('.squiggly-error')).toBeVisible();
    await page.keyboard.type('findLastI');
    await ide.expectSuggested('findLastIndex');
    await ide.press('Enter');
    await expect(ide.editor).toContainText('cart.items.findLastIndex');
    await expect(frame.locator('.squiggly-error')).toHaveCount(0);
  });

  await test.step('breakpoints follow edits, and the edited program is debugged', async () => {
    await reader.type('Control+Home', "console.log('Open');\n");
    await ide.button('Start').click();
    await ide.expectPausedAt(25, { item: "'tea'" });
    await expect(ide.console).toContainText('Open');
    const [word, box] = [await ide.pointAt('priceOf(item)', 'item'), await page.locator('iframe').boundingBox()];
    await page.mouse.move(box.x + word.x, box.y + word.y, { steps: 2 });
    await expect(frame.getByRole('tooltip').filter({ hasText: "'tea'" })).toBeVisible();
    await ide.evaluate('item.repeat(2)');
    await expect(ide.console).toContainText('teatea');
    await ide.button('Step Into').click();
    await expect(frame.getByRole('tab', { name: 'lib/prices.js', selected: true })).toBeVisible();
    await ide.expectPausedAt(2);
    await ide.button('Step Back').click();
    await ide.expectState('history');
    await ide.expectLines('.paused-line', [25]);
    await ide.button('Step Forward').click();
    await ide.expectPausedAt(2);
    await ide.button('Continue').click();
    await ide.expectPausedAt(25, { item: "'milk'" });
    expect(await seriousFindings(frame)).toEqual([]);
    await ide.button('Show as Diagram').click();
    await expect(ide.region('Variables').locator('.diagram-view')).toContainText('milk');
    await ide.button('Stop').click();
    await ide.expectState('idle');
  });

  await test.step('the wheel and Tab lead on to the page', async () => {
    expect(await page.evaluate(() => scrollY)).toBe(0);
    await reader.type('Control+End', '');
    await ide.press('Tab');
    await expect(frame.locator('.monaco-editor.focused')).toHaveCount(0);
    await expect(async () => {
      await page.mouse.wheel(0, 200);
      expect(await page.evaluate(() => scrollY)).toBeGreaterThan(0);
    }).toPass();
  });
});

test('a loop, a hog and a flood each end with their reason, while another reader goes on', async ({ read, site }) => {
  const text = 'total = 0\nfor n in range(1, 9):\n    total += n\n';
  const calm = await read({ language: 'py', files: [{ text }], breakpoints: [{ line: 3 }], readonly: true });
  await calm.page.getByLabel('Before').focus();
  await calm.call('start');
  await expect(calm.ide.value('total')).toHaveText('0');
  await expect(calm.page.getByLabel('Before')).toBeFocused();

  const wild = await read({ language: 'js' });
  const programs = [
    ['for (;;);', { programSeconds: 1 }, /running for 1 second/, '1'],
    ['const all = [];\nfor (;;) all.push(Buffer.alloc(2 ** 25, 1));', { memoryMiB: 384 }, /out of memory/, '3'],
    ["for (;;) console.log('flood'.repeat(99));", { outputKiB: 16 }, /more than 16 KiB of output/, '6'],
  ];
  for (const [text, caps, reason, total] of programs) {
    await site.set(caps);
    await wild.call('setFiles', [{ name: 'main.js', text }]);
    await wild.ide.button('Start').click();
    await calm.ide.button('Continue').click();
    await expect(calm.ide.value('total')).toHaveText(total);
    await expect(wild.trouble).toContainText(reason);
    await wild.ide.expectState('idle');
  }

  await calm.frame.locator('.code-line code').first().click();
  await calm.call('setBreakpoints', []);
  await calm.call('step', 'continue');
  await expect.poll(() => calm.heard('ended')).toEqual([{ exitCode: 0 }]);
  expect((await calm.heard('stopped')).at(-1)).toEqual({ stop: 4, file: 'main.py', line: 3, function: '<module>' });
  await expect(calm.frame.locator('.editor-frame'), 'it is read-only').toHaveCount(0);
});

test('a run that is refused or lost costs the reader nothing', async ({ read, site }) => {
  const text = "const word: string = 'old';\nconsole.log(word);\n";
  await site.set({ runs: 1 });
  const other = await read({ language: 'js', files: [{ text: "console.log('done');" }] });
  // What is typed before the editor has come is in the program that runs.
  const release = await other.holdEditor();
  await other.ide.button('Edit').click();
  await other.page.keyboard.type('console.log(6 * 7);\n');
  await other.ide.press('F5');
  await expect.poll(site.runs).toBe(1);
  release();
  await expect(other.ide.console).toContainText(/42\s*done/);
  const reader = await read({ language: 'typescript', files: [{ text }], breakpoints: [{ line: 1 }] });
  const { ide, frame, trouble } = reader;

  await test.step('a full hub still lets them edit', async () => {
    await ide.button('Edit').click();
    await expect(trouble).toContainText('Too many people');
    await reader.expectEditor();
    await ide.press('F9');
    await reader.type('Control+Home', "const added = 'new';\n");
    await ide.press('ArrowDown');
    await ide.press('F9');
    await ide.expectLines('.breakpoint', [3]);
    await other.leave();
    await expect.poll(site.runs).toBe(0);
  });

  await test.step('Retry gets a run, which expires', async () => {
    await site.set({ lifeSeconds: 3 });
    await ide.button('Retry').click();
    await expect(trouble).toContainText('used up its time');
  });

  await test.step('the rate limit is named, and the next run has the edits and breakpoints', async () => {
    await site.set({ startsPerHour: 1 });
    await ide.button('Start').click();
    await expect(trouble).toContainText(/Too many runs .* Try again in \d+ minutes/);
    await site.set({});
    await ide.button('Retry').click();
    await ide.expectPausedAt(3, { added: "'new'" });
    await reader.type('Control+End', 'const count: number = word;');
    await expect(frame.locator('.squiggly-error')).toBeVisible();
  });

  await test.step('turning embeds off is told, and Reset restores the example', async () => {
    await site.set({}, false);
    await expect(trouble).toContainText('turned off');
    await ide.button('Reset').click();
    await expect(trouble).toHaveCount(0);
    await expect(ide.editor).toHaveText(text.replaceAll('\n', ''));
    await ide.expectLines('.breakpoint', [1]);
  });
});
