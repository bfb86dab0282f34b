import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from '@playwright/test';
import { makeFolders } from '../../server/test/support/folders.ts';
import { runGateway } from '../../server/test/support/processes.ts';
import { prepare } from './timing.ts';
import { treePaths } from './tree.ts';

const FILES = 100_000;
/** A quick typist's pace. */
const REST_MS = 60;

/** What is typed, and the file that must then be first. Each is hidden among many that nearly match. */
const SOUGHT = {
  'sessionreplay.ts': 'packages/session-stream/src/models/SessionReplay.ts',
  erwq: 'services/export-report/src/internal/store/export_report_worker_queue.go',
  'checkout zone view': 'apps/checkout-order/src/components/zone/view.tsx',
  'tools/rel/index': 'tools/release/index.js',
};

type Times = Record<'quickKey' | 'quickFirst' | 'quickList' | 'quickStall', number[]>;

/** Presses a key, and gives the time from its keydown to the end of the frame that shows the results for `text`. */
async function timeToResults(page: Page, key: string, text: string): Promise<number> {
  await page.evaluate((text) => {
    const list = document.getElementById('quick-list') as HTMLElement;
    if (list.dataset.answers === text) throw new Error('The results show before the key is pressed.');
    window.reached = new Promise((resolve, reject) => {
      const observer = new MutationObserver(() => {
        if (list.dataset.answers !== text) return;
        observer.disconnect();
        // A message posted in a frame's callback is handled once that frame has been painted.
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - window.pressedAt);
        requestAnimationFrame(() => port2.postMessage(null));
      });
      observer.observe(list, { attributes: true });
      setTimeout(() => reject(new Error(`No results came for "${text}".`)), 30_000);
    });
  }, text);
  await page.keyboard.press(key);
  const time = await page.evaluate(() => window.reached);
  if ((await page.locator('#quick-0').count()) === 0) throw new Error(`Nothing matched "${text}".`);
  await sleep(REST_MS);
  return time;
}

async function run(page: Page, url: URL, times: Times): Promise<void> {
  await prepare(page);
  await page.goto(url.href);
  await page.waitForSelector('.quick-button');
  const began = performance.now();
  let listed = false;
  const pings = (async () => {
    while (!listed) {
      const sent = performance.now();
      await (await fetch(new URL('healthz', url))).text();
      times.quickStall.push(performance.now() - sent);
      await sleep(20);
    }
  })();
  await page.keyboard.press('ControlOrMeta+P');
  await page.waitForSelector('#quick-0').finally(() => {
    listed = true;
  });
  times.quickList.push(performance.now() - began);
  await pings;
  // Monaco is still loading, on the same cores.
  await sleep(3000);

  for (const [query, path] of Object.entries(SOUGHT)) {
    for (const [index, key] of [...query].entries()) {
      const time = await timeToResults(page, key, query.slice(0, index + 1));
      times.quickKey.push(time);
      if (index === 0) times.quickFirst.push(time);
    }
    const [name, folder] = await page.locator('#quick-0 > span').allTextContents();
    if (`${folder}/${name}` !== path) throw new Error(`"${query}" found ${folder}/${name}, not ${path}.`);
    for (let length = query.length - 1; length >= 0; length--)
      times.quickKey.push(await timeToResults(page, 'Backspace', query.slice(0, length)));
  }
}

export async function quickOpenTimes(browser: Browser, runs: number): Promise<Times> {
  const times: Times = { quickKey: [], quickFirst: [], quickList: [], quickStall: [] };
  const project = makeFolders();
  try {
    const sought = Object.values(SOUGHT);
    for (const path of [...treePaths(FILES - sought.length), ...sought]) project.write(path, '');
    for (let count = 0; count < runs; count++) {
      const gateway = await runGateway([project.root, '--port', '0', '--no-open', '--state-dir', project.stateDir]);
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      try {
        await run(page, gateway.url, times);
      } finally {
        await page.close();
        await gateway.stop();
      }
    }
  } finally {
    project.remove();
  }
  return times;
}
